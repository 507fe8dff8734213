/* A curve's value between and beyond its keys, and the times at which it jumps, as the COLLADA 1.5
 * specification describes under "Curve Interpolation". Beyond the keys, a time is folded back into their
 * span. */
#include "formats/collada/curve.h"

#include "formats/bezier.h"
#include "scene/key_search.h"

#include <string.h>

static void load_key(const rtk_dae_curve *curve, size_t key, double *values) {
    for (size_t i = 0; i < curve->width; i++) {
        values[i] = rtk_dae_key_value(curve, key, i);
    }
}

static rtk_dae_interpolation interpolation_of(const rtk_dae_curve *curve, size_t key) {
    return curve->interpolations ? curve->interpolations[key] : RTK_DAE_LINEAR;
}

static void evaluate_span(const rtk_dae_curve *curve, size_t key, double fraction, double *values) {
    double from[RTK_DAE_MOST_VALUES];
    double to[RTK_DAE_MOST_VALUES];
    load_key(curve, key, from);
    load_key(curve, key + 1, to);
    bool is_matrix = curve->width == RTK_DAE_MOST_VALUES;
    if (interpolation_of(curve, key) == RTK_DAE_BEZIER) {
        for (size_t i = 0; i < curve->width; i++) {
            const rtk_dae_handles *handles = &curve->handles[key * curve->width + i];
            values[i] = rtk_bezier(from[i], handles->out_value, handles->in_value, to[i],
                                   rtk_bezier_parameter(handles->out_time, handles->in_time, fraction));
        }
        if (is_matrix) {
            rtk_dae_round_wide_turn(from, to, values);
        }
    } else if (is_matrix) {
        rtk_dae_blend_matrices(from, to, fraction, values);
    } else {
        for (size_t i = 0; i < curve->width; i++) {
            values[i] = from[i] + (to[i] - from[i]) * fraction;
        }
    }
}

static void evaluate_within(const rtk_dae_curve *curve, double time, double *values) {
    const double *times = curve->keys.times;
    size_t key = rtk_key_before(times, curve->keys.count, time);
    load_key(curve, key, values);
    if (key + 1 < curve->keys.count && time > times[key] + RTK_TIME_SLACK &&
        interpolation_of(curve, key) != RTK_DAE_STEP) {
        evaluate_span(curve, key, (time - times[key]) / (times[key + 1] - times[key]), values);
    }
}

/* Goes on at the slope with which the curve leaves its first or last key. */
static void evaluate_gradient(const rtk_dae_curve *curve, double time, bool is_after, double *values) {
    const double *times = curve->keys.times;
    size_t span = is_after ? curve->keys.count - 2 : 0;
    double from[RTK_DAE_MOST_VALUES];
    double to[RTK_DAE_MOST_VALUES];
    load_key(curve, span, from);
    load_key(curve, span + 1, to);
    const double *edge = is_after ? to : from;
    double length = times[span + 1] - times[span];
    memcpy(values, edge, curve->width * sizeof *values);
    if (!(length > 0) || interpolation_of(curve, span) == RTK_DAE_STEP) {
        return;
    }
    double spans_beyond = (time - times[span + is_after]) / length;
    if (curve->width == RTK_DAE_MOST_VALUES) {
        rtk_dae_blend_matrices(from, to, spans_beyond + is_after, values);
        return;
    }
    for (size_t i = 0; i < curve->width; i++) {
        double slope = to[i] - from[i];
        if (interpolation_of(curve, span) == RTK_DAE_BEZIER) {
            const rtk_dae_handles *handles = &curve->handles[span * curve->width + i];
            double run = is_after ? handles->in_time - 1 : handles->out_time;
            slope =
                fabs(run) > 1e-9 ? ((is_after ? handles->in_value : handles->out_value) - edge[i]) / run : 0;
        }
        values[i] += slope * spans_beyond;
    }
}

void rtk_dae_curve_evaluate(const rtk_dae_curve *curve, double time, double *values) {
    size_t last = curve->keys.count - 1;
    double start = curve->keys.times[0];
    double period = curve->keys.times[last] - start;
    bool is_after = time > start + period + RTK_TIME_SLACK;
    rtk_dae_behaviour behaviour = is_after                        ? curve->after
                                  : time < start - RTK_TIME_SLACK ? curve->before
                                                                  : RTK_DAE_HOLD;
    /* The last key is shown at its own time, so a cycle starts again just after it. */
    bool lingers =
        is_after && behaviour == RTK_DAE_CYCLE && time + RTK_TIME_SLACK < start + period + RTK_STEP_AFTER_KEY;
    if (behaviour == RTK_DAE_HOLD || !(period > 0) || lingers) {
        evaluate_within(curve, time, values);
        return;
    }
    if (behaviour == RTK_DAE_GRADIENT) {
        evaluate_gradient(curve, time, is_after, values);
        return;
    }
    double cycle = floor((time - start + RTK_TIME_SLACK) / period);
    double phase = time - start - cycle * period;
    if (behaviour == RTK_DAE_OSCILLATE && fmod(cycle, 2) != 0) {
        phase = period - phase - 3 * RTK_TIME_SLACK; /* going backwards, a key is left, not reached */
    }
    evaluate_within(curve, start + phase, values);
    for (size_t i = 0; behaviour == RTK_DAE_CYCLE_RELATIVE && i < curve->width; i++) {
        values[i] += cycle * (rtk_dae_key_value(curve, last, i) - rtk_dae_key_value(curve, 0, i));
    }
}

