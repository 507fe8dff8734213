/* Shares the error bound among the tracks on each path from a root to a leaf. */
#include "encode/packed/channels.h"
#include "encode/packed/constant.h"
#include "encode/packed/half_turns.h"
#include "platform/threads.h"

#include <float.h>

/* The part of a bound that is used. The rest allows for the rounding of the source to floats. */
#define MARGIN 0.996
/* Keeps the linear model of the error true, and neighbouring keys in one hemisphere. In radians. */
#define LARGEST_ANGLE 0.1
#define LARGEST_SCALE_SHARE 0.01
#define ORIGIN_LIMIT_GROWTH 0.3

typedef struct node_facts {
    rtk_survey surveys[RTK_PROPERTIES];
    double parent_scale;          /* the largest world scale that its translation is subject to */
    double reach, unscaled_reach; /* to its subtree's farthest shell point; to its farthest origin */
    double precision, max_angle;  /* the tightest in its subtree */
    double weight_below;          /* the heaviest path's, from its next unplanned track down */
    double spent, angle_spent;    /* the most that its planned tracks and its ancestors' can be off */
} node_facts;

typedef struct planning {
    rtk_clip_plan *plan;
    node_facts *facts;
} planning;

static bool survey_node(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    (void)context;
    (void)worker;
    const planning *job = shared;
    for (rtk_property property = 0; property < RTK_PROPERTIES; property++) {
        rtk_track_plan *track = &job->plan->nodes[index].tracks[property];
        *track = (rtk_track_plan){
            .node = (uint32_t)index, .property = property, .form = RTK_FORM_REST, .weights = {1, 1, 1, 1}};
        job->facts[index].surveys[property] = rtk_survey_track(job->plan->motion, track);
    }
    return true;
}

/* How far a unit of error in this property can move a shell point. */
static double lever_of(const node_facts *facts, rtk_property property) {
    if (property == RTK_ROTATION) {
        return facts->reach;
    }
    return facts->parent_scale * (property == RTK_SCALE ? facts->unscaled_reach : 1);
}

/* The least error is bought where it costs the fewest bits: a moving track weighs more than a constant,
 * the more so the longer the clip. */
static double weight_of(const rtk_clip_plan *plan, const node_facts *facts, rtk_property property) {
    double spread = facts->surveys[property].spread;
    if (property != RTK_ROTATION && !plan->job->has_trs) {
        return 0;
    }
    if (spread * lever_of(facts, property) > facts->precision / 32 ||
        (property == RTK_ROTATION && spread > facts->max_angle / 32)) {
        return 1;
    }
    return property == RTK_ROTATION ? 0.2 + 12 / (plan->motion->key_count + 14.0) : 0.005;
}

static void start_facts(const planning *job, uint32_t node) {
    const rtk_bound *bound = &job->plan->job->bounds[node];
    rtk_node_plan *own = &job->plan->nodes[node];
    node_facts *facts = &job->facts[node];
    int32_t parent = job->plan->motion->parents[node];
    facts->parent_scale =
        parent < 0 ? 1 : job->facts[parent].parent_scale * job->facts[parent].surveys[RTK_SCALE].largest;
    facts->reach = bound->shell;
    facts->precision = own->precision = bound->precision * MARGIN;
    facts->max_angle = own->max_angle =
        bound->max_angle > 0 ? fmin(bound->max_angle * MARGIN, LARGEST_ANGLE) : LARGEST_ANGLE;
    own->scale_share = fmax(fmin(own->precision / bound->shell, LARGEST_SCALE_SHARE), 4 * FLT_EPSILON);
    own->first_dependant = RTK_NO_NODE;
}

/* The node's children have done this before it. */
static void pass_facts_up(const planning *job, uint32_t node) {
    node_facts *facts = &job->facts[node];
    for (rtk_property property = 0; property < RTK_PROPERTIES; property++) {
        facts->weight_below += weight_of(job->plan, facts, property);
    }
    if (job->plan->motion->parents[node] < 0) {
        return;
    }
    node_facts *parent = &job->facts[job->plan->motion->parents[node]];
    const rtk_survey *translation = &facts->surveys[RTK_TRANSLATION];
    const double *centre = translation->centre;
    double offset = rtk_dvec3_length((rtk_dvec3){centre[0], centre[1], centre[2]}) + translation->spread;
    parent->reach = fmax(parent->reach, offset * facts->parent_scale + facts->reach);
    parent->unscaled_reach =
        fmax(parent->unscaled_reach, offset + facts->surveys[RTK_SCALE].largest * facts->unscaled_reach);
    parent->precision = fmin(parent->precision, facts->precision);
    parent->max_angle = fmin(parent->max_angle, facts->max_angle);
    parent->weight_below = fmax(parent->weight_below, facts->weight_below);
}

