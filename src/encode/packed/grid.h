/* Rounds keys that are stored one by one: anchors and plain keys. */
#ifndef RTK_ENCODE_PACKED_GRID_H
#define RTK_ENCODE_PACKED_GRID_H

#include "encode/packed/goal.h"

/* A channel's grid has the values (origin + n * scale) * its quantiser step, for whole n. */
typedef struct rtk_grid {
    const rtk_track_plan *track;
    int32_t origin[4];
    float scale;
} rtk_grid;

typedef struct rtk_grid_points {
    int32_t numbers[4][RTK_LANES];
    rtk_lane_values values; /* as the sampler will give them */
} rtk_grid_points;

void rtk_round_to_grid(const rtk_grid *grid, const rtk_lane_values *wanted, rtk_grid_points *nearest);

/* In each of `lanes`, finds a corner of the grid's cell around `wanted` that meets the goal. The lanes that
 * are `tied` take the same corner. Returns the lanes that have none, which get the nearest. */
rtk_lane_mask rtk_search_grid(const rtk_goal *goal, const rtk_grid *grid, const rtk_lane_values *wanted,
                              rtk_lane_mask lanes, rtk_lane_mask tied, rtk_grid_points *found);

void rtk_copy_grid_lanes(const rtk_grid_points *from, rtk_lane_mask lanes, rtk_grid_points *to);

#endif
