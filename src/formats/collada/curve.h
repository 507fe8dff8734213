/* One channel's keys, and its value at any time. */
#ifndef RTK_FORMATS_COLLADA_CURVE_H
#define RTK_FORMATS_COLLADA_CURVE_H

#include "formats/collada/transform.h"
#include "scene/scene.h"

/* How a curve goes from a key to the next. */
typedef enum rtk_dae_interpolation {
    RTK_DAE_LINEAR,
    RTK_DAE_STEP,
    RTK_DAE_BEZIER,
    /* These two do not outlive reading: they become one of the above. */
    RTK_DAE_HERMITE,
    RTK_DAE_UNKNOWN_INTERPOLATION
} rtk_dae_interpolation;

/* What it does before its first key, or after its last. */
typedef enum rtk_dae_behaviour {
    RTK_DAE_HOLD,
    RTK_DAE_GRADIENT,
    RTK_DAE_CYCLE,
    RTK_DAE_CYCLE_RELATIVE,
    RTK_DAE_OSCILLATE
} rtk_dae_behaviour;

/* The two inner control points of one value over one span. Their times are fractions of the span. */
typedef struct rtk_dae_handles {
    double out_time, out_value, in_time, in_value;
} rtk_dae_handles;

typedef struct rtk_dae_curve {
    rtk_key_times keys;             /* at least one */
    const double *values;           /* `width` a key */
    const float *narrow_values;     /* in their place, in a long curve of matrices */
    const uint8_t *interpolations;  /* one a key; NULL: all linear */
    const rtk_dae_handles *handles; /* `width` a span; NULL if none is Bezier */
    size_t width;                   /* RTK_DAE_MOST_VALUES only for a whole matrix */
    rtk_dae_behaviour before, after;

    size_t transform;                   /* the index of the one it drives, or of its first float */
    uint8_t slots[RTK_DAE_MOST_VALUES]; /* which of that transform's values each of its own replaces */
} rtk_dae_curve;

static inline double rtk_dae_key_value(const rtk_dae_curve *curve, size_t key, size_t i) {
    return curve->narrow_values ? curve->narrow_values[key * curve->width + i]
                                : curve->values[key * curve->width + i];
}

/* Writes `width` values. */
void rtk_dae_curve_evaluate(const rtk_dae_curve *curve, double time, double *values);

/* As rtk_scene's list_steps. */
bool rtk_dae_curve_list_steps(rtk_context *context, const rtk_dae_curve *curve, double start, double end,
                              rtk_time_list *steps);

#endif