static double tolerance_of(const node_facts *facts, rtk_property property, double share) {
    double distance = share * fmax(facts->precision - facts->spent, 0);
    double lever = lever_of(facts, property);
    double tolerance = lever > 0 ? distance / lever : property == RTK_TRANSLATION ? distance : DBL_MAX;
    if (property == RTK_ROTATION) {
        return fmin(tolerance, share * fmax(facts->max_angle - facts->angle_spent, 0));
    }
    return tolerance;
}

/* Compensation takes back most of an origin's error, so errors along a path do not add up: the first origins
 * get most of the bound, and those below only a little more. The rest is for shell points and constants. */
static void spend_on_compensation(const rtk_tuning *tuning, rtk_node_plan *own, node_facts *facts,
                                  double share) {
    own->compensates = true;
    own->origin_limit = facts->spent;
    facts->spent = fmax(facts->spent, tuning->root_share * facts->precision);
    facts->spent += ORIGIN_LIMIT_GROWTH * share * fmax(facts->precision - facts->spent, 0);
    facts->angle_spent = share * facts->max_angle;
}

static void plan_track(const planning *job, rtk_node_plan *own, node_facts *facts, rtk_track_plan *track) {
    const rtk_motion *motion = job->plan->motion;
    const rtk_survey *survey = &facts->surveys[track->property];
    double weight = weight_of(job->plan, facts, track->property);
    facts->weight_below = fmax(facts->weight_below - weight, 0);
    double tolerance = tolerance_of(facts, track->property, weight / (weight + facts->weight_below));
    if (track->property == RTK_SCALE) {
        tolerance = fmin(tolerance, own->scale_share * survey->largest / 2);
    }
    double error = 0;
    if (survey->spread <= 0.8 * tolerance) {
        error = rtk_choose_constant(motion, survey, tolerance, track);
    } else {
        double share = 1 / (1 + facts->weight_below);
        track->form = RTK_FORM_MOVING_ROTATION_3 + track->property;
        error = track->tolerance = tolerance_of(facts, track->property, share);
        if (track->property == RTK_SCALE) {
            error = track->tolerance = fmin(error, own->scale_share * survey->largest);
        } else if (track->property == RTK_ROTATION) {
            track->has_half_turns = rtk_has_half_turns(motion, rtk_source_of(motion, track));
            if (!track->has_half_turns) {
                spend_on_compensation(&job->plan->tuning, own, facts, share);
                return;
            }
        }
    }
    facts->spent += error * lever_of(facts, track->property);
    facts->angle_spent += track->property == RTK_ROTATION ? error : 0;
}

static void plan_node(const planning *job, uint32_t node) {
    rtk_node_plan *own = &job->plan->nodes[node];
    node_facts *facts = &job->facts[node];
    int32_t parent = job->plan->motion->parents[node];
    own->compensator = RTK_NO_NODE;
    if (parent >= 0) {
        own->compensator =
            job->plan->nodes[parent].compensates ? (uint32_t)parent : job->plan->nodes[parent].compensator;
        facts->spent = job->facts[parent].spent;
        facts->angle_spent = job->facts[parent].angle_spent;
    }
    if (job->plan->job->has_trs) {
        plan_track(job, own, facts, &own->tracks[RTK_TRANSLATION]);
        plan_track(job, own, facts, &own->tracks[RTK_SCALE]);
    }
    plan_track(job, own, facts, &own->tracks[RTK_ROTATION]);
}

static void link_dependants(rtk_clip_plan *plan) {
    for (uint32_t node = plan->motion->node_count; node--;) {
        rtk_node_plan *own = &plan->nodes[node];
        uint32_t dependants = 0;
        for (uint32_t dependant = own->first_dependant; dependant != RTK_NO_NODE;
             dependant = plan->nodes[dependant].next_dependant) {
            dependants++;
        }
        plan->most_dependants = dependants > plan->most_dependants ? dependants : plan->most_dependants;
        if (own->compensator != RTK_NO_NODE) {
            own->next_dependant = plan->nodes[own->compensator].first_dependant;
            plan->nodes[own->compensator].first_dependant = node;
        }
    }
}

bool rtk_plan_clip(rtk_context *context, rtk_clip_plan *plan) {
    uint32_t node_count = plan->motion->node_count;
    rtk_allocation_index_build(&plan->allocations);
    plan->segmentation = rtk_segmentation_of(plan->motion->key_count);
    plan->nodes = rtk_arena_allocate(context, &plan->arena, node_count, sizeof *plan->nodes);
    planning job = {plan, rtk_arena_allocate(context, &plan->arena, node_count, sizeof *job.facts)};
    if (!plan->nodes || !job.facts || !rtk_parallel_for(context, node_count, survey_node, &job)) {
        return false;
    }
    for (uint32_t node = 0; node < node_count; node++) {
        start_facts(&job, node);
    }
    for (uint32_t node = node_count; node--;) {
        pass_facts_up(&job, node);
    }
    for (uint32_t node = 0; node < node_count; node++) {
        plan_node(&job, node);
        if (!rtk_keep_going(context)) {
            return false;
        }
    }
    link_dependants(plan);
    return rtk_choose_charts(context, plan);
}
