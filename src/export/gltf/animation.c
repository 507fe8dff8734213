#include "export/gltf/animation.h"

#include "export/gltf/timeline.h"
#include "export/opened_clip.h"
#include "text/json.h"

#include <string.h>

enum {
    PATH_COUNT = 3,
    GLTF_FLOAT = 5126
};

typedef struct path {
    const char *name, *type;
    size_t offset, size; /* in rtk_transform */
} path;

static const path paths[PATH_COUNT] = {
    {"rotation", "VEC4", offsetof(rtk_transform, rotation), 4 * sizeof(float)},
    {"translation", "VEC3", offsetof(rtk_transform, translation), 3 * sizeof(float)},
    {"scale", "VEC3", offsetof(rtk_transform, scale), 3 * sizeof(float)},
};

typedef enum motion {
    MOTION_NONE,
    MOTION_STEPPED,
    MOTION_LINEAR
} motion;

/* Channel c is path c % PATH_COUNT of node c / PATH_COUNT. */
typedef struct writer {
    rtk_context *context;
    rtk_gltf_poser *poser;
    rtk_buffer *json, *data, accessors;
    size_t accessor_count, channel_count;
    /* One a channel. One that leaves the rest pose in any clip is written in all, since players keep the last
     * value of a channel that the next clip lacks. */
    bool *is_written;
    uint8_t *motions; /* one a channel, for each clip */
    size_t *offsets;  /* one a channel: where its keys for the current clip lie in `data` */
    rtk_transform *previous;

    rtk_clip clip;
    rtk_gltf_timeline timeline;
} writer;

static const void *value_of(const rtk_transform *transforms, size_t channel) {
    return (const uint8_t *)&transforms[channel / PATH_COUNT] + paths[channel % PATH_COUNT].offset;
}

static bool differs(const rtk_transform *a, const rtk_transform *b, size_t channel) {
    return memcmp(value_of(a, channel), value_of(b, channel), paths[channel % PATH_COUNT].size) != 0;
}

static bool convert_key(writer *w, size_t key) {
    rtk_gltf_poser *poser = w->poser;
    if (key == 0) {
        memcpy(poser->locals, poser->rest, w->clip.node_count * sizeof *poser->rest);
    }
    rtk_clip_sample(&w->clip, w->timeline.keys[key].time, RTK_WRAP_CLAMP, &poser->pose);
    return rtk_gltf_convert_pose(w->context, poser, w->clip.info.channels == RTK_CHANNELS_TRS);
}

static bool survey_clip(writer *w, uint8_t *motions) {
    const rtk_transform *locals = w->poser->locals;
    for (size_t key = 0; key < w->timeline.count; key++) {
        if (!convert_key(w, key)) {
            return false;
        }
        uint8_t change = w->timeline.keys[key].ends_step ? MOTION_STEPPED : MOTION_LINEAR;
        for (size_t c = 0; c < w->channel_count; c++) {
            w->is_written[c] |= c % PATH_COUNT == 0 || differs(locals, w->poser->rest, c);
            if (key > 0 && motions[c] < change && differs(locals, w->previous, c)) {
                motions[c] = change;
            }
        }
        memcpy(w->previous, locals, w->clip.node_count * sizeof *locals);
    }
    rtk_gltf_warn_of_mismatches(w->context, w->poser, &w->clip.info);
    return true;
}

/* Makes room in `data` for the accessor's floats, and leaves its object open. */
static bool open_accessor(writer *w, const char *type, size_t count, size_t size) {
    if (w->data->size + count * size > UINT32_MAX) {
        return rtk_fail(
            w->context, RTK_ERROR_LIMIT,
            "clip '%s': the keys pass the 4 GiB that a .glb can hold; import fewer clips or nodes",
            w->clip.info.name);
    }
    rtk_json_open(&w->accessors, NULL, '{');
    rtk_json_integer(&w->accessors, "bufferView", 0);
    rtk_json_integer(&w->accessors, "byteOffset", (int64_t)w->data->size);
    rtk_json_integer(&w->accessors, "componentType", GLTF_FLOAT);
    rtk_json_integer(&w->accessors, "count", (int64_t)count);
    rtk_json_string(&w->accessors, "type", type);
    w->accessor_count++;
    return rtk_buffer_extend(w->data, count * size) != NULL;
}

/* `count` is that of the timeline, or 2 for its ends. */
static bool put_times(writer *w, size_t count) {
    const rtk_gltf_key *keys = w->timeline.keys;
    const float *end = &keys[w->timeline.count - 1].written;
    size_t offset = w->data->size;
    if (!open_accessor(w, "SCALAR", count, sizeof(float))) {
        return false;
    }
    rtk_json_floats(&w->accessors, "min", &keys[0].written, 1);
    rtk_json_floats(&w->accessors, "max", end, 1);
    rtk_json_close(&w->accessors, '}');
    for (size_t i = 0; i < count; i++) {
        memcpy(w->data->data + offset + i * sizeof(float), i + 1 < count ? &keys[i].written : end,
               sizeof(float));
    }
    return true;
}

/* A constant channel keeps two keys, which give the clip its length. */
static size_t key_count(const writer *w, motion kind) {
    return kind == MOTION_NONE && w->timeline.count > 2 ? 2 : w->timeline.count;
}

