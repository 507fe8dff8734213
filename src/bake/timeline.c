#include "bake/timeline.h"

#include "scene/key_search.h"

#include <math.h>

double rtk_count_frames(double duration, double rate) {
    return ceil(duration * rate - RTK_END_SLACK / 2) + 1;
}

void rtk_timeline_begin(rtk_context *context, rtk_timeline *timeline, double start, double duration,
                        double rate) {
    uint32_t frame_count = (uint32_t)rtk_count_frames(duration, rate);
    duration = frame_count > 1 ? duration : 0;
    *timeline = (rtk_timeline){
        .start = start,
        .duration = duration,
        .rate = rate,
        .map = {.frame_count = frame_count, .end = rtk_end_position(duration, rate, frame_count)},
        .step_bytes = {.context = context}};
}

static rtk_step last_step(const rtk_time_map *map) {
    return map->step_count ? rtk_time_map_step(map, map->step_count - 1) : (rtk_step){0, 0};
}

bool rtk_timeline_add_step(rtk_timeline *timeline, double position, bool is_held) {
    rtk_time_map *map = &timeline->map;
    uint64_t key = rtk_key_before_position(map, last_step(map), position) + (is_held ? 1 : 2);
    rtk_buffer_write_f64(&timeline->step_bytes, position);
    rtk_buffer_write_u32(&timeline->step_bytes, (uint32_t)key);
    if (timeline->step_bytes.failed) {
        return false;
    }
    map->steps = timeline->step_bytes.data;
    map->step_count++;
    return true;
}

double rtk_timeline_position_before(const rtk_timeline *timeline, double position) {
    return fmax(ceil(position) - 1, last_step(&timeline->map).position);
}

double rtk_timeline_time_of(const rtk_timeline *timeline, double position) {
    return timeline->start + (position < timeline->map.end ? position / timeline->rate : timeline->duration);
}

double rtk_timeline_position_of(const rtk_timeline *timeline, double time) {
    double position = fmin((time - timeline->start) * timeline->rate, timeline->map.end);
    double frame = fmin(rint(position), timeline->map.end);
    if (fabs(rtk_timeline_time_of(timeline, timeline->map.end) - time) < RTK_TIME_SLACK / 2) {
        return timeline->map.end;
    }
    return fabs(rtk_timeline_time_of(timeline, frame) - time) < RTK_TIME_SLACK / 2 ? frame : position;
}

static bool push_key(rtk_context *context, rtk_timeline *timeline, rtk_key_time key) {
    return RTK_PUSH(context, NULL, &timeline->keys, key);
}

static bool push_step_keys(rtk_context *context, rtk_timeline *timeline, rtk_step step, bool is_frame) {
    double time = rtk_timeline_time_of(timeline, step.position);
    size_t count = timeline->keys.count;
    rtk_key_time before = {.time = fmax(time - RTK_BEFORE_STEP, timeline->keys.items[count - 1].time)};
    return (step.key == count || push_key(context, timeline, before)) &&
           push_key(context, timeline, (rtk_key_time){time, is_frame, true});
}

bool rtk_timeline_list_keys(rtk_context *context, rtk_timeline *timeline) {
    const rtk_time_map *map = &timeline->map;
    uint32_t next_step = 0;
    for (uint32_t frame = 0; frame < map->frame_count; frame++) {
        double position = rtk_frame_position(map, frame);
        bool is_listed = false;
        for (; next_step < map->step_count && rtk_time_map_step(map, next_step).position <= position;
             next_step++) {
            rtk_step step = rtk_time_map_step(map, next_step);
            is_listed = step.position == position;
            if (!push_step_keys(context, timeline, step, is_listed)) {
                return false;
            }
        }
        rtk_key_time key = {.time = rtk_timeline_time_of(timeline, position), .is_frame = true};
        if (!is_listed && !push_key(context, timeline, key)) {
            return false;
        }
    }
    return true;
}

void rtk_timeline_release(const rtk_context *context, rtk_timeline *timeline) {
    rtk_buffer_release(&timeline->step_bytes);
    rtk_release(context, timeline->keys.items);
    *timeline = (rtk_timeline){0};
}
