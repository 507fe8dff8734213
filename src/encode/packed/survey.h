/* What planning needs to know about a source track. */
#ifndef RTK_ENCODE_PACKED_SURVEY_H
#define RTK_ENCODE_PACKED_SURVEY_H

#include "encode/packed/plan.h"

/* Distances between rotations are angles, or a little more. */
typedef struct rtk_survey {
    double centre[4];     /* of its bounding box; floats can hold a vector's */
    double spread;        /* the greatest distance of a key from the centre */
    double rest_distance; /* from the centre to the rest pose's value */
    double largest;       /* the greatest magnitude of a component */
    bool has_half_turns;
} rtk_survey;

typedef struct rtk_node_survey {
    rtk_survey of[RTK_PROPERTIES];
} rtk_node_survey;

rtk_survey rtk_survey_track(const rtk_motion *motion, const rtk_track_plan *track);

const float *rtk_rest_of(const rtk_motion *motion, const rtk_track_plan *track);

/* Whether two keys are the same but for float rounding, once the second is multiplied by `sign`. */
bool rtk_keys_match(rtk_property property, const float *a, const float *b, float sign);

#endif
