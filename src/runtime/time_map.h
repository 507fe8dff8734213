/* From a position, which is a time in frames, to the keys that playback blends.
 *
 * Without steps, key k is frame k. A step puts in the pose just before the jump (unless the key before
 * already is that pose), then the pose after it (which is the frame's own key if the step is on a frame). */
#ifndef RTK_RUNTIME_TIME_MAP_H
#define RTK_RUNTIME_TIME_MAP_H

#include "portable/compiler.h"
#include "runtime/floats.h"

#include <rotrack/runtime.h>

enum {
    RTK_STEP_BYTES = 12
};

typedef struct rtk_step {
    double position;
    uint32_t key; /* of the pose after the jump */
} rtk_step;

typedef struct rtk_time_map {
    uint32_t frame_count, step_count;
    double end;           /* the last frame's position: it may come early */
    const uint8_t *steps; /* as in the file */
} rtk_time_map;

typedef struct rtk_key_blend {
    uint32_t key;
    float blend; /* towards the next key, in [0, 1) */
} rtk_key_blend;

/* A duration this close to a whole number of frames counts as that number. */
#define RTK_END_SLACK 1e-6

static inline double rtk_end_position(double duration, double rate, uint32_t frame_count) {
    double last = frame_count - 1.0;
    return duration * rate > last - RTK_END_SLACK ? last : duration * rate;
}

static inline rtk_time_map rtk_clip_time_map(const rtk_clip *clip) {
    const rtk_clip_info *info = &clip->info;
    return (rtk_time_map){info->frame_count, info->step_count,
                          rtk_end_position(info->duration, info->rate, info->frame_count),
                          clip->internal.steps};
}

static inline rtk_step rtk_time_map_step(const rtk_time_map *map, uint32_t index) {
    const uint8_t *at = map->steps + (size_t)index * RTK_STEP_BYTES;
    return (rtk_step){rtk_read_f64(at), rtk_read_u32(at + sizeof(double))};
}

static inline double rtk_frame_position(const rtk_time_map *map, uint32_t frame) {
    return frame < map->frame_count - 1 ? frame : map->end;
}

/* The last frame at or before `position`, which is in [0, end]. */
static inline uint32_t rtk_frame_at(const rtk_time_map *map, double position) {
    return position < map->end ? (uint32_t)position : map->frame_count - 1;
}

/* The last key before `position`, which lies after the step `previous` and not after the next. The clip's
 * start counts as the step {0, 0}. */
uint64_t rtk_key_before_position(const rtk_time_map *map, rtk_step previous, double position);

/* Checks the steps and counts the keys; returns NULL if they are sound, else what is wrong. */
const char *rtk_time_map_check(const rtk_time_map *map, uint32_t *key_count);

/* `position` is in [0, end]. */
rtk_key_blend rtk_time_map_locate(const rtk_time_map *map, double position);

/* The general cases of the two functions below. */
double rtk_time_wrapped(double time, double duration, rtk_wrap wrap);
rtk_key_blend rtk_time_map_search(const rtk_time_map *map, double position);

/* Brings any time into [0, duration]. */
RTK_INLINE double rtk_time_in_clip(double time, double duration, rtk_wrap wrap) {
    /* As integers, negative times and NaN lie above every duration. */
    bool is_inside =
        rtk_read_u64((const uint8_t *)&time) < (rtk_read_u64((const uint8_t *)&duration) & INT64_MAX);
    return is_inside ? time : rtk_time_wrapped(time, duration, wrap);
}

RTK_INLINE rtk_key_blend rtk_blend_from(uint32_t key, double share) {
    const float below_one = 1 - 1.0F / (1 << 24);
    float blend = (float)share;
    return (rtk_key_blend){key, blend < below_one ? blend : below_one};
}

/* `time` is in [0, duration]. */
RTK_INLINE rtk_key_blend rtk_time_map_at(const rtk_time_map *map, double time, double duration, double rate) {
    double position = time < duration ? time * rate : map->end;
    uint32_t frame = (uint32_t)position;
    if (RTK_UNLIKELY(map->step_count || frame + 1.0 > map->end)) {
        return rtk_time_map_search(map, position);
    }
    return rtk_blend_from(frame, position - frame);
}

#endif
