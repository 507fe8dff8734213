/* Removes the keys of one channel that blending between their neighbours can stand in for. */
#ifndef RTK_EXPORT_GLTF_REDUCE_H
#define RTK_EXPORT_GLTF_REDUCE_H

#include "bake/motion.h"
#include "export/gltf/timeline.h"

/* The first three are in the order in which they share out a node's error. */
typedef enum rtk_gltf_path {
    RTK_GLTF_TRANSLATION,
    RTK_GLTF_ROTATION,
    RTK_GLTF_SCALE,
    RTK_GLTF_WEIGHTS
} rtk_gltf_path;

/* A value at every key. An error is an angle for rotations, the sum of each weight's error times its lever
 * for weights, and else a distance. */
typedef struct rtk_gltf_curve {
    rtk_gltf_path path;
    size_t width;
    const rtk_gltf_timeline *timeline;
    rtk_channel keys;
    const float *rest;
    const double *tolerances; /* one a key */
    const double *levers;     /* one a weight */
    bool shares_times; /* other channels will pay for the whole timeline, if this one keeps all of it */
} rtk_gltf_curve;

/* What is left of it. */
typedef struct rtk_gltf_sampler {
    size_t count; /* 0: the rest value will do */
    const float *times;
    const void *values;
    bool is_stepped;
    bool is_quantised; /* the values are normalised 16-bit integers, and else floats */
} rtk_gltf_sampler;

/* The sampler lives in `arena`. `played`, unless NULL, receives what a player gets at each key. */
bool rtk_gltf_reduce(rtk_context *context, rtk_arena *arena, const rtk_gltf_curve *curve,
                     rtk_gltf_sampler *sampler, float *played);

double rtk_gltf_curve_error(const rtk_gltf_curve *curve, const float *a, const float *b);

#endif
