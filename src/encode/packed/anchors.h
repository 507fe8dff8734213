#ifndef RTK_ENCODE_PACKED_ANCHORS_H
#define RTK_ENCODE_PACKED_ANCHORS_H

#include "encode/packed/quantisers.h"

/* Gives each moving track its quantisers, and its values at the keys where segments meet. */
bool rtk_fit_anchors(rtk_context *context, rtk_clip_plan *plan);

/* The steps of that, for a caller that fits a track more than once. */

typedef struct rtk_anchor_task {
    rtk_key_batch *batches;
    rtk_lane_mask tied; /* the ends of a loop, in the first batch */
    rtk_coarsest_steps steps;
} rtk_anchor_task;

/* Prepares a zeroed batch for each sixteen anchors, and gives them their keys. */
bool rtk_prepare_anchor_batches(rtk_context *context, const rtk_clip_plan *plan, rtk_key_batch *batches);

/* For the track whose goals are set in `batches`. */
bool rtk_start_anchor_task(rtk_context *context, rtk_clip_plan *plan, rtk_key_batch *batches,
                           rtk_anchor_task *task);

/* Has the batches adopt the track's anchors, and returns whether they all meet their goals. */
bool rtk_fit_track_anchors(const rtk_anchor_task *task);

#endif
