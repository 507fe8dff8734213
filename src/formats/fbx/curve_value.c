/* A curve's value at any time: between its keys, and beyond them. */
#include "formats/bezier.h"
#include "formats/fbx/curve.h"
#include "scene/key_search.h"

static double cubic_value(const rtk_fbx_curve *curve, const rtk_fbx_key_run *run, size_t key, double time) {
    double duration = curve->keys.times[key + 1] - curve->keys.times[key];
    double weight_out = rtk_fbx_weight_out(run);
    double weight_in = rtk_fbx_next_weight_in(run);
    double from = curve->values[key];
    double to = curve->values[key + 1];
    double slope_out = (curve->slopes ? curve->slopes[key] : rtk_fbx_key_slopes(curve, key)).out;
    double slope_in = (curve->slopes ? curve->slopes[key + 1] : rtk_fbx_key_slopes(curve, key + 1)).in;
    if (from == to && slope_out == 0 && slope_in == 0) {
        return from;
    }
    double share = (time - curve->keys.times[key]) / duration;
    bool is_even = weight_out == 1.0 / 3 && weight_in == 1.0 / 3;
    return rtk_bezier(from, from + slope_out * weight_out * duration, to - slope_in * weight_in * duration,
                      to, is_even ? share : rtk_bezier_parameter(weight_out, 1 - weight_in, share));
}

static double constant_jump_time(const rtk_fbx_curve *curve, const rtk_fbx_key_run *run, size_t key) {
    const double *times = curve->keys.times;
    return run->flags & RTK_FBX_KEY_TAKES_NEXT ? fmin(times[key] + RTK_STEP_AFTER_KEY, times[key + 1])
                                               : times[key + 1];
}

/* `key` is the last that `time` has reached. */
static double value_from_key(const rtk_fbx_curve *curve, size_t key, double time) {
    const double *times = curve->keys.times;
    if (time <= times[key] + RTK_TIME_SLACK || key + 1 == curve->keys.count) {
        return curve->values[key];
    }
    const rtk_fbx_key_run *run = rtk_fbx_run_of(curve, key);
    if (run->flags & RTK_FBX_KEY_CONSTANT) {
        return curve->values[key + (time + RTK_TIME_SLACK >= constant_jump_time(curve, run, key))];
    }
    if (rtk_fbx_is_cubic(run)) {
        return cubic_value(curve, run, key, time);
    }
    double from = curve->values[key];
    return from + (curve->values[key + 1] - from) * (time - times[key]) / (times[key + 1] - times[key]);
}

bool rtk_fbx_segment_jumps(const rtk_fbx_curve *curve, size_t key, double *time) {
    if (curve->values[key] == curve->values[key + 1]) {
        return false;
    }
    const rtk_fbx_key_run *run = rtk_fbx_run_of(curve, key);
    *time = constant_jump_time(curve, run, key);
    return run->flags & RTK_FBX_KEY_CONSTANT || curve->keys.times[key] == curve->keys.times[key + 1];
}

double rtk_fbx_cycle_length(const rtk_fbx_curve *curve) {
    double length = curve->keys.times[curve->keys.count - 1] - curve->keys.times[0];
    return length > 10 * RTK_TIME_SLACK ? length : 0;
}

bool rtk_fbx_jumps_after_last_key(const rtk_fbx_curve *curve) {
    size_t last = curve->keys.count - 1;
    if (rtk_fbx_cycle_length(curve) == 0) {
        return false;
    }
    if (curve->after.mode == RTK_FBX_REPEAT) {
        return curve->values[0] != curve->values[last];
    }
    double time;
    return curve->after.mode == RTK_FBX_MIRROR && rtk_fbx_segment_jumps(curve, last - 1, &time) &&
           time == curve->keys.times[last];
}

/* Cycle 0 is the keys themselves. */
static double repeated_value(const rtk_fbx_curve *curve, const rtk_fbx_extrapolation *rule, double time) {
    const rtk_key_times *keys = &curve->keys;
    double length = rtk_fbx_cycle_length(curve);
    double elapsed = time - keys->times[0];
    double cycle = fmax(fmin(floor((elapsed + RTK_TIME_SLACK) / length), rule->cycles), -rule->cycles);
    double phase = elapsed - cycle * length;
    if (rule->mode == RTK_FBX_MIRROR && fmod(cycle, 2) != 0) {
        /* Played backwards, the value after a jump is the one before its key. */
        phase = length - phase - 2 * RTK_TIME_SLACK;
    }
    double within = keys->times[0] + phase;
    double value = value_from_key(curve, rtk_key_before(keys->times, keys->count, within), within);
    double rise = (double)curve->values[keys->count - 1] - curve->values[0];
    return rule->mode == RTK_FBX_REPEAT_RELATIVE ? value + cycle * rise : value;
}

static double extrapolated_value(const rtk_fbx_curve *curve, double time) {
    bool is_before = time < curve->keys.times[0];
    const rtk_fbx_extrapolation *rule = is_before ? &curve->before : &curve->after;
    size_t key = is_before ? 0 : curve->keys.count - 1;
    double beyond = time - curve->keys.times[key];
    if (rule->mode == RTK_FBX_HOLD || rtk_fbx_cycle_length(curve) == 0) {
        return curve->values[key];
    }
    if (rule->mode == RTK_FBX_KEEP_SLOPE) {
        rtk_fbx_slopes slopes = rtk_fbx_key_slopes(curve, key);
        return curve->values[key] + beyond * (is_before ? slopes.out : slopes.in);
    }
    if (!is_before && beyond + RTK_TIME_SLACK < RTK_STEP_AFTER_KEY && rtk_fbx_jumps_after_last_key(curve)) {
        return curve->values[key];
    }
    return repeated_value(curve, rule, time);
}

double rtk_fbx_curve_value(const rtk_fbx_curve *curve, double time, rtk_fbx_key_cursor *cursor) {
    const rtk_key_times *keys = &curve->keys;
    if (time + RTK_TIME_SLACK < keys->times[0] || time - RTK_TIME_SLACK > keys->times[keys->count - 1]) {
        return extrapolated_value(curve, time);
    }
    if (cursor->times != keys->times) {
        *cursor = (rtk_fbx_key_cursor){keys->times, rtk_key_before(keys->times, keys->count, time)};
    }
    return value_from_key(curve, cursor->key, time);
}
