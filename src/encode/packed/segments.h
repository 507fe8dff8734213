#ifndef RTK_ENCODE_PACKED_SEGMENTS_H
#define RTK_ENCODE_PACKED_SEGMENTS_H

#include "encode/packed/bundles.h"

/* Fits the keys between the anchors, and fills the bundles' chunks. */
bool rtk_fit_segments(rtk_context *context, rtk_clip_plan *plan, const rtk_bundle_list *bundles);

#endif
