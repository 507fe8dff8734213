#include "encode/packed/compensation.h"

#include "encode/packed/channels.h"

static const rtk_placement world = {{0, 0, 0, 1}, {0, 0, 0}, {1, 1, 1}};

static const rtk_placement *decoded_parent(const rtk_key_batch *batch, uint32_t node, uint32_t lane) {
    int32_t parent = batch->plan->motion->parents[node];
    return parent < 0 ? &world : &batch->nodes[parent].decoded[lane];
}

void rtk_place(rtk_key_batch *batch, uint32_t node, uint32_t lane) {
    const rtk_transform *local = &batch->nodes[node].local[lane];
    batch->nodes[node].decoded[lane] = rtk_placement_child(decoded_parent(batch, node, lane), local->rotation,
                                                           local->translation, local->scale);
}

/* A node that compensates has no rotation until its turn comes, so it gets the exact one. */
static void place_exactly(rtk_key_batch *batch, uint32_t node, uint32_t lane) {
    const rtk_placement *parent = decoded_parent(batch, node, lane);
    rtk_key_batch_node *own = &batch->nodes[node];
    own->decoded[lane] = (rtk_placement){
        own->source[lane].rotation, rtk_placement_point(parent, rtk_dvec3_load(own->local[lane].translation)),
        rtk_dvec3_mul(parent->scale, rtk_dvec3_load(own->local[lane].scale))};
}

static void place_dependant(rtk_key_batch *batch, uint32_t dependant, uint32_t lane) {
    if (batch->plan->nodes[dependant].compensates) {
        place_exactly(batch, dependant, lane);
    } else {
        rtk_place(batch, dependant, lane);
    }
}

/* The view of one lane from the compensating node: its origin and its chart's axes, in world space. */
typedef struct viewpoint {
    rtk_affine chart;
    rtk_goal_point *next_point;
    uint32_t lane;
    double angle_left;
} viewpoint;

static void add_point(viewpoint *view, rtk_dvec3 source, rtk_dvec3 decoded, double limit) {
    rtk_dvec3 error = rtk_dvec3_scale(rtk_dvec3_sub(decoded, source), 1 / limit);
    rtk_dvec3 arm = rtk_dvec3_scale(rtk_dvec3_sub(decoded, view->chart.origin), 1 / limit);
    for (int c = 0; c < 3; c++) {
        view->next_point->error[c][view->lane] = (float)rtk_dvec3_dot(error, view->chart.axes[c]);
        view->next_point->arm[c][view->lane] = (float)rtk_dvec3_dot(arm, view->chart.axes[c]);
    }
    view->next_point++;
}

static void add_shell(const rtk_key_batch *batch, uint32_t node, viewpoint *view) {
    const rtk_node_plan *plan = &batch->plan->nodes[node];
    const rtk_placement *source = &batch->nodes[node].source[view->lane];
    const rtk_placement *decoded = &batch->nodes[node].decoded[view->lane];
    double shell = batch->plan->job->bounds[node].shell;
    rtk_affine from =
        rtk_affine_from_trs(source->position, source->rotation, (rtk_dvec3){shell, shell, shell});
    rtk_affine to =
        rtk_affine_from_trs(decoded->position, decoded->rotation, (rtk_dvec3){shell, shell, shell});
    for (int axis = 0; axis < 3; axis++) {
        add_point(view, rtk_dvec3_add(from.origin, from.axes[axis]), rtk_dvec3_add(to.origin, to.axes[axis]),
                  plan->precision);
    }
    double angle_left =
        plan->max_angle - rtk_angle_above(rtk_chord_squared(source->rotation, decoded->rotation));
    view->angle_left = angle_left < view->angle_left ? angle_left : view->angle_left;
}

static void add_dependants(rtk_key_batch *batch, uint32_t node, viewpoint *view) {
    const rtk_node_plan *plans = batch->plan->nodes;
    for (uint32_t dependant = plans[node].first_dependant; dependant != RTK_NO_NODE;
         dependant = plans[dependant].next_dependant) {
        place_dependant(batch, dependant, view->lane);
        if (plans[dependant].compensates) {
            add_point(view, batch->nodes[dependant].source[view->lane].position,
                      batch->nodes[dependant].decoded[view->lane].position, plans[dependant].origin_limit);
        } else {
            add_shell(batch, dependant, view);
        }
    }
}

void rtk_set_compensating_goal(rtk_key_batch *batch) {
    const rtk_track_plan *track = batch->track;
    uint32_t node = track->node;
    const rtk_channel *source = rtk_source_of(batch->plan->motion, track);
    rtk_dquat centre = rtk_centre_of(track);
    for (uint32_t l = 0; l < batch->key_count; l++) {
        place_exactly(batch, node, l);
        const rtk_placement *own = &batch->nodes[node].decoded[l];
        rtk_dquat parent = decoded_parent(batch, node, l)->rotation;
        rtk_dquat local = rtk_dquat_align(rtk_dquat_mul(rtk_dquat_conjugate(parent), own->rotation),
                                          rtk_dquat_load(rtk_channel_key(source, batch->keys[l])));
        rtk_dquat exact = rtk_dquat_mul(rtk_dquat_conjugate(centre), local);
        if (track->channel_count == 3) {
            exact = rtk_on_chart(rtk_dquat_normalize(exact));
        }
        viewpoint view = {rtk_affine_from_trs(own->position, rtk_dquat_mul(parent, centre), world.scale),
                          batch->goal.points, l, INFINITY};
        add_shell(batch, node, &view);
        add_dependants(batch, node, &view);
        rtk_goal_set_lane(&batch->goal, l, exact, view.angle_left);
        batch->goal.point_count = (size_t)(view.next_point - batch->goal.points);
    }
    rtk_goal_take_aim(&batch->goal, batch->plan->tuning.aim_share);
}

static bool keeps_bound(const rtk_key_batch *batch, uint32_t node, uint32_t lane) {
    const rtk_node_plan *plan = &batch->plan->nodes[node];
    const rtk_placement *source = &batch->nodes[node].source[lane];
    const rtk_placement *decoded = &batch->nodes[node].decoded[lane];
    return rtk_placement_error_squared(source, decoded, batch->plan->job->bounds[node].shell) <=
               plan->precision * plan->precision &&
           rtk_angle_above(rtk_chord_squared(source->rotation, decoded->rotation)) <= plan->max_angle;
}

static bool keeps_origin(const rtk_key_batch *batch, uint32_t node, uint32_t lane) {
    rtk_dvec3 error =
        rtk_dvec3_sub(batch->nodes[node].decoded[lane].position, batch->nodes[node].source[lane].position);
    double limit = batch->plan->nodes[node].origin_limit;
    return rtk_dvec3_dot(error, error) <= limit * limit;
}

bool rtk_place_compensated(rtk_key_batch *batch, uint32_t node, uint32_t lane) {
    const rtk_node_plan *plans = batch->plan->nodes;
    rtk_place(batch, node, lane);
    bool holds = keeps_bound(batch, node, lane);
    for (uint32_t dependant = plans[node].first_dependant; dependant != RTK_NO_NODE;
         dependant = plans[dependant].next_dependant) {
        place_dependant(batch, dependant, lane);
        holds &= plans[dependant].compensates ? keeps_origin(batch, dependant, lane)
                                              : keeps_bound(batch, dependant, lane);
    }
    return holds;
}
