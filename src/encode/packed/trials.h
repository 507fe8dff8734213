#ifndef RTK_ENCODE_PACKED_TRIALS_H
#define RTK_ENCODE_PACKED_TRIALS_H

#include "encode/packed/plan.h"

/* Whether the clip is small enough to fit each track several times. */
bool rtk_has_time_for_trials(const rtk_clip_plan *plan);

/* Gives each moving track its quantisers and anchors, and the plan its fitted segments. */
bool rtk_fit_by_trials(rtk_context *context, rtk_clip_plan *plan);

#endif
