/* What one track's channels must achieve at up to sixteen keys, one a lane. Each limit on the error is a
 * constraint that is linear in the channels, and so quick enough for a search. */
#ifndef RTK_ENCODE_PACKED_GOAL_H
#define RTK_ENCODE_PACKED_GOAL_H

#include "encode/packed/plan.h"

/* An error vector, in units of its limit: the offset, plus each channel's slope times its distance from the
 * goal's `exact`. It must be no longer than 1. */
typedef struct rtk_constraint {
    float offset[3][RTK_LANES];
    float slopes[4][3][RTK_LANES];
} rtk_constraint;

/* Unused lanes repeat a used one. */
typedef struct rtk_goal {
    uint32_t channel_count;
    rtk_lane_mask lanes;
    rtk_lane_values exact; /* channels without any error of their own */
    rtk_constraint *constraints;
    size_t constraint_count;

    rtk_lane_values aim; /* channels that leave more room for error */
    /* One over the square of how far each channel alone can go from its aim. */
    rtk_lane_values tightness;
} rtk_goal;

/* Sets `aim`, moved from `exact` so as to take back `share` of the offsets except in the lanes that are
 * `fixed`, and sets `tightness`. */
void rtk_goal_take_aim(rtk_goal *goal, float share, rtk_lane_mask fixed);

/* The lanes in which `values` miss the goal. */
rtk_lane_mask rtk_goal_misses(const rtk_goal *goal, const rtk_lane_values *values);

/* The same, and in those lanes a move of the channels back towards the goal. */
rtk_lane_mask rtk_goal_pull(const rtk_goal *goal, const rtk_lane_values *values, rtk_lane_values *pull);

/* The square of the largest share of a limit that `values` use, summed over the lanes. */
float rtk_goal_usage(const rtk_goal *goal, const rtk_lane_values *values);

#endif