static bool differ(const rtk_dae_curve *curve, size_t a, size_t b) {
    for (size_t i = 0; i < curve->width; i++) {
        if (rtk_dae_key_value(curve, a, i) != rtk_dae_key_value(curve, b, i)) {
            return true;
        }
    }
    return false;
}

typedef struct step_search {
    rtk_context *context;
    const rtk_dae_curve *curve;
    double start, end;
    rtk_time_list *steps;
} step_search;

static bool add_step(const step_search *search, double time) {
    return !(time > search->start && time <= search->end + RTK_TIME_SLACK) ||
           RTK_PUSH(search->context, NULL, search->steps, fmin(time, search->end));
}

/* The steps of one pass through the keys, whose times are moved to `shift + direction * time`. */
static bool add_pass(const step_search *search, double shift, double direction) {
    const rtk_dae_curve *curve = search->curve;
    const double *times = curve->keys.times;
    double early = direction > 0 ? search->start - shift : shift - search->end;
    double late = direction > 0 ? search->end - shift : shift - search->start;
    size_t last = rtk_key_before(times, curve->keys.count, late);
    for (size_t key = rtk_key_before(times, curve->keys.count, early - 4 * RTK_TIME_SLACK); key < last;
         key++) {
        bool jumps = interpolation_of(curve, key) == RTK_DAE_STEP || times[key + 1] == times[key];
        if (jumps && differ(curve, key, key + 1) && !add_step(search, shift + direction * times[key + 1])) {
            return false;
        }
    }
    return true;
}

/* The steps of the repeats numbered `first` to `last`, where the keys themselves are number 0. */
static bool add_repeats(const step_search *search, rtk_dae_behaviour behaviour, double first, double last) {
    const rtk_dae_curve *curve = search->curve;
    if (behaviour == RTK_DAE_HOLD || behaviour == RTK_DAE_GRADIENT || !(first <= last)) {
        return true;
    }
    double repeated_keys = (last - first) * (double)curve->keys.count;
    if (!rtk_within_limit(search->context, RTK_LIMIT_FRAMES, repeated_keys, "a repeating curve") ||
        !rtk_within_limit(search->context, RTK_LIMIT_NODE_FRAMES,
                          repeated_keys + (double)search->steps->count, "the repeating curves")) {
        return false;
    }
    double start = curve->keys.times[0];
    double period = curve->keys.times[curve->keys.count - 1] - start;
    bool wraps = behaviour == RTK_DAE_CYCLE && differ(curve, 0, curve->keys.count - 1);
    for (uint64_t i = 0; i <= (uint64_t)(last - first); i++) {
        double cycle = first + (double)i;
        bool is_backwards = behaviour == RTK_DAE_OSCILLATE && fmod(cycle, 2) != 0;
        double seam =
            start + (cycle < 0 ? cycle + 1 : cycle) * period + (cycle == 1 ? RTK_STEP_AFTER_KEY : 0);
        if ((wraps && !add_step(search, seam)) ||
            !(is_backwards ? add_pass(search, 2 * start + (cycle + 1) * period, -1)
                           : add_pass(search, cycle * period, 1))) {
            return false;
        }
    }
    return true;
}

bool rtk_dae_curve_list_steps(rtk_context *context, const rtk_dae_curve *curve, double start, double end,
                              rtk_time_list *steps) {
    const step_search search = {context, curve, start, end, steps};
    double origin = curve->keys.times[0];
    double period = curve->keys.times[curve->keys.count - 1] - origin;
    if (!curve->keys.moves) {
        return true;
    }
    if (!(period > 0)) {
        return add_pass(&search, 0, 1);
    }
    double first = floor((start - origin) / period);
    double last = floor((end - origin + RTK_TIME_SLACK) / period);
    return add_pass(&search, 0, 1) && add_repeats(&search, curve->before, first, fmin(last, -1)) &&
           add_repeats(&search, curve->after, fmax(first, 1), last);
}
