/* Shares the error bound among the tracks on each path from a root to a leaf.
 *
 * From the leaves up, tracks that barely move become constants, and the error of that is set aside. From the
 * roots down, the other tracks take what is left. Every share is a worst case, an error times the longest
 * lever it can act on, so each track can meet its limits whatever the tracks before it did. */
#include "encode/packed/budget.h"

#include "encode/packed/constant.h"

#include <float.h>

/* The part of a bound that is used. The rest allows for the rounding of the decoded floats. */
#define MARGIN 0.996
/* Keeps the linear model of the error true, and neighbouring keys in one hemisphere. In radians. */
#define LARGEST_ANGLE 0.1
#define LARGEST_SCALE_SHARE 0.01
/* Of its share, what a track that compensates adds to the limit of the origins below it. */
#define ORIGIN_LIMIT_GROWTH 0.3
/* Floats through a chain of matrices, or six printed digits, move a value by less than this of its size. */
#define ROUNDING 1e-5

/* The share of the bound that the constants on a path may take, with the one in question. */
#define SHARE_FOR_MOTION 0.3 /* more would cost the moving tracks more bytes than the constant saves */
#define SHARE_FOR_ROUNDED_VECTORS 0.6
#define SHARE_FOR_ROUNDED_ROTATIONS 0.9 /* a shaking rotation shows most */

typedef struct allowance {
    double distance, angle;
} allowance;

typedef struct node_budget {
    const rtk_survey *surveys;
    double parent_scale; /* the largest world scale that its translation is subject to */
    /* To the farthest point that its rotation's error moves before another rotation takes that back. */
    double reach;
    double unscaled_reach;          /* to its subtree's farthest origin */
    allowance whole;                /* the tightest bound in its subtree */
    allowance left;                 /* that, less what is set aside so far, from the leaves up */
    allowance room[RTK_PROPERTIES]; /* what each track and those before it may be off by together */
    allowance spent;                /* the most that they can be, so far, from the roots down */
    double weights[RTK_PROPERTIES];
    double weight_below; /* the heaviest path's, from its next unplanned track down */
    bool is_in_motion;   /* it or an ancestor moves by more than the bound */
    bool has_children;
} node_budget;

/* How far a unit of error in this property can move a shell point. */
static double lever_of(const node_budget *budget, rtk_property property) {
    if (property == RTK_ROTATION) {
        return budget->reach;
    }
    return budget->parent_scale * (property == RTK_SCALE ? budget->unscaled_reach : 1);
}

/* The error, in the track's own units, that uses up `allowed`. */
static double tolerance_of(const rtk_node_plan *own, const node_budget *budget, rtk_property property,
                           allowance allowed) {
    double distance = fmax(allowed.distance, 0);
    double lever = lever_of(budget, property);
    double tolerance = lever > 0 ? distance / lever : property == RTK_TRANSLATION ? distance : DBL_MAX;
    if (property == RTK_SCALE) {
        return fmin(tolerance, own->scale_share * budget->surveys[RTK_SCALE].largest);
    }
    return property == RTK_ROTATION ? fmin(tolerance, fmax(allowed.angle, 0)) : tolerance;
}

static void add_error(allowance *sum, const node_budget *budget, rtk_property property, double error) {
    sum->distance += error * lever_of(budget, property);
    sum->angle += property == RTK_ROTATION ? error : 0;
}

/* The fewest bits in all come of shares in proportion to the bits that halving each error costs. Against a
 * moving track, which weighs 1, a constant has one number to pay for: so its weight is about 1 in a clip of
 * one key, and falls as one over the number of keys. The 0.2 keeps a long clip's constants from needing
 * floats. The numbers were tuned on public clips, and halving one changes the bytes by about 0.1%.
 */
static double weight_of_constant(const rtk_motion *motion) {
    return 0.2 + 12 / (motion->key_count + 14.0);
}