static bool put_samplers(writer *w, const uint8_t *motions) {
    size_t inputs[2] = {SIZE_MAX, SIZE_MAX}; /* the times of constant and of moving channels */
    rtk_json_open(w->json, "samplers", '[');
    for (size_t c = 0; c < w->channel_count; c++) {
        if (!w->is_written[c]) {
            continue;
        }
        size_t count = key_count(w, motions[c]);
        size_t *input = &inputs[motions[c] != MOTION_NONE];
        if (*input == SIZE_MAX) {
            *input = w->accessor_count;
            if (!put_times(w, count)) {
                return false;
            }
        }
        rtk_json_open(w->json, NULL, '{');
        rtk_json_integer(w->json, "input", (int64_t)*input);
        rtk_json_integer(w->json, "output", (int64_t)w->accessor_count);
        rtk_json_string(w->json, "interpolation", motions[c] == MOTION_STEPPED ? "STEP" : "LINEAR");
        rtk_json_close(w->json, '}');
        w->offsets[c] = w->data->size;
        if (!open_accessor(w, paths[c % PATH_COUNT].type, count, paths[c % PATH_COUNT].size)) {
            return false;
        }
        rtk_json_close(&w->accessors, '}');
    }
    rtk_json_close(w->json, ']');
    return true;
}

static void put_channels(const writer *w) {
    size_t sampler = 0;
    rtk_json_open(w->json, "channels", '[');
    for (size_t c = 0; c < w->channel_count; c++) {
        if (w->is_written[c]) {
            size_t node = c / PATH_COUNT;
            rtk_json_open(w->json, NULL, '{');
            rtk_json_integer(w->json, "sampler", (int64_t)sampler++);
            rtk_json_open(w->json, "target", '{');
            rtk_json_integer(w->json, "node", (int64_t)node);
            rtk_json_string(w->json, "path", paths[c % PATH_COUNT].name);
            rtk_json_close(w->json, '}');
            rtk_json_close(w->json, '}');
        }
    }
    rtk_json_close(w->json, ']');
}

static bool fill_keys(writer *w, const uint8_t *motions) {
    for (size_t key = 0; key < w->timeline.count; key++) {
        if (!convert_key(w, key)) {
            return false;
        }
        for (size_t c = 0; c < w->channel_count; c++) {
            size_t size = paths[c % PATH_COUNT].size;
            if (w->is_written[c] && key < key_count(w, motions[c])) {
                memcpy(w->data->data + w->offsets[c] + key * size, value_of(w->poser->locals, c), size);
            }
        }
    }
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): it has the type of survey_clip, for each_clip. */
static bool put_clip(writer *w, uint8_t *motions) {
    rtk_json_open(w->json, NULL, '{');
    rtk_json_string(w->json, "name", w->clip.info.name);
    rtk_json_open(w->json, "extras", '{');
    rtk_json_number(w->json, "start", w->clip.info.start);
    rtk_json_number(w->json, "rate", w->clip.info.rate);
    rtk_json_close(w->json, '}');
    put_channels(w);
    bool done = put_samplers(w, motions) && fill_keys(w, motions);
    rtk_json_close(w->json, '}');
    return done;
}

static bool each_clip(writer *w, bool (*visit)(writer *w, uint8_t *motions)) {
    const rtk_file *file = w->poser->file;
    bool done = true;
    for (uint32_t i = 0; done && i < file->clip_count; i++) {
        rtk_arena arena = {0};
        done = rtk_arena_open_clip(w->context, &arena, file, i, &w->clip) &&
               rtk_gltf_timeline_make(w->context, &arena, &w->clip, &w->timeline) &&
               visit(w, w->motions + i * w->channel_count);
        rtk_arena_release(w->context, &arena);
    }
    return done;
}

bool rtk_gltf_put_animations(rtk_context *context, rtk_gltf_poser *poser, rtk_buffer *json,
                             rtk_buffer *data) {
    const rtk_file *file = poser->file;
    writer w = {.context = context, .poser = poser, .json = json, .data = data, .accessors.context = context};
    w.channel_count = (size_t)file->node_count * PATH_COUNT;
    rtk_arena arena = {0};
    w.is_written = rtk_arena_allocate(context, &arena, w.channel_count, sizeof *w.is_written);
    w.motions = rtk_arena_allocate(context, &arena, file->clip_count, w.channel_count);
    w.offsets = rtk_arena_allocate(context, &arena, w.channel_count, sizeof *w.offsets);
    w.previous = rtk_arena_allocate(context, &arena, file->node_count, sizeof *w.previous);

    rtk_json_open(json, "animations", '[');
    bool done = w.is_written && w.motions && w.offsets && w.previous && each_clip(&w, survey_clip) &&
                each_clip(&w, put_clip) && !w.accessors.failed;
    rtk_json_close(json, ']');
    rtk_json_open(json, "accessors", '[');
    rtk_buffer_write(json, w.accessors.data, w.accessors.size);
    rtk_json_close(json, ']');
    rtk_buffer_release(&w.accessors);
    rtk_arena_release(context, &arena);
    return done;
}
