/* A quick, generous estimate of the resampling error, from the curves alone. */
#ifndef RTK_BAKE_ERROR_ESTIMATE_H
#define RTK_BAKE_ERROR_ESTIMATE_H

#include "bake/keying.h"

/* Radians. */
typedef struct rtk_turn_estimate {
    double turn, error;
    double apex_error, apex_time; /* of the key that is furthest from its curve's straight line */
} rtk_turn_estimate;

/* The most radians by which a blend from `start` to `end` may turn any node away from the source; infinite if
 * a curve does not tell. `keyings` and `estimates` have one element a scene node. */
double rtk_estimate_resampling_error(const rtk_clip_keying *keying, const uint8_t *keyings, double start,
                                     double end, rtk_turn_estimate *estimates);

#endif
