#include "export/report/clip_data.h"

#include "export/opened_clip.h"
#include "export/report/pops.h"
#include "import/additive.h"
#include "math/linear.h"
#include "options/values.h"
#include "text/json.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_POPS = 200
};

typedef struct clip_writer {
    rtk_buffer *json;
    const rtk_captured_clip *captured;
    double metres_per_unit;
    rtk_clip clip;
    uint32_t stride, sample_count;
    uint32_t *frame_keys;   /* one a frame */
    rtk_pop *pops;          /* one a frame */
    float *distances;       /* as rtk_measure gives them */
    float *values;          /* four a sample */
    float *floats;          /* all the float tracks, a sample */
    rtk_transform *decoded; /* one a sample */
} clip_writer;

static uint32_t frame_of_sample(const clip_writer *w, uint32_t sample) {
    return sample + 1 < w->sample_count ? sample * w->stride : w->clip.info.frame_count - 1;
}

/* Without padding, which browsers do not need. */
static void put_base64(rtk_buffer *json, const char *key, const uint8_t *bytes, size_t size) {
    static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    rtk_json_open(json, key, '"');
    size_t length = (4 * size + 2) / 3;
    uint8_t *text = rtk_buffer_extend(json, length);
    for (size_t i = 0; text && i < length; i++) {
        size_t bit = 6 * i;
        size_t at = bit / 8;
        unsigned pair = (unsigned)bytes[at] << 8 | (at + 1 < size ? bytes[at + 1] : 0U);
        text[i] = (uint8_t)alphabet[pair >> (10 - bit % 8) & 63];
    }
    rtk_json_close(json, '"');
}

/* Writes `values`, or only their first sample if all are alike. */
static void put_values(const clip_writer *w, const char *key, size_t width) {
    size_t size = width * sizeof(float);
    const uint8_t *bytes = (const uint8_t *)w->values;
    bool is_constant = memcmp(bytes, bytes + size, (w->sample_count - 1) * size) == 0;
    put_base64(w->json, key, bytes, is_constant ? size : w->sample_count * size);
}

static void put_source_channel(const clip_writer *w, const rtk_channel *channel, size_t width) {
    for (uint32_t i = 0; i < w->sample_count; i++) {
        const float *key = rtk_channel_key(channel, w->frame_keys[frame_of_sample(w, i)]);
        memcpy(w->values + i * width, key, width * sizeof(float));
    }
    put_values(w, NULL, width);
}

static void put_decoded_channel(const clip_writer *w, size_t offset, size_t width) {
    for (uint32_t i = 0; i < w->sample_count; i++) {
        memcpy(w->values + i * width, (const uint8_t *)&w->decoded[i] + offset, width * sizeof(float));
    }
    put_values(w, NULL, width);
}

static void put_keys(const clip_writer *w, uint32_t node) {
    const rtk_track *track = &w->captured->source.tracks[node];
    rtk_json_open(w->json, "source", '[');
    put_source_channel(w, &track->rotation, 4);
    put_source_channel(w, &track->translation, 3);
    put_source_channel(w, &track->scale, 3);
    rtk_json_close(w->json, ']');

    for (uint32_t i = 0; i < w->sample_count; i++) {
        double time = rtk_clip_frame_time(&w->clip, frame_of_sample(w, i));
        rtk_clip_sample_node(&w->clip, node, time, RTK_WRAP_CLAMP, &w->decoded[i]);
    }
    rtk_json_open(w->json, "decoded", '[');
    put_decoded_channel(w, offsetof(rtk_transform, rotation), 4);
    put_decoded_channel(w, offsetof(rtk_transform, translation), 3);
    put_decoded_channel(w, offsetof(rtk_transform, scale), 3);
    rtk_json_close(w->json, ']');
}

