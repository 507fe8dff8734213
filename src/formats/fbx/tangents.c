/* The slopes at a key. Autodesk does not document its automatic tangents; the rules here are those that
 * Samuli Raivio measured for ufbx. */
#include "formats/fbx/curve.h"

enum {
    MOST_KEYS_WITH_STORED_SLOPES = 256
};

/* A segment beside a key, or none at a curve's end. */
typedef struct chord {
    double rise, duration, slope;
    double weight; /* of the key's tangent on it */
    bool exists;
} chord;

const rtk_fbx_key_run *rtk_fbx_run_of(const rtk_fbx_curve *curve, size_t key) {
    if (curve->run_count == curve->keys.count) {
        return &curve->runs[key];
    }
    size_t low = 0;
    for (size_t high = curve->run_count - 1; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (curve->runs[middle].end <= key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return &curve->runs[low];
}

static chord chord_from(const rtk_fbx_curve *curve, size_t key, double weight) {
    if (key + 1 >= curve->keys.count || curve->keys.times[key + 1] <= curve->keys.times[key]) {
        return (chord){0};
    }
    double rise = (double)curve->values[key + 1] - curve->values[key];
    double duration = curve->keys.times[key + 1] - curve->keys.times[key];
    return (chord){rise, duration, rise / duration, weight, true};
}

/* A bias beyond 500 percent adds a slope of its own, whatever the keys. */
static double extreme_bias_slope(double bias) {
    double excess = fmax(fabs(bias) / 100 - 5, 0);
    return 40 * excess * excess;
}

/* Flattens the tangent until neither of its ends passes a neighbouring key's value. */
static double without_overshoot(double slope, const chord *left, const chord *right) {
    double sign = slope < 0 ? -1 : 1;
    double left_most = left->weight > 0 ? sign * left->slope / left->weight : 0;
    double right_most = right->weight > 0 ? sign * right->slope / right->weight : 0;
    return sign * fmax(fmin(fabs(slope), fmin(left_most, right_most)), 0);
}

static double inner_auto_slope(const chord *left, const chord *right, double bias, uint32_t flags) {
    if (flags & RTK_FBX_KEY_CLAMPED && (left->rise == 0 || right->rise == 0)) {
        return 0;
    }
    double span = left->duration + right->duration;
    double slope = (left->rise + right->rise) / span;
    if (!(flags & RTK_FBX_KEY_TIME_INDEPENDENT)) {
        /* Halfway to the slope of the parabola through the three keys. */
        slope = (slope + (left->slope * right->duration + right->slope * left->duration) / span) / 2;
        bias = fabs(bias) > 0.01 ? bias : 0; /* less is an exporter's rounding */
        double pull = (bias > 0 ? right->slope : left->slope) - slope;
        slope +=
            pull * fabs(bias) / 100 + copysign(extreme_bias_slope(bias), fabs(pull) > 1e-5 ? pull : bias);
    }
    return flags & RTK_FBX_KEY_CLAMPED_PROGRESSIVELY ? without_overshoot(slope, left, right) : slope;
}

static double outer_auto_slope(const chord *only, double bias, uint32_t flags) {
    if (!only->exists || flags & RTK_FBX_KEY_CLAMPED_PROGRESSIVELY ||
        (flags & RTK_FBX_KEY_CLAMPED && only->rise == 0)) {
        return 0;
    }
    return only->slope +
           (flags & RTK_FBX_KEY_TIME_INDEPENDENT ? 0 : copysign(extreme_bias_slope(bias), bias));
}

static rtk_fbx_slopes auto_slopes(const chord *left, const chord *right, rtk_fbx_slopes stored,
                                  uint32_t flags) {
    if (left->exists && right->exists) {
        return (rtk_fbx_slopes){inner_auto_slope(left, right, -stored.in, flags),
                                inner_auto_slope(left, right, stored.out, flags)};
    }
    double slope =
        left->exists ? outer_auto_slope(left, -stored.in, flags) : outer_auto_slope(right, stored.out, flags);
    return (rtk_fbx_slopes){slope, slope};
}

/* Kochanek and Bartels's tangents. At a curve's end the one chord counts in full. */
static rtk_fbx_slopes tcb_slopes(const chord *left, const chord *right, const rtk_fbx_key_run *run) {
    double tension = run->data[0];
    double continuity = run->data[1];
    double bias = run->data[2];
    double scale = (1 - tension) * (left->exists && right->exists ? 0.5 : 1);
    double behind = scale * (1 + bias) * left->slope;
    double ahead = scale * (1 - bias) * right->slope;
    return (rtk_fbx_slopes){(1 - continuity) * behind + (1 + continuity) * ahead,
                            (1 + continuity) * behind + (1 - continuity) * ahead};
}

/* The slopes that a key gives the two ends of the segment after it, before any is solved for. */
static rtk_fbx_slopes stored_slopes(const rtk_fbx_key_run *run, const chord *segment) {
    if (run->flags & RTK_FBX_KEY_CONSTANT || (rtk_fbx_is_cubic(run) && run->flags & RTK_FBX_KEY_TCB)) {
        return (rtk_fbx_slopes){0, 0};
    }
    return rtk_fbx_is_cubic(run) ? (rtk_fbx_slopes){.out = run->data[0], .in = run->data[1]}
                                 : (rtk_fbx_slopes){segment->slope, segment->slope};
}

rtk_fbx_slopes rtk_fbx_key_slopes(const rtk_fbx_curve *curve, size_t key) {
    const rtk_fbx_key_run *run = rtk_fbx_run_of(curve, key);
    chord right = chord_from(curve, key, rtk_fbx_weight_out(run));
    chord left = {0};
    rtk_fbx_slopes stored = {.out = stored_slopes(run, &right).out};
    if (key > 0) {
        const rtk_fbx_key_run *previous = run > curve->runs && run[-1].end == key ? run - 1 : run;
        left = chord_from(curve, key - 1, rtk_fbx_next_weight_in(previous));
        stored.in = stored_slopes(previous, &left).in;
    }
    if (!rtk_fbx_is_cubic(run)) {
        return stored;
    }
    if (run->flags & RTK_FBX_KEY_TCB) {
        return tcb_slopes(&left, &right, run);
    }
    return run->flags & RTK_FBX_KEY_USER ? stored : auto_slopes(&left, &right, stored, run->flags);
}

bool rtk_fbx_store_slopes(rtk_context *context, rtk_arena *arena, rtk_fbx_curve *curve) {
    bool is_cubic = false;
    for (size_t run = 0; run < curve->run_count; run++) {
        is_cubic |= rtk_fbx_is_cubic(&curve->runs[run]);
    }
    if (!is_cubic || !curve->keys.moves || curve->keys.count > MOST_KEYS_WITH_STORED_SLOPES) {
        return true;
    }
    rtk_fbx_slopes *slopes = rtk_arena_allocate(context, arena, curve->keys.count, sizeof *slopes);
    for (size_t key = 0; slopes && key < curve->keys.count; key++) {
        slopes[key] = rtk_fbx_key_slopes(curve, key);
    }
    curve->slopes = slopes;
    return slopes;
}
