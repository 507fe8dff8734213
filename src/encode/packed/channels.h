/* A chart turns a track's values into channels. For a rotation it is q = centre * channels. */
#ifndef RTK_ENCODE_PACKED_CHANNELS_H
#define RTK_ENCODE_PACKED_CHANNELS_H

#include "encode/packed/plan.h"
#include "runtime/packed/rotation.h"

/* Gives each moving track its form, centre and steps. */
bool rtk_choose_charts(rtk_context *context, rtk_clip_plan *plan);

/* Sines are blended as channels, which with three of them is not quite the blend of unit quaternions. Counts
 * the intervals from `first_key` on where that shows. */
uint32_t rtk_count_uneven_blends(const rtk_clip_plan *plan, const rtk_track_plan *track, uint32_t first_key,
                                 uint32_t interval_count);

static inline rtk_dquat rtk_centre_of(const rtk_track_plan *track) {
    const int8_t *whole = track->centre;
    return rtk_dquat_normalize((rtk_dquat){whole[0], whole[1], whole[2], whole[3]});
}

/* The multiple of a unit quaternion whose fourth channel follows from the other three. */
static inline rtk_dquat rtk_on_chart(rtk_dquat q) {
    double across = q.x * q.x + q.y * q.y + q.z * q.z;
    return rtk_dquat_scale(q, 2 / (q.w + sqrt(q.w * q.w + 4 * RTK_FOURTH_FALL * across)));
}

/* What the sampler makes of the track's channels. */
static inline void rtk_decode_rotation(const rtk_track_plan *track, const float channels[4], float unit[4]) {
    float fourth =
        track->channel_count == 3 ? rtk_packed_fourth(channels[0], channels[1], channels[2]) : channels[3];
    rtk_packed_rotation(track->centre, (float[4]){channels[0], channels[1], channels[2], fourth}, unit);
}

#endif
