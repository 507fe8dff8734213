/* Hierarchical error compensation. A track is fitted against its decoded ancestors, not their source, so
 * their errors do not add up along a chain: as in any closed-loop predictive coder, each stage sees what the
 * decoder will. Its constraints are the real ones: the shell points that it moves, and the origins of the
 * next nodes that compensate. */
#include "encode/packed/compensation.h"

#include "encode/packed/channels.h"
#include "encode/packed/own_limits.h"

/* Bars a change of sign, or of length that would spoil the linear model. */
#define MOST_LENGTH_CHANGE 0.04

static const rtk_lane_placements *decoded_parent(const rtk_key_batch *batch, uint32_t node) {
    int32_t parent = batch->plan->motion->parents[node];
    return parent < 0 ? rtk_world_lanes() : &batch->nodes[parent].decoded;
}

void rtk_place(rtk_key_batch *batch, uint32_t node) {
    rtk_place_lanes(decoded_parent(batch, node), &batch->nodes[node].local, &batch->nodes[node].decoded);
}

typedef struct lane_vectors {
    float x[RTK_LANES], y[RTK_LANES], z[RTK_LANES];
} lane_vectors;

static void set_vector(lane_vectors *vectors, int l, rtk_dvec3 value) {
    vectors->x[l] = (float)value.x;
    vectors->y[l] = (float)value.y;
    vectors->z[l] = (float)value.z;
}

/* How the track's channels move a point in world space: by a turn about the node's origin, or by a shift. */
typedef struct influence {
    rtk_goal *goal;
    const rtk_lane_placements *pivot; /* NULL for shifts */
    lane_vectors of_channel[4];
} influence;

/* A point where the track is exact: how far off it is, and where it is from the pivot. */
typedef struct point {
    lane_vectors error, arm;
} point;

static void constrain_point(const influence *moves, const point *at, float unit,
                            rtk_constraint *restrict constraint) {
    RTK_EACH_LANE(l) {
        constraint->offset[0][l] = at->error.x[l] * unit;
        constraint->offset[1][l] = at->error.y[l] * unit;
        constraint->offset[2][l] = at->error.z[l] * unit;
    }
    for (uint32_t c = 0; c < moves->goal->channel_count; c++) {
        const lane_vectors *by = &moves->of_channel[c];
        float(*slope)[RTK_LANES] = constraint->slopes[c];
        if (moves->pivot) {
            RTK_EACH_LANE(l) {
                slope[0][l] = (by->y[l] * at->arm.z[l] - by->z[l] * at->arm.y[l]) * unit;
                slope[1][l] = (by->z[l] * at->arm.x[l] - by->x[l] * at->arm.z[l]) * unit;
                slope[2][l] = (by->x[l] * at->arm.y[l] - by->y[l] * at->arm.x[l]) * unit;
            }
        } else {
            RTK_EACH_LANE(l) {
                slope[0][l] = by->x[l] * unit;
                slope[1][l] = by->y[l] * unit;
                slope[2][l] = by->z[l] * unit;
            }
        }
    }
}

/* Keeps a node's three shell points within `limit`, or with a shell of 0 its origin. */
RTK_VECTORISED static void constrain_node(const influence *moves, const rtk_key_batch_node *node,
                                          double shell, double limit) {
    const rtk_lane_placements *pivot = moves->pivot ? moves->pivot : &node->decoded;
    const rtk_dvec3 size = {shell, shell, shell};
    point points[3];
    RTK_EACH_LANE(l) {
        rtk_placement source = rtk_lane_placement(&node->source, l);
        rtk_placement decoded = rtk_lane_placement(&node->decoded, l);
        rtk_affine from = rtk_affine_from_trs(source.position, source.rotation, size);
        rtk_affine to = rtk_affine_from_trs(decoded.position, decoded.rotation, size);
        rtk_dvec3 shift = rtk_dvec3_sub(to.origin, from.origin);
        rtk_dvec3 arm = rtk_dvec3_sub(to.origin, rtk_lane_placement(pivot, l).position);
        RTK_UNROLLED
        for (int axis = 0; axis < 3; axis++) {
            set_vector(&points[axis].error, l,
                       rtk_dvec3_add(shift, rtk_dvec3_sub(to.axes[axis], from.axes[axis])));
            set_vector(&points[axis].arm, l, rtk_dvec3_add(arm, to.axes[axis]));
        }
    }
    rtk_goal *goal = moves->goal;
    for (int i = 0; i < (shell > 0 ? 3 : 1); i++) {
        constrain_point(moves, &points[i], (float)(1 / fmax(limit, 1e-30)),
                        &goal->constraints[goal->constraint_count++]);
    }
}

