#include "formats/gltf/document.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct clip_reader {
    rtk_gltf *gltf;
    uint32_t *timeline_after; /* for each accessor, its timeline's index plus one; 0: not read yet */
    size_t *keyed_after;      /* for each node and part, the index plus one of the last animation to key it */
    size_t animation;
    rtk_gltf_array samplers;
    rtk_keyed_clip clip;
    char place[256]; /* of the current channel */
} clip_reader;

static size_t find_name(const char *name, const char *const *names, size_t count) {
    size_t index = 0;
    while (index < count && (!name || strcmp(name, names[index]) != 0)) {
        index++;
    }
    return index;
}

static const char *pointer_of(const cJSON *target) {
    return rtk_gltf_text(rtk_gltf_member(rtk_gltf_member(target, "extensions"), "KHR_animation_pointer"),
                         "pointer");
}

bool rtk_gltf_channel_target(const cJSON *channel, size_t *node, rtk_keyed_part *part) {
    static const char *const paths[] = {"translation", "rotation", "scale"};
    const cJSON *target = rtk_gltf_member(channel, "target");
    const char *path = rtk_gltf_text(target, "path");
    const char *pointer = pointer_of(target);
    *node = rtk_gltf_whole(rtk_gltf_member(target, "node"), RTK_GLTF_NONE);
    if (pointer && strncmp(pointer, "/nodes/", 7) == 0) {
        char *rest;
        *node = (size_t)strtoull(pointer + 7, &rest, 10);
        path = *rest == '/' ? rest + 1 : NULL;
    }
    *part = (rtk_keyed_part)find_name(path, paths, RTK_COUNT_OF(paths));
    return *part != RTK_KEYED_PART_COUNT;
}

/* Sets `*timeline` to its index, or to RTK_GLTF_NONE if the sampler has no keys. */
static bool read_times(clip_reader *reader, const cJSON *sampler, size_t *timeline) {
    rtk_gltf *gltf = reader->gltf;
    rtk_description *description = gltf->description;
    const cJSON *input = rtk_gltf_member(sampler, "input");
    size_t accessor;
    if (!rtk_gltf_resolve(gltf, &gltf->accessors, input, reader->place, &accessor)) {
        return false;
    }
    if (!reader->timeline_after[accessor]) {
        size_t claimed = rtk_gltf_whole(rtk_gltf_member(gltf->accessors.items[accessor].json, "count"), 0);
        rtk_gltf_floats read;
        if ((claimed != RTK_GLTF_NONE &&
             !rtk_within_limit(gltf->context, RTK_LIMIT_FRAMES, (double)claimed, reader->place)) ||
            !rtk_gltf_read_accessor(gltf, input, reader->place, 1, &gltf->scratch, &read)) {
            return false;
        }
        if (!read.count) {
            *timeline = RTK_GLTF_NONE;
            return true;
        }
        double *times = rtk_arena_allocate(gltf->context, description->arena, read.count, sizeof *times);
        if (!times || !RTK_PUSH(gltf->context, description->arena, &description->timelines,
                                (rtk_keyed_times){times, read.count})) {
            return false;
        }
        for (size_t i = 0; i < read.count; i++) {
            times[i] = read.values[i];
        }
        reader->timeline_after[accessor] = (uint32_t)description->timelines.count;
    }
    *timeline = reader->timeline_after[accessor] - 1;
    const rtk_keyed_times *found = &description->timelines.items[*timeline];
    reader->clip.start = fmin(reader->clip.start, found->times[0]);
    reader->clip.end = fmax(reader->clip.end, found->times[found->count - 1]);
    return true;
}

static rtk_keyed_interpolation read_interpolation(const clip_reader *reader, const cJSON *sampler) {
    static const char *const names[] = {"LINEAR", "STEP", "CUBICSPLINE"};
    const char *name = rtk_gltf_text(sampler, "interpolation");
    size_t index = find_name(name, names, RTK_COUNT_OF(names));
    if (name && index == RTK_COUNT_OF(names)) {
        rtk_warn(reader->gltf->context,
                 "%s: the unknown interpolation '%.40s' was read as LINEAR; bake the animation",
                 reader->place, name);
    }
    return index < RTK_COUNT_OF(names) ? (rtk_keyed_interpolation)index : RTK_KEYED_LINEAR;
}

