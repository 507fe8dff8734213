#ifndef RTK_ENCODE_PACKED_BUDGET_H
#define RTK_ENCODE_PACKED_BUDGET_H

#include "encode/packed/survey.h"

/* Gives each track its form, and either its constant or its limits. `surveys` has one element a node. */
bool rtk_share_bound(rtk_context *context, rtk_clip_plan *plan, const rtk_node_survey *surveys);

#endif
