/* Evaluates a clip's floats, at a rate and with steps of their own. */
#ifndef RTK_BAKE_FLOAT_KEYS_H
#define RTK_BAKE_FLOAT_KEYS_H

#include "bake/timeline.h"
#include "scene/scene.h"

typedef struct rtk_float_goal {
    double rate; /* 0: the curves' own, raised until playback between frames is within `tolerance` */
    double max_rate;
    double tolerance; /* as a share of a float's extent */
} rtk_float_goal;

typedef struct rtk_float_span {
    float low, high;
    double extent; /* what its error is a share of: 1 for a blend shape weight, else high - low */
} rtk_float_span;

typedef struct rtk_float_keys {
    rtk_timeline timeline;
    size_t count;
    float *values;         /* [key * count + i] */
    rtk_float_span *spans; /* one a float */
} rtk_float_keys;

/* `chosen` holds `count` indices into the scene's floats. Release `keys` even after a failure. */
bool rtk_bake_floats(rtk_context *context, const rtk_scene *scene, size_t clip, const uint32_t *chosen,
                     size_t count, const rtk_float_goal *goal, rtk_float_keys *keys);

void rtk_float_keys_release(const rtk_context *context, rtk_float_keys *keys);

#endif
