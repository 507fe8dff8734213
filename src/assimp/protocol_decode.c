#include "assimp/wire.h"

#include <stdlib.h>

typedef rtk_wire_reader reader;

bool rtk_fail_garbled_reply(rtk_context *context) {
    return rtk_fail(context, RTK_ERROR_LOADER,
                    "the answer of " RTK_LOADER_NAME " makes no sense; check that it is from this release");
}

static rtk_axis take_axis(reader *in) {
    return (rtk_axis)((int)rtk_wire_take_below(in, RTK_AXIS_Z - RTK_AXIS_NEGATIVE_Z + 1) +
                      RTK_AXIS_NEGATIVE_Z);
}

static void take_coordinates(reader *in, rtk_coordinates *coordinates) {
    rtk_wire_take(in, &coordinates->metres_per_unit, sizeof(double));
    coordinates->up = take_axis(in);
    coordinates->front = take_axis(in);
    coordinates->handedness = (rtk_handedness)rtk_wire_take_below(in, RTK_HANDEDNESS_LEFT + 1);
    rtk_wire_require(in, coordinates->up && coordinates->front &&
                             abs(coordinates->up) != abs(coordinates->front) && coordinates->handedness &&
                             coordinates->metres_per_unit > 0 && isfinite(coordinates->metres_per_unit));
}

static void take_node(reader *in, rtk_description *description) {
    rtk_described_node node = {.name = rtk_wire_take_text(in)};
    node.parent = (int32_t)rtk_wire_take_below(in, description->nodes.count + 1) - 1;
    rtk_wire_take(in, &node.rest, sizeof node.rest);
    rtk_wire_take(in, &node.rest_parts, sizeof node.rest_parts);
    rtk_wire_take(in, &node.farthest_vertex, sizeof node.farthest_vertex);
    RTK_WIRE_KEEP(in, &description->nodes, node);
}

static void take_float(reader *in, rtk_description *description) {
    rtk_scene_float described = {.name = rtk_wire_take_text(in)};
    described.node = (int32_t)rtk_wire_take_below(in, description->nodes.count);
    described.is_blend_weight = rtk_wire_take_below(in, 2);
    rtk_wire_take(in, &described.rest, sizeof described.rest);
    described.fault = (rtk_status)rtk_wire_take_below(in, RTK_ERROR_LOADER + 1);
    const char *finding = rtk_wire_take_text(in);
    described.finding = finding && *finding ? finding : NULL;
    rtk_wire_require(in, isfinite(described.rest) && (described.finding || described.fault == RTK_OK));
    RTK_WIRE_KEEP(in, &description->floats, described);
}

static void take_timeline(reader *in, rtk_description *description) {
    rtk_keyed_times timeline = {.count = rtk_wire_take_count(in)};
    rtk_wire_require(in, timeline.count > 0);
    timeline.times = rtk_wire_take_array(in, timeline.count, sizeof(double));
    RTK_WIRE_KEEP(in, &description->timelines, timeline);
}

static void take_track(reader *in, rtk_description *description, rtk_keyed_tracks *tracks, bool is_float) {
    rtk_keyed_track track = {.node = (uint32_t)rtk_wire_take_below(in, is_float ? description->floats.count
                                                                                : description->nodes.count)};
    track.part = is_float ? RTK_KEYED_FLOAT : (rtk_keyed_part)rtk_wire_take_below(in, RTK_KEYED_PART_COUNT);
    track.interpolation = (rtk_keyed_interpolation)rtk_wire_take_below(in, RTK_KEYED_INTERPOLATION_COUNT);
    track.timeline = (uint32_t)rtk_wire_take_below(in, description->timelines.count);
    size_t keys = in->ok ? description->timelines.items[track.timeline].count : 0;
    track.values = rtk_wire_take_array(in, keys * rtk_keyed_floats_per_key(&track), sizeof(float));
    RTK_WIRE_KEEP(in, tracks, track);
}

static int compare_tracks(const void *one, const void *other) {
    const rtk_keyed_track *a = one;
    const rtk_keyed_track *b = other;
    return a->node != b->node ? (a->node > b->node) - (a->node < b->node) : (int)a->part - (int)b->part;
}

static void take_clip(reader *in, rtk_description *description) {
    rtk_keyed_clip clip = {.name = rtk_wire_take_text(in)};
    rtk_wire_take(in, &clip.start, sizeof clip.start);
    rtk_wire_take(in, &clip.end, sizeof clip.end);
    for (size_t left = rtk_wire_take_count(in); left && in->ok; left--) {
        take_track(in, description, &clip.tracks, false);
    }
    for (size_t left = rtk_wire_take_count(in); left && in->ok; left--) {
        take_track(in, description, &clip.float_tracks, true);
    }
    if (clip.tracks.count) {
        qsort(clip.tracks.items, clip.tracks.count, sizeof *clip.tracks.items, compare_tracks);
    }
    for (size_t i = 1; i < clip.tracks.count; i++) {
        rtk_wire_require(in, compare_tracks(&clip.tracks.items[i - 1], &clip.tracks.items[i]) != 0);
    }
    RTK_WIRE_KEEP(in, &description->clips, clip);
}

static void take_dependency(reader *in, rtk_description *description) {
    const char *path = rtk_wire_take_text(in);
    RTK_WIRE_KEEP(in, &description->dependencies, path);
}

static void take_remark(reader *in, rtk_description *description) {
    rtk_remark remark = {.severity = (rtk_severity)rtk_wire_take_below(in, RTK_SEVERITY_WARNING + 1)};
    remark.text = rtk_wire_take_text(in);
    RTK_WIRE_KEEP(in, &description->remarks, remark);
}

static void take_list(reader *in, rtk_description *description,
                      void (*take_item)(reader *, rtk_description *)) {
    for (size_t left = rtk_wire_take_count(in); left && in->ok; left--) {
        take_item(in, description);
    }
}

bool rtk_description_decode(rtk_context *context, const uint8_t *data, size_t size,
                            rtk_description *description) {
    reader *in =
        &(reader){.context = context, .arena = description->arena, .at = data, .left = size, .ok = true};
    take_coordinates(in, &description->coordinates);
    rtk_wire_take(in, &description->stated_rate, sizeof description->stated_rate);
    rtk_wire_require(in, description->stated_rate >= 0 && isfinite(description->stated_rate));
    take_list(in, description, take_node);
    take_list(in, description, take_float);
    take_list(in, description, take_timeline);
    take_list(in, description, take_clip);
    take_list(in, description, take_dependency);
    take_list(in, description, take_remark);
    return rtk_wire_require(in, in->left == 0);
}
