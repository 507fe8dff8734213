/* A small character whose motion is a formula, as keys for rtk_import_keys. */
#ifndef RTK_TESTS_IMPORT_RIG_KEYS_H
#define RTK_TESTS_IMPORT_RIG_KEYS_H

#include "encode/placement.h"
#include "support/imported.h"
#include "support/suite.h"

#include <string.h>

enum {
    FRAME, /* a still node above the hips */
    HIPS,
    SPINE,
    HAND,
    PROP, /* beside the hips */
    RIG_NODES,

    RIG_RATE = 30,
    RIG_FRAMES = 61,
    MOST_RIG_CLIPS = 3
};

#define RIG_DURATION ((RIG_FRAMES - 1.0) / RIG_RATE)
/* In centimetres: the default precision, and what floats lose in the tests' own sums. */
#define RIG_BOUND 0.0101

static const int32_t rig_parents[RIG_NODES] = {-1, FRAME, HIPS, SPINE, FRAME};

/* A node's transform relative to its parent. A negative time asks for the rest pose. */
typedef rtk_placement rig_motion(size_t clip, size_t node, double time);

typedef struct rig_keys {
    float rotations[MOST_RIG_CLIPS + 1][RIG_FRAMES][RIG_NODES][4];
    float translations[MOST_RIG_CLIPS + 1][RIG_FRAMES][RIG_NODES][3];
    float scales[MOST_RIG_CLIPS + 1][RIG_FRAMES][RIG_NODES][3];
} rig_keys;

static inline void store_vector(rtk_dvec3 v, float out[3]) {
    memcpy(out, (float[3]){(float)v.x, (float)v.y, (float)v.z}, sizeof(float[3]));
}

/* The clips are named a, b and c. */
static inline void import_rig(rig_motion *motion, uint32_t clip_count, rtk_axis up,
                              rtk_import_options options, imported *done) {
    static const char *const names[RIG_NODES] = {"frame", "rig:hips", "spine", "hand", "prop"};
    static const char *const clip_names[MOST_RIG_CLIPS + 1] = {"a", "b", "c"};
    static rig_keys all;
    rtk_key_clip clips[MOST_RIG_CLIPS + 1];
    for (size_t clip = 0; clip <= clip_count; clip++) {
        for (size_t frame = 0; frame < RIG_FRAMES; frame++) {
            for (size_t node = 0; node < RIG_NODES; node++) {
                rtk_placement local = motion(clip, node, clip < clip_count ? (double)frame / RIG_RATE : -1);
                rtk_dquat_store(local.rotation, all.rotations[clip][frame][node]);
                store_vector(local.position, all.translations[clip][frame][node]);
                store_vector(local.scale, all.scales[clip][frame][node]);
            }
        }
        clips[clip] = (rtk_key_clip){
            .name = clip_names[clip],
            .rate = RIG_RATE,
            .frame_count = RIG_FRAMES,
            .keys = {NULL, **all.rotations[clip], **all.translations[clip], **all.scales[clip]}};
    }
    const rtk_keys keys = {.node_count = RIG_NODES,
                           .parents = rig_parents,
                           .names = names,
                           .rest = clips[clip_count].keys,
                           .clip_count = clip_count,
                           .clips = clips,
                           .coordinates = {.metres_per_unit = 0.01, .up = up}};
    import_keys(&keys, options, done);
}

static inline rtk_placement placed_under(const rtk_placement *parent, rtk_placement local) {
    return (rtk_placement){rtk_dquat_mul(parent->rotation, local.rotation),
                           rtk_placement_point(parent, local.position),
                           rtk_dvec3_mul(parent->scale, local.scale)};
}

static inline rtk_placement placement_of(const float rotation[4], const float translation[3],
                                         const float scale[3]) {
    return (rtk_placement){rtk_dquat_normalize(rtk_dquat_load(rotation)), rtk_dvec3_load(translation),
                           rtk_dvec3_load(scale)};
}

/* Turns local placements into world ones. */
static inline void chain_rig(rtk_placement nodes[RIG_NODES]) {
    for (size_t node = 1; node < RIG_NODES; node++) {
        nodes[node] = placed_under(&nodes[rig_parents[node]], nodes[node]);
    }
}

static inline void source_world(rig_motion *motion, size_t clip, double time,
                                rtk_placement world[RIG_NODES]) {
    for (size_t node = 0; node < RIG_NODES; node++) {
        world[node] = motion(clip, node, time);
    }
    chain_rig(world);
}

/* The error metric, with the default shell. */
static inline double shell_error(rtk_placement a, rtk_placement b) {
    return sqrt(rtk_placement_error_squared(&a, &b, 3));
}

#endif
