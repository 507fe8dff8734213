/* Raises a sparse clip's rate until playback between frames follows the source. */
#ifndef RTK_BAKE_RATE_SEARCH_H
#define RTK_BAKE_RATE_SEARCH_H

#include "bake/rig.h"
#include "bake/timeline.h"

typedef struct rtk_rate_goal {
    double degrees;
    double max_rate;
    bool has_trs;
} rtk_rate_goal;

/* Makes the timeline at the lowest tried multiple of the clip's own rate that meets the goal, with a note if
 * that is a raise. Warns of motion that even the highest allowed cannot follow. */
bool rtk_timeline_following_source(rtk_context *context, const rtk_rig *rig, size_t clip,
                                   const rtk_rate_goal *goal, rtk_timeline *timeline);

#endif
