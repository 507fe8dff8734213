#include "assimp/protocol.h"

#include <stdlib.h>
#include <string.h>

/* After a failure, which is in the context, every read gives zero or NULL. */
typedef struct reader {
    rtk_context *context;
    rtk_description *description;
    const uint8_t *at;
    size_t left;
    bool ok;
} reader;

bool rtk_fail_garbled_reply(rtk_context *context) {
    return rtk_fail(context, RTK_ERROR_LOADER,
                    "the answer of " RTK_LOADER_NAME " makes no sense; check that it is from this release");
}

static bool require(reader *in, bool condition) {
    in->ok = in->ok && (condition || rtk_fail_garbled_reply(in->context));
    return in->ok;
}

static void take(reader *in, void *out, size_t size) {
    if (require(in, size <= in->left)) {
        memcpy(out, in->at, size);
        in->at += size;
        in->left -= size;
    }
}

static size_t take_below(reader *in, size_t bound) {
    uint64_t number = 0;
    take(in, &number, sizeof number);
    return require(in, number < bound) ? (size_t)number : 0;
}

/* Every element takes at least a byte, so no true count is larger than what is left. */
static size_t take_count(reader *in) {
    return take_below(in, in->left);
}

/* A zero element follows the array, to end a text. */
static void *take_array(reader *in, size_t count, size_t size) {
    if (!require(in, count <= in->left / size)) {
        return NULL;
    }
    void *array = rtk_arena_allocate(in->context, in->description->arena, count + 1, size);
    in->ok = array != NULL;
    if (array) {
        take(in, array, count * size);
    }
    return array;
}

static const char *take_text(reader *in) {
    return take_array(in, take_count(in), 1);
}

#define KEEP(in, list, item)                                                                                 \
    ((in)->ok = (in)->ok && RTK_PUSH((in)->context, (in)->description->arena, list, item))

static rtk_axis take_axis(reader *in) {
    return (rtk_axis)((int)take_below(in, RTK_AXIS_Z - RTK_AXIS_NEGATIVE_Z + 1) + RTK_AXIS_NEGATIVE_Z);
}

static void take_coordinates(reader *in, rtk_coordinates *coordinates) {
    take(in, &coordinates->metres_per_unit, sizeof(double));
    coordinates->up = take_axis(in);
    coordinates->front = take_axis(in);
    coordinates->handedness = (rtk_handedness)take_below(in, RTK_HANDEDNESS_LEFT + 1);
    require(in, coordinates->up && coordinates->front && abs(coordinates->up) != abs(coordinates->front) &&
                    coordinates->handedness && coordinates->metres_per_unit > 0 &&
                    isfinite(coordinates->metres_per_unit));
}

static void take_node(reader *in) {
    rtk_described_node node = {.name = take_text(in)};
    node.parent = (int32_t)take_below(in, in->description->nodes.count + 1) - 1;
    take(in, &node.rest, sizeof node.rest);
    take(in, &node.rest_parts, sizeof node.rest_parts);
    take(in, &node.farthest_vertex, sizeof node.farthest_vertex);
    KEEP(in, &in->description->nodes, node);
}

static void take_float(reader *in) {
    rtk_scene_float described = {.name = take_text(in)};
    described.node = (int32_t)take_below(in, in->description->nodes.count);
    described.is_blend_weight = take_below(in, 2);
    take(in, &described.rest, sizeof described.rest);
    described.fault = (rtk_status)take_below(in, RTK_ERROR_LOADER + 1);
    const char *finding = take_text(in);
    described.finding = finding && *finding ? finding : NULL;
    require(in, isfinite(described.rest) && (described.finding || described.fault == RTK_OK));
    KEEP(in, &in->description->floats, described);
}

static void take_timeline(reader *in) {
    rtk_keyed_times timeline = {.count = take_count(in)};
    require(in, timeline.count > 0);
    timeline.times = take_array(in, timeline.count, sizeof(double));
    KEEP(in, &in->description->timelines, timeline);
}

static void take_track(reader *in, rtk_keyed_tracks *tracks, bool is_float) {
    const rtk_description *description = in->description;
    rtk_keyed_track track = {
        .node = (uint32_t)take_below(in, is_float ? description->floats.count : description->nodes.count)};
    track.part = is_float ? RTK_KEYED_FLOAT : (rtk_keyed_part)take_below(in, RTK_KEYED_PART_COUNT);
    track.interpolation = (rtk_keyed_interpolation)take_below(in, RTK_KEYED_INTERPOLATION_COUNT);
    track.timeline = (uint32_t)take_below(in, description->timelines.count);
    size_t keys = in->ok ? description->timelines.items[track.timeline].count : 0;
    track.values = take_array(in, keys * rtk_keyed_floats_per_key(&track), sizeof(float));
    KEEP(in, tracks, track);
}

static int compare_tracks(const void *one, const void *other) {
    const rtk_keyed_track *a = one;
    const rtk_keyed_track *b = other;
    return a->node != b->node ? (a->node > b->node) - (a->node < b->node) : (int)a->part - (int)b->part;
}

static void take_clip(reader *in) {
    rtk_keyed_clip clip = {.name = take_text(in)};
    take(in, &clip.start, sizeof clip.start);
    take(in, &clip.end, sizeof clip.end);
    for (size_t left = take_count(in); left && in->ok; left--) {
        take_track(in, &clip.tracks, false);
    }
    for (size_t left = take_count(in); left && in->ok; left--) {
        take_track(in, &clip.float_tracks, true);
    }
    if (clip.tracks.count) {
        qsort(clip.tracks.items, clip.tracks.count, sizeof *clip.tracks.items, compare_tracks);
    }
    for (size_t i = 1; i < clip.tracks.count; i++) {
        require(in, compare_tracks(&clip.tracks.items[i - 1], &clip.tracks.items[i]) != 0);
    }
    KEEP(in, &in->description->clips, clip);
}

static void take_dependency(reader *in) {
    const char *path = take_text(in);
    KEEP(in, &in->description->dependencies, path);
}

static void take_remark(reader *in) {
    rtk_remark remark = {.severity = (rtk_severity)take_below(in, RTK_SEVERITY_WARNING + 1)};
    remark.text = take_text(in);
    KEEP(in, &in->description->remarks, remark);
}

static void take_list(reader *in, void (*take_item)(reader *)) {
    for (size_t left = take_count(in); left && in->ok; left--) {
        take_item(in);
    }
}

bool rtk_description_decode(rtk_context *context, const uint8_t *data, size_t size,
                            rtk_description *description) {
    reader *in =
        &(reader){.context = context, .description = description, .at = data, .left = size, .ok = true};
    take_coordinates(in, &description->coordinates);
    take(in, &description->stated_rate, sizeof description->stated_rate);
    require(in, description->stated_rate >= 0 && isfinite(description->stated_rate));
    take_list(in, take_node);
    take_list(in, take_float);
    take_list(in, take_timeline);
    take_list(in, take_clip);
    take_list(in, take_dependency);
    take_list(in, take_remark);
    return require(in, in->left == 0);
}
