#include "assimp/protocol.h"

#include <string.h>

typedef struct writer {
    rtk_byte_sink *sink;
    void *user;
} writer;

static void put(const writer *out, const void *bytes, size_t size) {
    out->sink(out->user, bytes, size);
}

static void put_number(const writer *out, uint64_t number) {
    put(out, &number, sizeof number);
}

static void put_text(const writer *out, const char *text) {
    put_number(out, strlen(text));
    put(out, text, strlen(text));
}

static void put_coordinates(const writer *out, const rtk_coordinates *coordinates) {
    put(out, &coordinates->metres_per_unit, sizeof(double));
    put_number(out, (uint64_t)(coordinates->up - RTK_AXIS_NEGATIVE_Z));
    put_number(out, (uint64_t)(coordinates->front - RTK_AXIS_NEGATIVE_Z));
    put_number(out, coordinates->handedness);
}

static void put_node(const writer *out, const rtk_described_node *node) {
    put_text(out, node->name);
    put_number(out, (uint64_t)node->parent + 1);
    put(out, &node->rest, sizeof node->rest);
    put(out, &node->rest_parts, sizeof node->rest_parts);
    put(out, &node->farthest_vertex, sizeof node->farthest_vertex);
}

static void put_float(const writer *out, const rtk_scene_float *described) {
    put_text(out, described->name);
    put_number(out, (uint64_t)described->node);
    put_number(out, described->is_blend_weight);
    put(out, &described->rest, sizeof described->rest);
    put_number(out, described->fault);
    put_text(out, described->finding ? described->finding : "");
}

static void put_tracks(const writer *out, const rtk_description *description,
                       const rtk_keyed_tracks *tracks) {
    put_number(out, tracks->count);
    for (size_t i = 0; i < tracks->count; i++) {
        const rtk_keyed_track *track = &tracks->items[i];
        put_number(out, track->node);
        if (track->part != RTK_KEYED_FLOAT) {
            put_number(out, track->part);
        }
        put_number(out, track->interpolation);
        put_number(out, track->timeline);
        size_t keys = description->timelines.items[track->timeline].count;
        put(out, track->values, keys * rtk_keyed_floats_per_key(track) * sizeof(float));
    }
}

static void put_clip(const writer *out, const rtk_description *description, const rtk_keyed_clip *clip) {
    put_text(out, clip->name);
    put(out, &clip->start, sizeof clip->start);
    put(out, &clip->end, sizeof clip->end);
    put_tracks(out, description, &clip->tracks);
    put_tracks(out, description, &clip->float_tracks);
}

void rtk_description_encode(const rtk_description *description, rtk_byte_sink *sink, void *user) {
    const writer *out = &(writer){sink, user};
    put_coordinates(out, &description->coordinates);
    put(out, &description->stated_rate, sizeof description->stated_rate);
    put_number(out, description->nodes.count);
    for (size_t i = 0; i < description->nodes.count; i++) {
        put_node(out, &description->nodes.items[i]);
    }
    put_number(out, description->floats.count);
    for (size_t i = 0; i < description->floats.count; i++) {
        put_float(out, &description->floats.items[i]);
    }
    put_number(out, description->timelines.count);
    for (size_t i = 0; i < description->timelines.count; i++) {
        const rtk_keyed_times *timeline = &description->timelines.items[i];
        put_number(out, timeline->count);
        put(out, timeline->times, timeline->count * sizeof(double));
    }
    put_number(out, description->clips.count);
    for (size_t i = 0; i < description->clips.count; i++) {
        put_clip(out, description, &description->clips.items[i]);
    }
    put_number(out, description->dependencies.count);
    for (size_t i = 0; i < description->dependencies.count; i++) {
        put_text(out, description->dependencies.items[i]);
    }
    put_number(out, description->remarks.count);
    for (size_t i = 0; i < description->remarks.count; i++) {
        put_number(out, description->remarks.items[i].severity);
        put_text(out, description->remarks.items[i].text);
    }
}
