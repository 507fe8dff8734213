#include "encode/packed/own_limits.h"

#include "encode/packed/half_turns.h"

/* A limit of zero allows only the exact value. This stands in for it, and floats can square its inverse. */
#define LEAST_LIMIT 1e-18

static double inverse_of(double limit) {
    return 1 / (limit > LEAST_LIMIT ? limit : LEAST_LIMIT);
}

static rtk_constraint *add_constraint(rtk_goal *goal) {
    rtk_constraint *constraint = &goal->constraints[goal->constraint_count++];
    *constraint = (rtk_constraint){0};
    return constraint;
}

void rtk_limit_angle(rtk_goal *goal, const double angles[RTK_LANES]) {
    rtk_constraint *constraint = add_constraint(goal);
    for (int c = 0; c < (int)goal->channel_count; c++) {
        RTK_EACH_LANE(l) {
            rtk_dvec3 turn =
                rtk_turn_of_channel(rtk_lane_quaternion(&goal->exact, l), c, goal->channel_count == 3);
            turn = rtk_dvec3_scale(turn, inverse_of(angles[l]));
            constraint->slopes[c][0][l] = (float)turn.x;
            constraint->slopes[c][1][l] = (float)turn.y;
            constraint->slopes[c][2][l] = (float)turn.z;
        }
    }
}

void rtk_limit_length(rtk_goal *goal, double share) {
    rtk_constraint *constraint = add_constraint(goal);
    for (int c = 0; c < 4; c++) {
        RTK_EACH_LANE(l) {
            constraint->slopes[c][0][l] = (float)(goal->exact.channels[c][l] * inverse_of(share));
        }
    }
}

/* Only a track with half turns gets here. Shorter channels turn further, so their length takes its share of
 * each angle. */
static void limit_rotation(rtk_key_batch *batch) {
    const rtk_motion *motion = batch->plan->motion;
    const rtk_track_plan *track = batch->track;
    const double length_share = 0.02;
    double angles[RTK_LANES];
    for (int l = 0; l < RTK_LANES; l++) {
        rtk_dquat key = rtk_guarded_key(motion, rtk_source_of(motion, track), batch->keys[l],
                                        track->tolerance, &angles[l]);
        rtk_set_lane(&batch->goal.exact, l, key);
        angles[l] *= 1 - length_share;
    }
    rtk_limit_angle(&batch->goal, angles);
    rtk_limit_length(&batch->goal, length_share);
}

static void limit_vector(rtk_key_batch *batch, rtk_lane_mask strict) {
    const rtk_track_plan *track = batch->track;
    rtk_goal *goal = &batch->goal;
    goal->exact = (rtk_lane_values){0};
    rtk_load_lanes(rtk_source_of(batch->plan->motion, track), 3, batch->keys, &goal->exact);
    rtk_constraint *constraint = add_constraint(goal);
    for (int l = 0; l < RTK_LANES; l++) {
        double limit = track->compensates && !(strict >> l & 1) ? track->most_correction : track->tolerance;
        if (track->property == RTK_SCALE) {
            rtk_dvec3 scale = rtk_lane_vector(&goal->exact, l);
            double size = fmax(fabs(scale.x), fmax(fabs(scale.y), fabs(scale.z)));
            limit = fmin(limit, size * batch->plan->nodes[track->node].scale_share);
        }
        for (int c = 0; c < 3; c++) {
            constraint->slopes[c][c][l] = (float)inverse_of(limit);
        }
    }
}

void rtk_set_own_limits(rtk_key_batch *batch, rtk_lane_mask strict) {
    if (batch->track->property == RTK_ROTATION) {
        limit_rotation(batch);
    } else {
        limit_vector(batch, strict);
    }
}