static void start_node(rtk_clip_plan *plan, node_budget *budgets, uint32_t node) {
    const rtk_bound *bound = &plan->job->bounds[node];
    rtk_node_plan *own = &plan->nodes[node];
    node_budget *budget = &budgets[node];
    own->precision = bound->precision * MARGIN;
    own->max_angle = bound->max_angle > 0 ? fmin(bound->max_angle * MARGIN, LARGEST_ANGLE) : LARGEST_ANGLE;
    own->scale_share = fmax(fmin(own->precision / bound->shell, LARGEST_SCALE_SHARE), 4 * FLT_EPSILON);
    own->first_dependant = RTK_NO_NODE;
    budget->parent_scale = 1;
    if (plan->motion->parents[node] >= 0) {
        node_budget *parent = &budgets[plan->motion->parents[node]];
        parent->has_children = true;
        budget->parent_scale = parent->parent_scale * parent->surveys[RTK_SCALE].largest;
        budget->is_in_motion = parent->is_in_motion;
    }
    budget->reach = bound->shell;
    budget->left = budget->whole = (allowance){own->precision, own->max_angle};
    budget->is_in_motion |= budget->surveys[RTK_ROTATION].spread * bound->shell > own->precision ||
                            (plan->job->has_trs &&
                             budget->surveys[RTK_TRANSLATION].spread * budget->parent_scale > own->precision);
}

/* The error up to which a track becomes a constant: half of what is left of the constants' share, so that
 * there is always some for a smaller error further up. */
static double constant_tolerance(const rtk_node_plan *own, const node_budget *budget, rtk_property property,
                                 double error) {
    double share = budget->is_in_motion || budget->weight_below >= 1 ? SHARE_FOR_MOTION : 1;
    if (error <= ROUNDING * budget->surveys[property].largest) {
        share =
            fmax(share, property == RTK_ROTATION ? SHARE_FOR_ROUNDED_ROTATIONS : SHARE_FOR_ROUNDED_VECTORS);
    }
    allowance left = {budget->left.distance - (1 - share) * budget->whole.distance,
                      budget->left.angle - (1 - share) * budget->whole.angle};
    return tolerance_of(own, budget, property, left) / 2;
}

static void classify_track(const rtk_motion *motion, rtk_node_plan *own, node_budget *budget,
                           rtk_track_plan *track) {
    rtk_property property = track->property;
    const rtk_survey *survey = &budget->surveys[property];
    double from_rest = survey->spread + survey->rest_distance;
    budget->room[property] = budget->left;
    if (from_rest <= constant_tolerance(own, budget, property, from_rest) * weight_of_constant(motion)) {
        track->tolerance = from_rest;
    } else if (survey->spread <= constant_tolerance(own, budget, property, survey->spread)) {
        track->tolerance = survey->spread;
        budget->weights[property] = property == RTK_ROTATION ? weight_of_constant(motion) : 0;
    } else {
        track->form = RTK_FORM_MOVING_ROTATION_3 + property;
        track->largest = survey->largest;
        track->has_half_turns = survey->has_half_turns;
        track->compensates = property == RTK_ROTATION && !survey->has_half_turns;
        budget->weights[property] =
            property != RTK_SCALE || lever_of(budget, property) > 0; /* a leaf's moves no point */
    }
    add_error(&budget->left, budget, property, -track->tolerance);
    budget->weight_below += budget->weights[property];
}

static allowance tighter(allowance a, allowance b) {
    return (allowance){fmin(a.distance, b.distance), fmin(a.angle, b.angle)};
}

/* The node's children have done this before it. */
static void classify_node(rtk_clip_plan *plan, node_budget *budgets, uint32_t node) {
    rtk_node_plan *own = &plan->nodes[node];
    node_budget *budget = &budgets[node];
    classify_track(plan->motion, own, budget, &own->tracks[RTK_ROTATION]);
    if (plan->job->has_trs) {
        classify_track(plan->motion, own, budget, &own->tracks[RTK_SCALE]);
        classify_track(plan->motion, own, budget, &own->tracks[RTK_TRANSLATION]);
    }
    if (plan->motion->parents[node] < 0) {
        return;
    }
    node_budget *parent = &budgets[plan->motion->parents[node]];
    const rtk_survey *translation = &budget->surveys[RTK_TRANSLATION];
    const double *centre = translation->centre;
    double offset = rtk_dvec3_length((rtk_dvec3){centre[0], centre[1], centre[2]}) + translation->spread;
    parent->reach = fmax(parent->reach,
                         offset * budget->parent_scale + (rtk_rotation_compensates(own) ? 0 : budget->reach));
    parent->unscaled_reach =
        fmax(parent->unscaled_reach, offset + budget->surveys[RTK_SCALE].largest * budget->unscaled_reach);
    parent->whole = tighter(parent->whole, budget->whole);
    parent->left = tighter(parent->left, budget->left);
    parent->weight_below = fmax(parent->weight_below, budget->weight_below);
}

