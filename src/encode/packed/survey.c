#include "encode/packed/survey.h"

#include "encode/packed/half_turns.h"

#include <float.h>

static double greatest_squared_distance(const rtk_channel *source, uint32_t key_count, uint32_t components,
                                        const double centre[4]) {
    double greatest = 0;
    for (uint32_t key = 0; key < key_count; key++) {
        double squared = 0;
        for (uint32_t c = 0; c < components; c++) {
            double offset = rtk_channel_key(source, key)[c] - centre[c];
            squared += offset * offset;
        }
        greatest = squared > greatest ? squared : greatest;
    }
    return greatest;
}

const float *rtk_rest_of(const rtk_motion *motion, const rtk_track_plan *track) {
    const rtk_transform *rest = &motion->rest[track->node];
    return track->property == RTK_ROTATION ? rest->rotation
           : track->property == RTK_SCALE  ? rest->scale
                                           : rest->translation;
}

static double rest_distance(rtk_property property, const float *rest, const double centre[4]) {
    if (property != RTK_ROTATION) {
        return rtk_dvec3_length(
            rtk_dvec3_sub(rtk_dvec3_load(rest), (rtk_dvec3){centre[0], centre[1], centre[2]}));
    }
    rtk_dquat wanted = rtk_dquat_normalize((rtk_dquat){centre[0], centre[1], centre[2], centre[3]});
    return rtk_angle_above(rtk_chord_squared(wanted, rtk_dquat_normalize(rtk_dquat_load(rest))));
}

rtk_survey rtk_survey_track(const rtk_motion *motion, const rtk_track_plan *track) {
    const rtk_channel *source = rtk_source_of(motion, track);
    uint32_t key_count = source->stride ? motion->key_count : 1;
    uint32_t components = rtk_component_count(track->property);
    float low[4] = {FLT_MAX, FLT_MAX, FLT_MAX, FLT_MAX};
    float high[4] = {-FLT_MAX, -FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (uint32_t key = 0; key < key_count; key++) {
        for (uint32_t c = 0; c < components; c++) {
            float value = rtk_channel_key(source, key)[c];
            low[c] = value < low[c] ? value : low[c];
            high[c] = value > high[c] ? value : high[c];
        }
    }
    rtk_survey survey = {0};
    for (uint32_t c = 0; c < components; c++) {
        double middle = ((double)low[c] + high[c]) / 2;
        survey.centre[c] = track->property == RTK_ROTATION ? middle : (float)middle;
        survey.largest = fmax(survey.largest, fmaxf(-low[c], high[c]));
    }
    double squared = greatest_squared_distance(source, key_count, components, survey.centre);
    survey.spread = track->property == RTK_ROTATION ? rtk_angle_above(squared) : sqrt(squared);
    survey.rest_distance = rest_distance(track->property, rtk_rest_of(motion, track), survey.centre);
    /* Keys within a radian of one centre are far from half a turn apart. */
    survey.has_half_turns =
        track->property == RTK_ROTATION && survey.spread > 1 && rtk_has_half_turns(motion, source);
    return survey;
}

bool rtk_keys_match(rtk_property property, const float *a, const float *b, float sign) {
    float size = property == RTK_ROTATION ? 1 : fabsf(a[0]) + fabsf(a[1]) + fabsf(a[2]);
    for (uint32_t c = 0; c < rtk_component_count(property); c++) {
        if (fabsf(a[c] - sign * b[c]) > 4 * FLT_EPSILON * size) {
            return false;
        }
    }
    return true;
}
