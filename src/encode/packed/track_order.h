#ifndef RTK_ENCODE_PACKED_TRACK_ORDER_H
#define RTK_ENCODE_PACKED_TRACK_ORDER_H

#include "encode/packed/plan.h"

/* Reorders a bundle's moving tracks within each form, for narrower rows of anchors. `counts` has one element
 * a form. */
void rtk_order_tracks(rtk_track_plan **moving, const uint8_t *counts);

/* The width of the row that holds this channel of `count` tracks. */
uint32_t rtk_widest_anchors(rtk_track_plan *const *tracks, uint32_t count, uint32_t channel);

#endif
