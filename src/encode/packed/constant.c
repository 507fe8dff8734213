/* A constant is the rest pose's value, which is free, or else floats. A rotation can also be any quaternion
 * of integers that points the right way, and the smallest is the cheapest. */
#include "encode/packed/constant.h"

#include "runtime/packed/rotation.h"

static double round_half_up(double value) {
    return (double)((int64_t)(value + 65536.5) - 65536);
}

rtk_dquat rtk_round_direction(rtk_dquat q, double size) {
    q = rtk_dquat_scale(q, size / fmax(fmax(fabs(q.x), fabs(q.y)), fmax(fabs(q.z), fabs(q.w))));
    return (rtk_dquat){round_half_up(q.x), round_half_up(q.y), round_half_up(q.z), round_half_up(q.w)};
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

/* The sampler normalises, so each size offers another point, and one soon happens to lie close. */
static double choose_rotation(rtk_dquat wanted, double tolerance, rtk_track_plan *track) {
    double largest_sine_squared = tolerance * tolerance / 4;
    for (int size = 1; tolerance > 0 && size <= INT16_MAX; size += 1 + size / 128) {
        rtk_dquat whole = rtk_round_direction(wanted, size);
        double along = rtk_dquat_dot(whole, wanted);
        if (along * along >= rtk_dquat_dot(whole, whole) * (1 - largest_sine_squared)) {
            rtk_form form = size <= INT8_MAX ? RTK_FORM_ROTATION_I8 : RTK_FORM_ROTATION_I16;
            double error = store_rotation(whole, form, wanted, track);
            if (error <= tolerance) {
                return error;
            }
        }
    }
    return store_rotation(wanted, RTK_FORM_ROTATION_F32, wanted, track);
}

double rtk_choose_constant(const rtk_motion *motion, const rtk_survey *survey, rtk_track_plan *track) {
    const double *centre = survey->centre;
    if (survey->spread + survey->rest_distance <= track->tolerance || survey->rest_distance == 0) {
        track->form = RTK_FORM_REST;
        memcpy(track->constant, rtk_rest_of(motion, track),
               rtk_component_count(track->property) * sizeof(float));
        return survey->spread + survey->rest_distance;
    }
    if (track->property == RTK_ROTATION) {
        rtk_dquat wanted = rtk_dquat_normalize((rtk_dquat){centre[0], centre[1], centre[2], centre[3]});
        return survey->spread + choose_rotation(wanted, track->tolerance - survey->spread, track);
    }
    track->form = track->property == RTK_TRANSLATION ? RTK_FORM_TRANSLATION_F32 : RTK_FORM_SCALE_F32;
    for (int c = 0; c < 3; c++) {
        track->stored[c] = track->constant[c] = (float)centre[c];
    }
    return survey->spread;
}
