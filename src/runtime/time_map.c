#include "runtime/time_map.h"

#include <float.h>

uint64_t rtk_key_before_position(const rtk_time_map *map, rtk_step previous, double position) {
    uint32_t frame = rtk_frame_at(map, position);
    frame -= rtk_frame_position(map, frame) == position;
    return (uint64_t)previous.key + (frame - rtk_frame_at(map, previous.position));
}

const char *rtk_time_map_check(const rtk_time_map *map, uint32_t *key_count) {
    rtk_step previous = {0, 0};
    for (uint32_t i = 0; i < map->step_count; i++) {
        rtk_step step = rtk_time_map_step(map, i);
        if (!rtk_is_finite(step.position) || step.position <= previous.position || step.position > map->end) {
            return "steps out of order, or outside the clip";
        }
        uint64_t before = rtk_key_before_position(map, previous, step.position);
        if (step.key != before + 1 && step.key != before + 2) {
            return "a step with the wrong key";
        }
        previous = step;
    }
    uint64_t keys = (uint64_t)previous.key + (map->frame_count - rtk_frame_at(map, previous.position));
    if (keys > INT32_MAX) {
        return "too many keys";
    }
    *key_count = (uint32_t)keys;
    return NULL;
}

static uint32_t count_steps_reached(const rtk_time_map *map, double position) {
    uint32_t low = 0;
    for (uint32_t high = map->step_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (rtk_time_map_step(map, middle).position <= position) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

rtk_key_blend rtk_time_map_locate(const rtk_time_map *map, double position) {
    uint32_t frame = rtk_frame_at(map, position);
    uint32_t reached = count_steps_reached(map, position);
    rtk_step previous = reached ? rtk_time_map_step(map, reached - 1) : (rtk_step){0, 0};
    uint32_t key = previous.key + (frame - rtk_frame_at(map, previous.position));
    if (frame == map->frame_count - 1) {
        return (rtk_key_blend){key, 0};
    }
    double from = previous.position > frame ? previous.position : frame;
    double to = rtk_frame_position(map, frame + 1);
    if (reached < map->step_count) {
        rtk_step next = rtk_time_map_step(map, reached);
        if (next.position <= to) {
            if (next.key == key + 1) {
                return (rtk_key_blend){key, 0};
            }
            to = next.position;
        }
    }
    return rtk_blend_from(key, (position - from) / (to - from));
}

/* A frame's time that went through a float or through print must not fall on the wrong side of a step. */
static double snap_to_frame(const rtk_time_map *map, double position) {
    double slack = 1e-4 + position * FLT_EPSILON / 2;
    double whole = floor(position + 0.5);
    if (map->end - position <= slack) {
        return map->end;
    }
    return fabs(position - whole) <= slack ? whole : position * (1 + 4 * DBL_EPSILON);
}

rtk_key_blend rtk_time_map_search(const rtk_time_map *map, double position) {
    position = position < map->end ? position : map->end;
    return rtk_time_map_locate(map, map->step_count ? snap_to_frame(map, position) : position);
}

double rtk_time_wrapped(double time, double duration, rtk_wrap wrap) {
    if (!rtk_is_finite(time)) {
        const uint64_t infinity = UINT64_C(0x7FF) << 52;
        return wrap != RTK_WRAP_LOOP && rtk_read_u64((const uint8_t *)&time) == infinity ? duration : 0;
    }
    if (wrap != RTK_WRAP_LOOP || duration == 0) {
        return time >= duration ? duration : 0;
    }
    double wrapped = fmod(time, duration);
    return wrapped < 0 ? wrapped + duration : wrapped;
}
