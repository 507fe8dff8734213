/* Constraints on a track's own value, as against those on the points that it moves. */
#ifndef RTK_ENCODE_PACKED_OWN_LIMITS_H
#define RTK_ENCODE_PACKED_OWN_LIMITS_H

#include "encode/packed/batch.h"
#include "runtime/packed/rotation.h"

enum {
    RTK_MOST_OWN_LIMITS = 2
};

/* Makes the source the goal's `exact`, and keeps the track within its tolerance of it in the `strict` lanes,
 * and within its most correction in the others. */
void rtk_set_own_limits(rtk_key_batch *batch, rtk_lane_mask strict);

/* Keeps a rotation within `angles` of the goal's `exact`. */
void rtk_limit_angle(rtk_goal *goal, const double angles[RTK_LANES]);

/* Four channels can change their length without turning. Keeps that within `share` of it. */
void rtk_limit_length(rtk_goal *goal, double share);

/* The small turn, in the centre's axes, for each unit that channel `c` moves from `exact`: twice the vector
 * part of that move over `exact`. */
static inline rtk_dvec3 rtk_turn_of_channel(rtk_dquat exact, int c, bool has_three) {
    rtk_dquat move = {c == 0, c == 1, c == 2, c == 3};
    move.w -= has_three ? 2 * RTK_FOURTH_FALL * (c == 0 ? exact.x : c == 1 ? exact.y : exact.z) : 0;
    rtk_dquat turn = rtk_dquat_mul(move, rtk_dquat_conjugate(exact));
    return rtk_dvec3_scale((rtk_dvec3){turn.x, turn.y, turn.z}, 2 / rtk_dquat_dot(exact, exact));
}

#endif
