#ifndef RTK_ENCODE_PACKED_SEGMENTS_H
#define RTK_ENCODE_PACKED_SEGMENTS_H

#include "encode/packed/batch.h"
#include "encode/packed/bundles.h"

/* Fits the keys between the anchors, unless the plan has its segments already, and fills the bundles' chunks.
 */
bool rtk_fit_segments(rtk_context *context, rtk_clip_plan *plan, const rtk_bundle_list *bundles);

/* The steps of fitting, for a caller that takes one track at a time through all segments. */

/* Gives the plan its segments, and prepares a zeroed batch for each. */
bool rtk_prepare_segment_batches(rtk_context *context, rtk_clip_plan *plan, rtk_key_batch *batches);

/* Fits the batch's track to the segment, and has the batch adopt that. Returns whether it meets the goal and
 * keeps every hold. */
bool rtk_fit_piece(rtk_key_batch *batch, uint32_t segment);

/* Where that leaves the piece, and where it is written from. */
rtk_piece *rtk_piece_of(const rtk_key_batch *batch, uint32_t segment);

/* The size of its records in the runtime profile. */
uint32_t rtk_piece_bytes(const rtk_key_batch *batch, uint32_t segment);

#endif
