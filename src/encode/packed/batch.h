/* The whole skeleton at up to sixteen keys, as its tracks are fitted one after another. */
#ifndef RTK_ENCODE_PACKED_BATCH_H
#define RTK_ENCODE_PACKED_BATCH_H

#include "encode/packed/goal.h"

typedef struct rtk_key_batch_node {
    rtk_lane_placements source, decoded;
    rtk_lane_transforms local; /* decoded; the source's until a moving track is fitted */
    rtk_lane_mask held;        /* where its rotation and its ancestors' all repeat a neighbouring key */
} rtk_key_batch_node;

typedef struct rtk_key_batch {
    const rtk_clip_plan *plan;
    rtk_key_batch_node *nodes;
    uint32_t keys[RTK_LANES], key_count;
    rtk_track_plan *track; /* the one being fitted */
    rtk_goal goal;
    rtk_lane_values adopted; /* the channels that it was last given */
} rtk_key_batch;

/* Finds values for the track of `batches`, and has rtk_key_batch_adopt take them in each. False stops. */
typedef bool rtk_track_fitter(rtk_key_batch *batches, void *user);

/* Gives a zeroed batch its memory, unless it has it. Release it even after a failure. */
bool rtk_key_batch_prepare(rtk_context *context, const rtk_clip_plan *plan, rtk_key_batch *batch);
void rtk_key_batch_release(const rtk_context *context, rtk_key_batch *batch);

/* Calls `fit` for each moving track, after the tracks that its goal depends on, with that goal set in each of
 * `count` batches. Returns whether no call stopped it. */
bool rtk_key_batches_fit(rtk_key_batch *batches, size_t count, rtk_track_fitter *fit, void *user);

/* Those of `lanes` whose key the track repeats before or after it. */
rtk_lane_mask rtk_find_held_lanes(const rtk_key_batch *batch, const rtk_track_plan *track,
                                  rtk_lane_mask lanes);

/* Takes `values` as the track's decoded channels. Returns the lanes where, measured exactly, they break a
 * limit. */
rtk_lane_mask rtk_key_batch_adopt(rtk_key_batch *batch, const rtk_lane_values *values);

#endif