/* Compensation takes back most of an origin's error, so errors along a path do not add up: the first origins
 * get most of the bound, and those below only a little more. The rest is for shell points and constants. */
static void fund_compensating_rotation(const rtk_tuning *tuning, node_budget *budget, double share) {
    allowance room = budget->room[RTK_ROTATION];
    double spent = fmax(budget->spent.distance, tuning->root_share * room.distance);
    budget->spent =
        (allowance){spent + ORIGIN_LIMIT_GROWTH * share * fmax(room.distance - spent, 0), share * room.angle};
}

static void fund_track(const rtk_clip_plan *plan, rtk_node_plan *own, node_budget *budget,
                       rtk_track_plan *track) {
    rtk_property property = track->property;
    double weight = budget->weights[property];
    budget->weight_below = fmax(budget->weight_below - weight, 0);
    double share = weight > 0 ? weight / (weight + budget->weight_below) : 0;
    track->origin_limit = budget->spent.distance;
    if (property == RTK_ROTATION && track->compensates) {
        fund_compensating_rotation(&plan->tuning, budget, share);
        return;
    }
    allowance room = budget->room[property];
    allowance taken = budget->spent;
    add_error(&taken, budget, property, track->tolerance);
    allowance allowed = {share * (room.distance - taken.distance), share * (room.angle - taken.angle)};
    if (property == RTK_TRANSLATION && rtk_is_moving(track)) {
        allowed.distance =
            fmax(allowed.distance, plan->tuning.translation_share * room.distance - taken.distance);
        track->most_correction = tolerance_of(own, budget, property, (allowance){2 * room.distance, 0});
    }
    if (rtk_is_moving(track) || property == RTK_ROTATION) { /* a constant vector needs no rounding */
        track->tolerance += tolerance_of(own, budget, property, allowed);
    }
    double error = rtk_is_moving(track) ? track->tolerance
                                        : rtk_choose_constant(plan, &budget->surveys[property], track);
    add_error(&budget->spent, budget, property, error);
}

/* A translation compensates only where its goal is simple: the origin of a node whose rotation carries on
 * from there, or the shell of a leaf. */
static void fund_node(rtk_clip_plan *plan, node_budget *budgets, uint32_t node) {
    rtk_node_plan *own = &plan->nodes[node];
    node_budget *budget = &budgets[node];
    int32_t parent = plan->motion->parents[node];
    own->compensator = RTK_NO_NODE;
    if (parent >= 0) {
        const rtk_node_plan *above = &plan->nodes[parent];
        own->compensator = rtk_rotation_compensates(above) ? (uint32_t)parent : above->compensator;
        budget->spent = budgets[parent].spent;
    }
    rtk_track_plan *translation = &own->tracks[RTK_TRANSLATION];
    rtk_track_plan *rotation = &own->tracks[RTK_ROTATION];
    translation->compensates = rtk_is_moving(translation) && own->compensator != RTK_NO_NODE &&
                               (rotation->compensates || !budget->has_children);
    if (plan->job->has_trs) {
        fund_track(plan, own, budget, translation);
        fund_track(plan, own, budget, &own->tracks[RTK_SCALE]);
    }
    fund_track(plan, own, budget, rotation);
    own->dependant_limit = (rotation->compensates ? rotation->origin_limit : own->precision) -
                           (translation->compensates ? translation->tolerance * budget->parent_scale : 0);
}

bool rtk_share_bound(rtk_context *context, rtk_clip_plan *plan, const rtk_node_survey *surveys) {
    uint32_t node_count = plan->motion->node_count;
    node_budget *budgets = rtk_arena_allocate(context, &plan->arena, node_count, sizeof *budgets);
    if (!budgets) {
        return false;
    }
    for (uint32_t node = 0; node < node_count; node++) {
        budgets[node].surveys = surveys[node].of;
        start_node(plan, budgets, node);
    }
    for (uint32_t node = node_count; node--;) {
        classify_node(plan, budgets, node);
    }
    for (uint32_t node = 0; node < node_count; node++) {
        fund_node(plan, budgets, node);
        if (!rtk_keep_going(context)) {
            return false;
        }
    }
    return true;
}