/* A sample stands for all keys since the one before, so that no peak is lost. */
static void put_errors(const clip_writer *w, uint32_t node) {
    float worst = 0;
    size_t key = 0;
    for (uint32_t i = 0; i < w->sample_count; i++) {
        w->values[i] = 0;
        for (; key <= w->frame_keys[frame_of_sample(w, i)]; key++) {
            w->values[i] = fmaxf(w->values[i], w->distances[key * w->clip.node_count + node]);
        }
        worst = fmaxf(worst, w->values[i]);
    }
    put_values(w, "errors", 1);
    rtk_json_number(w->json, "worstError", worst * w->metres_per_unit);
}

static void put_tracks(const clip_writer *w) {
    rtk_json_open(w->json, "tracks", '[');
    for (uint32_t node = 0; node < w->clip.node_count; node++) {
        const rtk_node_findings *findings = &w->captured->findings[node];
        rtk_json_open(w->json, NULL, '{');
        rtk_json_number(w->json, "bytes", w->captured->track_bytes[node]);
        rtk_json_number(w->json, "precision", w->captured->bounds[node].precision * w->metres_per_unit);
        rtk_json_number(w->json, "shear", findings->shear);
        rtk_json_bool(w->json, "isMirrored", findings->is_mirrored);
        rtk_json_bool(w->json, "isCollapsed", findings->is_collapsed);
        rtk_json_number(w->json, "signFlips", findings->sign_flips);
        put_keys(w, node);
        put_errors(w, node);
        rtk_json_close(w->json, '}');
    }
    rtk_json_close(w->json, ']');
}

static void put_floats(const clip_writer *w) {
    size_t count = w->clip.info.float_count;
    rtk_json_open(w->json, "floats", '[');
    for (size_t index = 0; index < count; index++) {
        for (uint32_t i = 0; i < w->sample_count; i++) {
            w->values[i] = w->floats[i * count + index];
        }
        put_values(w, NULL, 1);
    }
    rtk_json_close(w->json, ']');
}

static int most_severe_first(const void *a, const void *b) {
    const rtk_pop *p = a;
    const rtk_pop *q = b;
    if (p->severity != q->severity) {
        return p->severity < q->severity ? 1 : -1;
    }
    return (p->frame > q->frame) - (p->frame < q->frame);
}

static void put_pops(const clip_writer *w) {
    size_t count = 0;
    for (uint32_t frame = 0; frame < w->clip.info.frame_count; frame++) {
        if (w->pops[frame].severity > 0) {
            w->pops[count++] = w->pops[frame];
        }
    }
    rtk_json_number(w->json, "popCount", (double)count);
    qsort(w->pops, count, sizeof *w->pops, most_severe_first);
    count = count < MOST_POPS ? count : MOST_POPS;

    rtk_json_open(w->json, "pops", '[');
    for (const rtk_pop *pop = w->pops; pop < w->pops + count; pop++) {
        rtk_json_open(w->json, NULL, '{');
        rtk_json_number(w->json, "frame", pop->frame);
        rtk_json_number(w->json, "node", pop->node);
        rtk_json_bool(w->json, "isTurn", pop->is_turn);
        rtk_json_number(w->json, "size", pop->is_turn ? pop->size / RTK_RADIANS_PER_DEGREE : pop->size);
        rtk_json_bool(w->json, "isStep", w->frame_keys[pop->frame] > w->frame_keys[pop->frame - 1] + 1);
        rtk_json_close(w->json, '}');
    }
    rtk_json_close(w->json, ']');
}

static void put_figures(rtk_buffer *json, const rtk_clip_report *report) {
    rtk_json_string(json, "name", report->name);
    rtk_json_string(json, "profile", rtk_value_choice_name("profile", (int)report->profile));
    rtk_json_bool(json, "hasTrs", report->channels == RTK_CHANNELS_TRS);
    rtk_json_number(json, "duration", report->duration);
    rtk_json_number(json, "rate", report->rate);
    rtk_json_number(json, "frameCount", report->frame_count);
    rtk_json_number(json, "bytes", (double)report->bytes);
    rtk_json_number(json, "floatBytes", (double)report->float_bytes);
    rtk_json_number(json, "worstError", report->worst_error);
    rtk_json_number(json, "worstErrorNode", report->worst_error_node);
    rtk_json_number(json, "worstAngle", report->worst_angle);
    rtk_json_number(json, "worstAngleNode", report->worst_angle_node);
    rtk_json_number(json, "boundUsed", report->bound_used);
}

