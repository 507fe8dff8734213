/* What the loader program reports of a file: plain nodes and keys. Both sides build one in memory. */
#ifndef RTK_FORMATS_KEYED_DESCRIPTION_H
#define RTK_FORMATS_KEYED_DESCRIPTION_H

#include "base/buffer.h"
#include "scene/scene.h"

typedef enum rtk_keyed_part {
    RTK_KEYED_TRANSLATION,
    RTK_KEYED_ROTATION,
    RTK_KEYED_SCALE,
    RTK_KEYED_PART_COUNT,
    RTK_KEYED_FLOAT /* no part of a transform */
} rtk_keyed_part;

/* As glTF defines them. */
typedef enum rtk_keyed_interpolation {
    RTK_KEYED_LINEAR, /* spherical for rotations */
    RTK_KEYED_STEP,
    RTK_KEYED_CUBIC, /* a key is three values: in-tangent, value, out-tangent */
    RTK_KEYED_INTERPOLATION_COUNT
} rtk_keyed_interpolation;

typedef struct rtk_keyed_pose {
    rtk_dvec3 translation;
    rtk_dquat rotation;
    rtk_dvec3 scale;
} rtk_keyed_pose;

typedef struct rtk_described_node {
    const char *name;
    int32_t parent;            /* -1, or an earlier node */
    rtk_affine rest;           /* relative to the parent */
    rtk_keyed_pose rest_parts; /* for the parts that a clip leaves alone in a node that it animates */
    rtk_dvec3 farthest_vertex; /* of those it moves, in its own space */
} rtk_described_node;

typedef struct rtk_keyed_times {
    double *times; /* seconds */
    size_t count;  /* at least 1 */
} rtk_keyed_times;

typedef struct rtk_keyed_track {
    uint32_t node; /* for RTK_KEYED_FLOAT, the index of the float */
    rtk_keyed_part part;
    rtk_keyed_interpolation interpolation;
    uint32_t timeline;
    const float *values; /* x, y, z, and w for a rotation */
} rtk_keyed_track;

typedef RTK_LIST(rtk_keyed_track) rtk_keyed_tracks;

typedef struct rtk_keyed_clip {
    const char *name;
    double start, end;
    rtk_keyed_tracks tracks;       /* once decoded, ordered by node */
    rtk_keyed_tracks float_tracks; /* on timelines that no other track has */
} rtk_keyed_clip;

typedef struct rtk_remark {
    rtk_severity severity;
    const char *text;
} rtk_remark;

/* Starts zeroed. All that it points to is in `arena`. */
typedef struct rtk_description {
    rtk_arena *arena;
    rtk_coordinates coordinates;
    double stated_rate;
    RTK_LIST(rtk_described_node) nodes;
    RTK_LIST(rtk_scene_float) floats; /* whose names lack the node's */
    RTK_LIST(rtk_keyed_times) timelines;
    RTK_LIST(rtk_keyed_clip) clips;
    RTK_LIST(const char *) dependencies;
    RTK_LIST(rtk_remark) remarks;
} rtk_description;

static inline size_t rtk_keyed_width(rtk_keyed_part part) {
    return part == RTK_KEYED_ROTATION ? 4 : part == RTK_KEYED_FLOAT ? 1 : 3;
}

static inline size_t rtk_keyed_floats_per_key(const rtk_keyed_track *track) {
    return rtk_keyed_width(track->part) * (track->interpolation == RTK_KEYED_CUBIC ? 3 : 1);
}

static inline const float *rtk_keyed_value(const rtk_keyed_track *track, size_t key) {
    size_t in_tangent = track->interpolation == RTK_KEYED_CUBIC ? rtk_keyed_width(track->part) : 0;
    return track->values + key * rtk_keyed_floats_per_key(track) + in_tangent;
}

/* Sets `rest`, and `rest_parts` to the nearest pose without shear. */
void rtk_described_node_set_rest(rtk_described_node *node, const rtk_affine *rest);

/* One matrix a node, to be given to rtk_release; NULL if out of memory. */
rtk_affine *rtk_description_rest_world(rtk_context *context, const rtk_description *description);

/* Keeps a vertex, given in the node's space, if it is the farthest so far. `world` is from the call above. */
void rtk_description_reach(rtk_description *description, const rtk_affine *world, size_t node,
                           rtk_dvec3 vertex);
/* The same for a mesh without a skin, which moves with its node and so with that node's parent. */
void rtk_description_reach_rigidly(rtk_description *description, const rtk_affine *world, size_t node,
                                   rtk_dvec3 vertex);

/* Copies the path, unless it is listed already. */
bool rtk_description_add_dependency(rtk_context *context, rtk_description *description, const char *path);

#endif