/* The channels that give the node its source's world rotation, and the turns that a change of them makes. */
static void find_exact_channels(const rtk_key_batch *batch, bool has_three, rtk_lane_values *restrict exact,
                                lane_vectors *restrict turns) {
    const rtk_key_batch_node *own = &batch->nodes[batch->track->node];
    const rtk_lane_placements *parent = decoded_parent(batch, batch->track->node);
    rtk_dquat centre = rtk_centre_of(batch->track);
    int count = has_three ? 3 : 4;
    RTK_EACH_LANE(l) {
        rtk_dquat frame = rtk_dquat_mul(rtk_lane_placement(parent, l).rotation, centre);
        rtk_dquat channels =
            rtk_dquat_mul(rtk_dquat_conjugate(frame), rtk_lane_placement(&own->source, l).rotation);
        /* A constant above may be the rest pose's negative, which must not change this track's sign. */
        rtk_dquat uncompensated =
            rtk_dquat_mul(rtk_dquat_conjugate(centre), rtk_lane_quaternion(&own->local.rotation, l));
        channels = rtk_dquat_scale(channels, copysign(1, rtk_dquat_dot(channels, uncompensated)));
        channels = has_three ? rtk_on_paraboloid(channels) : channels;
        rtk_set_lane(exact, l, channels);
        rtk_affine axes = rtk_affine_from_trs((rtk_dvec3){0, 0, 0}, frame, (rtk_dvec3){1, 1, 1});
        RTK_UNROLLED
        for (int c = 0; c < count; c++) {
            set_vector(&turns[c], l,
                       rtk_affine_direction(&axes, rtk_turn_of_channel(channels, c, has_three)));
        }
    }
}

RTK_VECTORISED static void find_turns(const rtk_key_batch *batch, rtk_lane_values *restrict exact,
                                      lane_vectors *restrict turns) {
    if (batch->track->channel_count == 3) {
        find_exact_channels(batch, true, exact, turns);
    } else {
        find_exact_channels(batch, false, exact, turns);
    }
}

/* Whether the shell points keep the angle within its limit anyway. Any turn moves one of them against another
 * by more than its arc at the shell, and that can be at most twice the precision; the 4 leaves room to spare.
 */
static bool shell_limits_angle(const rtk_clip_plan *plan, uint32_t node) {
    return 4 * plan->nodes[node].precision < plan->nodes[node].max_angle * plan->job->bounds[node].shell;
}

/* Lowers `angles` to what a placed node has left of its max angle. */
static void narrow_angles(const rtk_key_batch *batch, uint32_t node, double angles[RTK_LANES]) {
    rtk_lane_errors errors;
    rtk_compare_lanes(&batch->nodes[node].source, &batch->nodes[node].decoded, 0, &errors);
    for (int l = 0; l < RTK_LANES; l++) {
        angles[l] = fmin(angles[l], batch->plan->nodes[node].max_angle - rtk_angle_above(errors.chord[l]));
    }
}

