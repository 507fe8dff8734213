#include "assimp/wire.h"

typedef rtk_wire_writer writer;

static void put_coordinates(const writer *out, const rtk_coordinates *coordinates) {
    rtk_wire_put(out, &coordinates->metres_per_unit, sizeof(double));
    rtk_wire_put_number(out, (uint64_t)(coordinates->up - RTK_AXIS_NEGATIVE_Z));
    rtk_wire_put_number(out, (uint64_t)(coordinates->front - RTK_AXIS_NEGATIVE_Z));
    rtk_wire_put_number(out, coordinates->handedness);
}

static void put_node(const writer *out, const rtk_described_node *node) {
    rtk_wire_put_text(out, node->name);
    rtk_wire_put_number(out, (uint64_t)node->parent + 1);
    rtk_wire_put(out, &node->rest, sizeof node->rest);
    rtk_wire_put(out, &node->rest_parts, sizeof node->rest_parts);
    rtk_wire_put(out, &node->farthest_vertex, sizeof node->farthest_vertex);
}

static void put_float(const writer *out, const rtk_scene_float *described) {
    rtk_wire_put_text(out, described->name);
    rtk_wire_put_number(out, (uint64_t)described->node);
    rtk_wire_put_number(out, described->is_blend_weight);
    rtk_wire_put(out, &described->rest, sizeof described->rest);
    rtk_wire_put_number(out, described->fault);
    rtk_wire_put_text(out, described->finding ? described->finding : "");
}

static void put_tracks(const writer *out, const rtk_description *description,
                       const rtk_keyed_tracks *tracks) {
    rtk_wire_put_number(out, tracks->count);
    for (size_t i = 0; i < tracks->count; i++) {
        const rtk_keyed_track *track = &tracks->items[i];
        rtk_wire_put_number(out, track->node);
        if (track->part != RTK_KEYED_FLOAT) {
            rtk_wire_put_number(out, track->part);
        }
        rtk_wire_put_number(out, track->interpolation);
        rtk_wire_put_number(out, track->timeline);
        size_t keys = description->timelines.items[track->timeline].count;
        rtk_wire_put(out, track->values, keys * rtk_keyed_floats_per_key(track) * sizeof(float));
    }
}

static void put_clip(const writer *out, const rtk_description *description, const rtk_keyed_clip *clip) {
    rtk_wire_put_text(out, clip->name);
    rtk_wire_put(out, &clip->start, sizeof clip->start);
    rtk_wire_put(out, &clip->end, sizeof clip->end);
    put_tracks(out, description, &clip->tracks);
    put_tracks(out, description, &clip->float_tracks);
}

void rtk_description_encode(const rtk_description *description, rtk_byte_sink *sink, void *user) {
    const writer *out = &(writer){sink, user};
    put_coordinates(out, &description->coordinates);
    rtk_wire_put(out, &description->stated_rate, sizeof description->stated_rate);
    rtk_wire_put_number(out, description->nodes.count);
    for (size_t i = 0; i < description->nodes.count; i++) {
        put_node(out, &description->nodes.items[i]);
    }
    rtk_wire_put_number(out, description->floats.count);
    for (size_t i = 0; i < description->floats.count; i++) {
        put_float(out, &description->floats.items[i]);
    }
    rtk_wire_put_number(out, description->timelines.count);
    for (size_t i = 0; i < description->timelines.count; i++) {
        const rtk_keyed_times *timeline = &description->timelines.items[i];
        rtk_wire_put_number(out, timeline->count);
        rtk_wire_put(out, timeline->times, timeline->count * sizeof(double));
    }
    rtk_wire_put_number(out, description->clips.count);
    for (size_t i = 0; i < description->clips.count; i++) {
        put_clip(out, description, &description->clips.items[i]);
    }
    rtk_wire_put_number(out, description->dependencies.count);
    for (size_t i = 0; i < description->dependencies.count; i++) {
        rtk_wire_put_text(out, description->dependencies.items[i]);
    }
    rtk_wire_put_number(out, description->remarks.count);
    for (size_t i = 0; i < description->remarks.count; i++) {
        rtk_wire_put_number(out, description->remarks.items[i].severity);
        rtk_wire_put_text(out, description->remarks.items[i].text);
    }
}