static bool study_clip(rtk_context *context, rtk_arena *arena, clip_writer *w) {
    const rtk_motion *source = &w->captured->source;
    uint32_t frame_count = w->clip.info.frame_count;
    w->frame_keys = rtk_arena_allocate(context, arena, source->key_count, sizeof *w->frame_keys);
    w->pops = rtk_arena_allocate(context, arena, frame_count, sizeof *w->pops);
    w->distances = rtk_arena_allocate(context, arena, source->key_count, source->node_count * sizeof(float));
    w->values = rtk_arena_allocate(context, arena, w->sample_count, 4 * sizeof(float));
    w->decoded = rtk_arena_allocate(context, arena, w->sample_count, sizeof *w->decoded);
    if (!w->frame_keys || !w->pops || !w->distances || !w->values || !w->decoded) {
        return false;
    }
    for (uint32_t key = 0, frame = 0; key < source->key_count; key++) {
        if (!source->is_frame || source->is_frame[key]) {
            w->frame_keys[frame++] = key;
        }
    }
    rtk_profile sampled_as = w->clip.info.profile == RTK_PROFILE_RAW ? RTK_PROFILE_RAW : RTK_PROFILE_RUNTIME;
    rtk_measurement measurement;
    return rtk_measure(context, source, w->captured->bounds, sampled_as, &w->clip.internal.tracks,
                       &measurement, w->distances) &&
           rtk_find_pops(context, source, w->frame_keys, frame_count, w->metres_per_unit, w->pops);
}

static bool sample_floats(rtk_context *context, rtk_arena *arena, clip_writer *w) {
    size_t count = w->clip.info.float_count;
    w->floats = rtk_arena_allocate(context, arena, w->sample_count * count, sizeof *w->floats);
    for (uint32_t i = 0; w->floats && i < w->sample_count; i++) {
        double time = rtk_clip_frame_time(&w->clip, frame_of_sample(w, i));
        rtk_clip_sample_floats(&w->clip, time, RTK_WRAP_CLAMP, w->floats + i * count);
    }
    return w->floats;
}

/* An additive clip is shown on its reference pose, where its bound is measured. */
static bool show_whole_poses(rtk_context *context, rtk_arena *arena, clip_writer *w) {
    bool is_additive = w->clip.info.additive;
    w->clip.info.additive = RTK_ADDITIVE_NONE;
    return !is_additive ||
           rtk_apply_to_reference(context, arena, w->captured->source.rest, &w->clip.internal.tracks);
}

bool rtk_report_put_clip(rtk_buffer *json, const rtk_file *file, uint32_t index,
                         const rtk_clip_report *report, const rtk_captured_clip *captured, uint32_t stride) {
    rtk_context *context = json->context;
    clip_writer w = {.json = json, .captured = captured, .stride = stride};
    w.metres_per_unit = file->coordinates.metres_per_unit;
    w.sample_count = (report->frame_count + stride - 2) / stride + 1;
    rtk_arena arena = {0};
    bool done = rtk_arena_open_clip(context, &arena, file, index, &w.clip) &&
                sample_floats(context, &arena, &w) && show_whole_poses(context, &arena, &w) &&
                study_clip(context, &arena, &w);
    if (done) {
        rtk_json_open(json, NULL, '{');
        put_figures(json, report);
        rtk_json_number(json, "stride", stride);
        put_pops(&w);
        put_tracks(&w);
        put_floats(&w);
        rtk_json_close(json, '}');
    }
    rtk_arena_release(context, &arena);
    return done;
}
