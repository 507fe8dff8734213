/* Each animation becomes a clip, and each channel a track. Samplers that share an input share a timeline.
 * A channel of morph weights holds all of a mesh's at each key, and is split into one track a weight. */
#include "formats/gltf/document.h"

#include <stdio.h>
#include <string.h>

typedef struct clip_reader {
    rtk_gltf *gltf;
    /* Two for each accessor, as transforms and floats never share times: an index plus one, or 0 if not read.
     */
    uint32_t *timeline_after;
    size_t *keyed_after; /* for each node and part, the index plus one of the last animation to key it */
    size_t animation;
    rtk_gltf_array samplers;
    rtk_keyed_clip clip;
    char place[256]; /* of the current channel */
} clip_reader;

/* Sets `*timeline` to its index, or to RTK_GLTF_NONE if the sampler has no keys. */
static bool read_times(clip_reader *reader, const cJSON *sampler, bool is_transform, size_t *timeline) {
    rtk_gltf *gltf = reader->gltf;
    rtk_description *description = gltf->description;
    const cJSON *input = rtk_gltf_member(sampler, "input");
    size_t accessor;
    if (!rtk_gltf_resolve(gltf, &gltf->accessors, input, reader->place, &accessor)) {
        return false;
    }
    uint32_t *timeline_after = &reader->timeline_after[2 * accessor + !is_transform];
    if (!*timeline_after) {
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
        *timeline_after = (uint32_t)description->timelines.count;
    }
    *timeline = *timeline_after - 1;
    const rtk_keyed_times *found = &description->timelines.items[*timeline];
    reader->clip.start = fmin(reader->clip.start, found->times[0]);
    reader->clip.end = fmax(reader->clip.end, found->times[found->count - 1]);
    return true;
}

static rtk_keyed_interpolation read_interpolation(const clip_reader *reader, const cJSON *sampler) {
    static const char *const names[] = {"LINEAR", "STEP", "CUBICSPLINE"};
    const char *name = rtk_gltf_text(sampler, "interpolation");
    size_t index = rtk_gltf_find_name(name, names, RTK_COUNT_OF(names));
    if (name && index == RTK_COUNT_OF(names)) {
        rtk_warn(reader->gltf->context,
                 "%s: the unknown interpolation '%.40s' was read as LINEAR; bake the animation",
                 reader->place, name);
    }
    return index < RTK_COUNT_OF(names) ? (rtk_keyed_interpolation)index : RTK_KEYED_LINEAR;
}

/* Reads the values of `track_count` tracks like this one, which the accessor interleaves. */
static bool read_values(clip_reader *reader, const cJSON *sampler, size_t track_count, rtk_arena *arena,
                        rtk_keyed_track *track) {
    rtk_gltf *gltf = reader->gltf;
    size_t width = rtk_keyed_width(track->part);
    rtk_gltf_floats read;
    if (!rtk_gltf_read_accessor(gltf, rtk_gltf_member(sampler, "output"), reader->place, width, arena,
                                &read)) {
        return false;
    }
    track->interpolation = read_interpolation(reader, sampler);
    track->values = read.values;
    size_t keys = gltf->description->timelines.items[track->timeline].count;
    size_t needed = keys * rtk_keyed_floats_per_key(track) / width * track_count;
    return read.count == needed ||
           rtk_fail(gltf->context, RTK_ERROR_MALFORMED,
                    "%s: %zu key times need %zu values, but there are %zu; export the file again",
                    reader->place, keys, needed, read.count);
}

static bool split_float_tracks(clip_reader *reader, const rtk_keyed_track *all, size_t count) {
    rtk_context *context = reader->gltf->context;
    rtk_description *description = reader->gltf->description;
    size_t length = description->timelines.items[all->timeline].count * rtk_keyed_floats_per_key(all);
    for (size_t i = 0; i < count; i++) {
        float *values = rtk_arena_allocate(context, description->arena, length, sizeof *values);
        for (size_t k = 0; values && k < length; k++) {
            values[k] = all->values[k * count + i];
        }
        rtk_keyed_track track = *all;
        track.node += (uint32_t)i;
        track.values = values;
        if (!values || !RTK_PUSH(context, description->arena, &reader->clip.float_tracks, track)) {
            return false;
        }
    }
    return true;
}

