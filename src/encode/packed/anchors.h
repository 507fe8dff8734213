#ifndef RTK_ENCODE_PACKED_ANCHORS_H
#define RTK_ENCODE_PACKED_ANCHORS_H

#include "encode/packed/plan.h"

/* Gives each moving track its quantisers, and its values at the keys where segments meet. */
bool rtk_fit_anchors(rtk_context *context, rtk_clip_plan *plan);

#endif
