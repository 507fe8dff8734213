/* The resampling error: the angle between playback, which blends a timeline's keys, and the source's world
 * rotations. */
#ifndef RTK_BAKE_RESAMPLING_ERROR_H
#define RTK_BAKE_RESAMPLING_ERROR_H

#include "bake/timeline.h"
#include "bake/world_pose.h"

typedef struct rtk_resampling_error {
    double angle, time;
    uint32_t node;
} rtk_resampling_error;

typedef struct rtk_resampling_search {
    const rtk_poser *posers;   /* one a worker */
    const bool *is_followed;   /* one a node; the tracks of the others count as exact */
    rtk_time_list key_times;   /* rising: where a curve may bend between two keys of the timeline */
    double tolerance;          /* radians; an interval that comes near it gets a closer look */
    bool stops_past_tolerance; /* with any such error, not the worst */
    double suspect_time;       /* where to look for one first; it saves time, and changes no verdict */
} rtk_resampling_search;

bool rtk_find_resampling_error(rtk_context *context, const rtk_resampling_search *search,
                               const rtk_timeline *timeline, rtk_resampling_error *worst);

#endif
