/* When a clip's keys are: its frames, and both sides of each step. runtime/time_map.h is the other direction.
 */
#ifndef RTK_BAKE_TIMELINE_H
#define RTK_BAKE_TIMELINE_H

#include "base/buffer.h"
#include "runtime/time_map.h"

/* Seconds before a step at which the pose before it is taken. */
#define RTK_BEFORE_STEP 1e-8

/* Keys are counted in 31 bits, whatever the limits say, and steps add to the frames. */
#define RTK_MOST_FRAMES 5e8

typedef struct rtk_key_time {
    double time; /* on the source's timeline */
    bool is_frame;
    bool is_after_step; /* playback jumps to this key, and never blends into it */
} rtk_key_time;

/* Starts zeroed. */
typedef struct rtk_timeline {
    double start, duration, rate;
    /* Above the clip's own rate, unasked. Baked nodes then take the shorter way between their frames. */
    bool is_raised;
    rtk_time_map map;
    rtk_buffer step_bytes; /* what `map` points to, unless a file holds them */
    RTK_LIST(rtk_key_time) keys;
} rtk_timeline;

/* As a double, since a file may claim any length. */
double rtk_count_frames(double duration, double rate);

/* Sets out the frames, whose number the caller has checked against the limits. */
void rtk_timeline_begin(rtk_context *context, rtk_timeline *timeline, double start, double duration,
                        double rate);

/* Steps are added in rising order. With `is_held`, the key before the step already is the pose before it. */
bool rtk_timeline_add_step(rtk_timeline *timeline, double position, bool is_held);

/* The position of the last key before `position`, which is after every step so far. */
double rtk_timeline_position_before(const rtk_timeline *timeline, double position);

double rtk_timeline_time_of(const rtk_timeline *timeline, double position);

/* The inverse, which takes a time that is a rounding away from a frame as that frame's. */
double rtk_timeline_position_of(const rtk_timeline *timeline, double time);

/* Fills `keys` from `map`. */
bool rtk_timeline_list_keys(rtk_context *context, rtk_timeline *timeline);

void rtk_timeline_release(const rtk_context *context, rtk_timeline *timeline);

#endif