/* What is wrong with the values is kept with the floats, and does not stop the import. */
static bool add_float_tracks(clip_reader *reader, const cJSON *sampler, const rtk_gltf_target *target,
                             size_t timeline) {
    rtk_gltf *gltf = reader->gltf;
    rtk_context *context = gltf->context;
    size_t first;
    size_t count;
    if (!rtk_gltf_find_floats(gltf, target, sampler, &first, &count)) {
        return false;
    }
    if (!count || timeline == RTK_GLTF_NONE) {
        return true;
    }
    rtk_keyed_track all = {.node = (uint32_t)first, .part = RTK_KEYED_FLOAT, .timeline = (uint32_t)timeline};
    rtk_arena interleaved = {0};
    rtk_context aside;
    rtk_float_context_init(context, &aside);
    gltf->context = &aside;
    bool is_read = read_values(reader, sampler, count, &interleaved, &all);
    gltf->context = context;
    bool ok = !is_read || split_float_tracks(reader, &all, count);
    rtk_arena_release(context, &interleaved);
    for (size_t i = first; ok && i < first + count; i++) {
        ok = rtk_float_context_finish(context, &aside, gltf->description->arena,
                                      &gltf->description->floats.items[i]);
    }
    return ok;
}

/* Always true: the import goes on. */
static bool drop_channel(const clip_reader *reader, const char *reason) {
    rtk_warn(reader->gltf->context, "%s: it was dropped, since %s; export the file again", reader->place,
             reason);
    return true;
}

static bool add_track(clip_reader *reader, const cJSON *sampler, const rtk_gltf_target *target,
                      size_t timeline) {
    rtk_gltf *gltf = reader->gltf;
    if (target->node >= gltf->nodes.count || timeline == RTK_GLTF_NONE) {
        return drop_channel(reader,
                            target->node < gltf->nodes.count ? "it has no keys" : "its node does not exist");
    }
    size_t *keyed_after = &reader->keyed_after[target->node * RTK_KEYED_PART_COUNT + target->part];
    if (*keyed_after == reader->animation + 1) {
        return drop_channel(reader, "an earlier channel has the same target");
    }
    *keyed_after = reader->animation + 1;
    rtk_keyed_track track = {.node = (uint32_t)gltf->described[target->node],
                             .part = target->part,
                             .timeline = (uint32_t)timeline};
    return read_values(reader, sampler, 1, gltf->description->arena, &track) &&
           RTK_PUSH(gltf->context, gltf->description->arena, &reader->clip.tracks, track);
}

static bool read_channel(clip_reader *reader, const cJSON *channel, size_t index) {
    rtk_gltf *gltf = reader->gltf;
    rtk_gltf_target target = rtk_gltf_channel_target(channel);
    bool is_transform = target.part != RTK_KEYED_PART_COUNT;
    bool is_named = target.node < gltf->nodes.count && gltf->described[target.node] != RTK_GLTF_NONE;
    snprintf(reader->place, sizeof reader->place, "clip '%.90s', channel %zu%s%.90s%s", reader->clip.name,
             index, is_named ? ", node '" : "",
             is_named ? gltf->description->nodes.items[gltf->described[target.node]].name : "",
             is_named ? "'" : "");
    size_t sampler;
    size_t timeline;
    /* The keys of every channel set the clip's length, a material's too. */
    if (!rtk_gltf_resolve(gltf, &reader->samplers, rtk_gltf_member(channel, "sampler"), reader->place,
                          &sampler) ||
        !read_times(reader, reader->samplers.items[sampler].json, is_transform, &timeline)) {
        return false;
    }
    if (!target.has_node) { /* which glTF allows, and asks readers to pass over */
        return true;
    }
    const cJSON *keys = reader->samplers.items[sampler].json;
    if (is_transform) {
        return add_track(reader, keys, &target, timeline);
    }
    if (!target.is_pointer && strcmp(target.path, "weights") != 0) {
        return drop_channel(reader, "its path is unknown");
    }
    return !is_named || add_float_tracks(reader, keys, &target, timeline);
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
    if (ok && !reader->clip.tracks.count && !reader->clip.float_tracks.count) {
        rtk_note(gltf->context, "clip '%s' moves no node and no morph weight, and was left out",
                 reader->clip.name);
        return true;
    }
    return ok && RTK_PUSH(gltf->context, gltf->description->arena, &gltf->description->clips, reader->clip);
}

bool rtk_gltf_describe_clips(rtk_gltf *gltf) {
    clip_reader reader = {.gltf = gltf};
    rtk_gltf_array animations;
    reader.timeline_after =
        rtk_arena_allocate(gltf->context, &gltf->scratch, gltf->accessors.count, 2 * sizeof(uint32_t));
    reader.keyed_after = rtk_arena_allocate(gltf->context, &gltf->scratch, gltf->nodes.count,
                                            RTK_KEYED_PART_COUNT * sizeof(size_t));
    bool ok = reader.timeline_after && reader.keyed_after &&
              rtk_gltf_index_array(gltf, gltf->root, "animations", &animations);
    for (; ok && reader.animation < animations.count; reader.animation++) {
        ok = read_animation(&reader, animations.items[reader.animation].json);
    }
    return ok;
}
