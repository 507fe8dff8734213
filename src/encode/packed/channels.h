/* Between a moving track's values and the channels that are stored. */
#ifndef RTK_ENCODE_PACKED_CHANNELS_H
#define RTK_ENCODE_PACKED_CHANNELS_H

#include "encode/packed/plan.h"
#include "runtime/packed/rotation.h"

/* Gives a moving track its channel count, and a rotation its final form and its centre. */
void rtk_choose_channels(const rtk_clip_plan *plan, rtk_track_plan *track);

/* The DST blends channels, which with three of them is not quite the blend of unit quaternions. Whether that
 * shows in no interval of the segment. */
bool rtk_blends_evenly(const rtk_clip_plan *plan, const rtk_track_plan *track, uint32_t segment);

static inline rtk_dquat rtk_centre_of(const rtk_track_plan *track) {
    const int8_t *whole = track->centre;
    return rtk_dquat_normalize((rtk_dquat){whole[0], whole[1], whole[2], whole[3]});
}

/* The multiple of a unit quaternion whose fourth channel follows from the other three. */
static inline rtk_dquat rtk_on_paraboloid(rtk_dquat q) {
    double across = q.x * q.x + q.y * q.y + q.z * q.z;
    return rtk_dquat_scale(q, 2 / (q.w + sqrt(q.w * q.w + 4 * RTK_FOURTH_FALL * across)));
}

#endif