static bool add_track(clip_reader *reader, const cJSON *sampler, rtk_keyed_track track) {
    rtk_gltf *gltf = reader->gltf;
    rtk_description *description = gltf->description;
    size_t width = rtk_keyed_width(track.part);
    rtk_gltf_floats read;
    if (!rtk_gltf_read_accessor(gltf, rtk_gltf_member(sampler, "output"), reader->place, width,
                                description->arena, &read)) {
        return false;
    }
    track.interpolation = read_interpolation(reader, sampler);
    track.values = read.values;
    size_t keys = description->timelines.items[track.timeline].count;
    size_t needed = keys * rtk_keyed_floats_per_key(&track) / width;
    if (read.count != needed) {
        return rtk_fail(gltf->context, RTK_ERROR_MALFORMED,
                        "%s: %zu key times need %zu values, but there are %zu; export the file again",
                        reader->place, keys, needed, read.count);
    }
    return RTK_PUSH(gltf->context, description->arena, &reader->clip.tracks, track);
}

/* Always true: the import goes on. */
static bool drop_channel(const clip_reader *reader, const char *reason) {
    rtk_warn(reader->gltf->context, "%s: it was dropped, since %s; export the file again", reader->place,
             reason);
    return true;
}

static bool read_channel(clip_reader *reader, const cJSON *channel, size_t index) {
    rtk_gltf *gltf = reader->gltf;
    size_t node;
    rtk_keyed_part part;
    bool is_transform = rtk_gltf_channel_target(channel, &node, &part);
    bool has_node = is_transform && node < gltf->nodes.count;
    snprintf(reader->place, sizeof reader->place, "clip '%.90s', channel %zu%s%.90s%s", reader->clip.name,
             index, has_node ? ", node '" : "",
             has_node ? gltf->description->nodes.items[gltf->described[node]].name : "", has_node ? "'" : "");
    size_t sampler;
    size_t timeline;
    /* Morph weights and materials are not imported, but their keys still set the clip's length. */
    if (!rtk_gltf_resolve(gltf, &reader->samplers, rtk_gltf_member(channel, "sampler"), reader->place,
                          &sampler) ||
        !read_times(reader, reader->samplers.items[sampler].json, &timeline)) {
        return false;
    }
    if (!is_transform) {
        const cJSON *target = rtk_gltf_member(channel, "target");
        const char *path = rtk_gltf_text(target, "path");
        return pointer_of(target) || (path && strcmp(path, "weights") == 0) ||
               drop_channel(reader, "its path is unknown");
    }
    if (!has_node || timeline == RTK_GLTF_NONE) {
        return drop_channel(reader, has_node ? "it has no keys" : "its node does not exist");
    }
    size_t *keyed_after = &reader->keyed_after[node * RTK_KEYED_PART_COUNT + part];
    if (*keyed_after == reader->animation + 1) {
        return drop_channel(reader, "an earlier channel has the same target");
    }
    *keyed_after = reader->animation + 1;
    rtk_keyed_track track = {
        .node = (uint32_t)gltf->described[node], .part = part, .timeline = (uint32_t)timeline};
    return add_track(reader, reader->samplers.items[sampler].json, track);
}

/* The clip runs from its first key to its last. From time 0, a loop that Blender keyed from frame 1 would
 * stall. */
static bool read_animation(clip_reader *reader, const cJSON *animation) {
    rtk_gltf *gltf = reader->gltf;
    reader->clip = (rtk_keyed_clip){.name = rtk_gltf_name(gltf, animation, "animation", reader->animation),
                                    .start = INFINITY,
                                    .end = -INFINITY};
    bool ok = reader->clip.name && rtk_gltf_index_array(gltf, animation, "samplers", &reader->samplers);
    size_t index = 0;
    for (const cJSON *channel = rtk_gltf_first(animation, "channels"); ok && channel;
         channel = channel->next) {
        ok = read_channel(reader, channel, index++);
    }
    if (ok && !reader->clip.tracks.count) {
        rtk_note(gltf->context,
                 "clip '%s' moves no node and was left out; morph weights and materials are not imported",
                 reader->clip.name);
        return true;
    }
    return ok && RTK_PUSH(gltf->context, gltf->description->arena, &gltf->description->clips, reader->clip);
}

bool rtk_gltf_describe_clips(rtk_gltf *gltf) {
    clip_reader reader = {.gltf = gltf};
    rtk_gltf_array animations;
    reader.timeline_after =
        rtk_arena_allocate(gltf->context, &gltf->scratch, gltf->accessors.count, sizeof(uint32_t));
    reader.keyed_after = rtk_arena_allocate(gltf->context, &gltf->scratch, gltf->nodes.count,
                                            RTK_KEYED_PART_COUNT * sizeof(size_t));
    bool ok = reader.timeline_after && reader.keyed_after &&
              rtk_gltf_index_array(gltf, gltf->root, "animations", &animations);
    for (; ok && reader.animation < animations.count; reader.animation++) {
        ok = read_animation(&reader, animations.items[reader.animation].json);
    }
    return ok;
}
