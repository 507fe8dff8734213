#ifndef RTK_ENCODE_PACKED_CONSTANT_H
#define RTK_ENCODE_PACKED_CONSTANT_H

#include "encode/packed/survey.h"

/* Gives `track` the cheapest constant within its tolerance, or else the nearest. Returns its greatest error.
 */
double rtk_choose_constant(const rtk_clip_plan *plan, const rtk_survey *survey, rtk_track_plan *track);

/* `q` scaled until its largest component is `size`, and rounded to whole numbers. */
rtk_dquat rtk_round_direction(rtk_dquat q, double size);

#endif