void rtk_set_compensating_rotation_goal(rtk_key_batch *batch) {
    const rtk_clip_plan *plan = batch->plan;
    uint32_t node = batch->track->node;
    rtk_key_batch_node *own = &batch->nodes[node];
    influence moves;
    moves.goal = &batch->goal;
    moves.pivot = &own->decoded;
    find_turns(batch, &batch->goal.exact, moves.of_channel);
    rtk_place(batch, node);
    memcpy(own->decoded.rotation, own->source.rotation, sizeof own->decoded.rotation);
    constrain_node(&moves, own, plan->job->bounds[node].shell, plan->nodes[node].precision);
    double angles[RTK_LANES];
    RTK_EACH_LANE(l) {
        angles[l] = plan->nodes[node].max_angle;
    }
    bool needs_angles = !shell_limits_angle(plan, node);
    for (uint32_t below = plan->nodes[node].first_dependant; below != RTK_NO_NODE;
         below = plan->nodes[below].next_dependant) {
        bool is_origin = rtk_rotation_compensates(&plan->nodes[below]);
        rtk_place(batch, below);
        constrain_node(&moves, &batch->nodes[below], is_origin ? 0 : plan->job->bounds[below].shell,
                       plan->nodes[below].dependant_limit);
        if (!is_origin && !shell_limits_angle(plan, below)) {
            narrow_angles(batch, below, angles);
            needs_angles = true;
        }
    }
    if (needs_angles) {
        rtk_limit_angle(&batch->goal, angles);
    }
    if (batch->track->channel_count == 4) {
        rtk_limit_length(&batch->goal, MOST_LENGTH_CHANGE);
    }
    rtk_goal_take_aim(&batch->goal, plan->tuning.aim_share, own->held);
}

/* A translation that holds must stay still under a moving parent, so there it does not compensate. */
void rtk_set_compensating_translation_goal(rtk_key_batch *batch) {
    const rtk_clip_plan *plan = batch->plan;
    uint32_t node = batch->track->node;
    const rtk_node_plan *own = &plan->nodes[node];
    rtk_lane_mask held = rtk_find_held_lanes(batch, batch->track, batch->goal.lanes);
    rtk_set_own_limits(batch, held);
    influence moves = {.goal = &batch->goal};
    for (int l = 0; l < RTK_LANES; l++) {
        rtk_placement parent = rtk_lane_placement(decoded_parent(batch, node), l);
        rtk_affine frame = rtk_affine_from_trs(parent.position, parent.rotation, parent.scale);
        for (int c = 0; c < 3; c++) {
            set_vector(&moves.of_channel[c], l, frame.axes[c]);
        }
    }
    if (rtk_rotation_compensates(own)) {
        constrain_node(&moves, &batch->nodes[node], 0, own->tracks[RTK_ROTATION].origin_limit);
    } else {
        constrain_node(&moves, &batch->nodes[node], plan->job->bounds[node].shell, own->precision);
    }
    rtk_goal_take_aim(&batch->goal, plan->tuning.aim_share, held);
}

RTK_VECTORISED static rtk_lane_mask lanes_past(const rtk_lane_errors *errors, double limit,
                                               double max_angle) {
    double chord = max_angle / rtk_angle_above(1);
    rtk_lane_mask broken = 0;
    RTK_EACH_LANE(l) {
        bool is_past = (errors->distance[l] > limit * limit) | (errors->chord[l] > chord * chord);
        broken |= rtk_lane_bit(l) & (0U - is_past);
    }
    return broken;
}

static rtk_lane_mask place_within(rtk_key_batch *batch, uint32_t node, bool is_origin, double limit) {
    rtk_place(batch, node);
    rtk_lane_errors errors;
    rtk_compare_lanes(&batch->nodes[node].source, &batch->nodes[node].decoded,
                      is_origin ? 0 : batch->plan->job->bounds[node].shell, &errors);
    return lanes_past(&errors, limit, is_origin ? INFINITY : batch->plan->nodes[node].max_angle);
}

rtk_lane_mask rtk_place_compensated(rtk_key_batch *batch) {
    const rtk_node_plan *plans = batch->plan->nodes;
    uint32_t node = batch->track->node;
    rtk_lane_mask broken = place_within(batch, node, false, plans[node].precision);
    for (uint32_t below = plans[node].first_dependant; below != RTK_NO_NODE;
         below = plans[below].next_dependant) {
        broken |=
            place_within(batch, below, rtk_rotation_compensates(&plans[below]), plans[below].dependant_limit);
    }
    return broken & batch->goal.lanes;
}
