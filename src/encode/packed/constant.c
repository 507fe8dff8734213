/* A constant is the rest pose's value, which is free, or else floats. A rotation can also be any quaternion
 * of integers that points the right way, and the smallest is the cheapest. */
#include "encode/packed/constant.h"

#include "runtime/packed/rotation.h"

/* In radians. Below it, the search would be long and find little. */
#define LEAST_TOLERANCE 2e-7

static double round_half_up(double value) {
    return (int32_t)(value + 65536.5) - 65536;
}

static rtk_dquat round_components(rtk_dquat q) {
    return (rtk_dquat){round_half_up(q.x), round_half_up(q.y), round_half_up(q.z), round_half_up(q.w)};
}

static rtk_dquat scaled_to(rtk_dquat q, double size) {
    return rtk_dquat_scale(q, size / fmax(fmax(fabs(q.x), fabs(q.y)), fmax(fabs(q.z), fabs(q.w))));
}

rtk_dquat rtk_round_direction(rtk_dquat q, double size) {
    return round_components(scaled_to(q, size));
}

static double angle_from(rtk_dquat wanted, const float q[4]) {
    return rtk_angle_above(rtk_chord_squared(wanted, rtk_dquat_normalize(rtk_dquat_load(q))));
}

static double store_rotation(rtk_dquat stored, rtk_form form, rtk_dquat wanted, rtk_track_plan *track) {
    const float components[4] = {(float)stored.x, (float)stored.y, (float)stored.z, (float)stored.w};
    track->form = form;
    memcpy(track->stored, components, sizeof components);
    memcpy(track->constant, components, sizeof components);
    if (form != RTK_FORM_ROTATION_F32) {
        rtk_packed_normalize(components, track->constant);
    }
    return angle_from(wanted, track->constant);
}

/* Of the sixteen sizes from `first` on, those at which `q`, whose largest component is 1, rounds to nearly
 * its own direction. The rounding's part across `q` is what turns it. */
RTK_VECTORISED static rtk_lane_mask find_lucky_sizes(rtk_dquat q, int first, double largest_sine_squared) {
    double length_squared = rtk_dquat_dot(q, q);
    double per_length_squared = 1 / length_squared;
    rtk_lane_mask lucky = 0;
    RTK_EACH_LANE(l) {
        double size = first + l;
        rtk_dquat wanted = rtk_dquat_scale(q, size);
        rtk_dquat miss = rtk_dquat_add(round_components(wanted), rtk_dquat_scale(wanted, -1));
        double along = rtk_dquat_dot(miss, q);
        double across = rtk_dquat_dot(miss, miss) - along * along * per_length_squared;
        lucky |= rtk_lane_bit(l) & (0U - (across <= largest_sine_squared * length_squared * size * size));
    }
    return lucky;
}

/* The sampler normalises, so each size offers another point, and one soon happens to lie close. In the
 * runtime profile all sizes of two bytes cost the same, so there the search goes on from the largest, the
 * likeliest. */
static double choose_rotation(rtk_dquat wanted, double tolerance, bool sizes_cost, rtk_track_plan *track) {
    const int run_count = (INT16_MAX + 1) / RTK_LANES;
    const int short_runs = (INT8_MAX + 1) / RTK_LANES;
    rtk_dquat unit = scaled_to(wanted, 1);
    for (int run = 0; tolerance > LEAST_TOLERANCE && run < run_count; run++) {
        int first = RTK_LANES * (sizes_cost || run < short_runs ? run : run_count - 1 - (run - short_runs));
        rtk_lane_mask lucky =
            find_lucky_sizes(unit, first, tolerance * tolerance / 4) & (first ? UINT32_MAX : ~1U);
        for (; lucky; lucky &= lucky - 1) {
            int size = first + (int)rtk_lowest_bit(lucky);
            rtk_form form = size <= INT8_MAX ? RTK_FORM_ROTATION_I8 : RTK_FORM_ROTATION_I16;
            double error = store_rotation(rtk_round_direction(wanted, size), form, wanted, track);
            if (error <= tolerance) {
                return error;
            }
        }
    }
    return store_rotation(wanted, RTK_FORM_ROTATION_F32, wanted, track);
}

double rtk_choose_constant(const rtk_clip_plan *plan, const rtk_survey *survey, rtk_track_plan *track) {
    const double *centre = survey->centre;
    if (survey->spread + survey->rest_distance <= track->tolerance || survey->rest_distance == 0) {
        track->form = RTK_FORM_REST;
        memcpy(track->constant, rtk_rest_of(plan->motion, track),
               rtk_component_count(track->property) * sizeof(float));
        return survey->spread + survey->rest_distance;
    }
    if (track->property == RTK_ROTATION) {
        rtk_dquat wanted = rtk_dquat_normalize((rtk_dquat){centre[0], centre[1], centre[2], centre[3]});
        return survey->spread +
               choose_rotation(wanted, track->tolerance - survey->spread, !rtk_pays_for_widths(plan), track);
    }
    track->form = track->property == RTK_TRANSLATION ? RTK_FORM_TRANSLATION_F32 : RTK_FORM_SCALE_F32;
    for (int c = 0; c < 3; c++) {
        track->stored[c] = track->constant[c] = (float)centre[c];
    }
    return survey->spread;
}
