/* The resampling error: how far playback, which blends a timeline's keys, is from the source between them. */
#ifndef RTK_BAKE_RESAMPLING_ERROR_H
#define RTK_BAKE_RESAMPLING_ERROR_H

#include "bake/keying.h"
#include "bake/timeline.h"
#include "bake/world_pose.h"

/* Of half of 120 degrees. Keys further apart than that are too few for a turn, whatever lies between them. */
#define RTK_FAST_TURN_COSINE 0.5

/* A blend differs most from an even turn this far from either end. That is irrational, so whole turns within
 * a frame cannot hide. */
#define RTK_OUTER_PROBE 0.2113248654051871

/* A smooth error can be a sixth larger between three probes than at any of them. Below this share of the
 * tolerance, that does not matter. */
#define RTK_NEAR_TOLERANCE 0.8

typedef struct rtk_resampling_error {
    double angle; /* radians; a shift counts as the turn that moves the end of the lever as far */
    double time;
    uint32_t node;
    bool is_shift;
} rtk_resampling_error;

typedef struct rtk_resampling {
    const rtk_clip_keying *keying;
    const rtk_timeline *timeline; /* at the clip's own rate */
    double tolerance;             /* radians; an error that comes near it gets a closer look */
    double lever;                 /* in the rig's units; 0 if translations do not count */
} rtk_resampling;

/* One thread's means of measuring. */
typedef struct rtk_prober rtk_prober;

/* Returns `count` pointers. All lives in `arena`. */
rtk_prober **rtk_probers_make(rtk_context *context, rtk_arena *arena, const rtk_rig *rig,
                              const rtk_resampling *resampling, size_t count);

/* Each rig node's worst error from the timeline's `key` to the next, were the rate `multiple` times as high.
 * The array is the prober's, and holds until its next call. NULL after a failure. */
const rtk_resampling_error *rtk_probe_interval(rtk_context *context, rtk_prober *prober, size_t key,
                                               uint64_t multiple);

#endif
