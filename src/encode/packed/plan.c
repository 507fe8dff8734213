#include "encode/packed/budget.h"
#include "encode/packed/channels.h"
#include "platform/threads.h"

typedef struct planning {
    rtk_clip_plan *plan;
    rtk_node_survey *surveys;
} planning;

static bool survey_node(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    (void)context;
    (void)worker;
    const planning *job = shared;
    for (rtk_property property = 0; property < RTK_PROPERTIES; property++) {
        rtk_track_plan *track = &job->plan->nodes[index].tracks[property];
        *track = (rtk_track_plan){.node = (uint32_t)index, .property = property, .form = RTK_FORM_REST};
        job->surveys[index].of[property] = rtk_survey_track(job->plan->motion, track);
    }
    return true;
}

static bool choose_channels(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    (void)context;
    (void)worker;
    const planning *job = shared;
    for (rtk_property property = 0; property < RTK_PROPERTIES; property++) {
        rtk_track_plan *track = &job->plan->nodes[index].tracks[property];
        if (rtk_is_moving(track)) {
            rtk_choose_channels(job->plan, track);
        }
    }
    return true;
}

static void link_dependants(rtk_clip_plan *plan) {
    for (uint32_t node = plan->motion->node_count; node--;) {
        rtk_node_plan *own = &plan->nodes[node];
        uint32_t count = 0;
        for (uint32_t below = own->first_dependant; below != RTK_NO_NODE;
             below = plan->nodes[below].next_dependant) {
            count++;
        }
        plan->most_dependants = count > plan->most_dependants ? count : plan->most_dependants;
        if (own->compensator != RTK_NO_NODE) {
            own->next_dependant = plan->nodes[own->compensator].first_dependant;
            plan->nodes[own->compensator].first_dependant = node;
            plan->nodes[own->compensator].tracks[RTK_ROTATION].heirs += rtk_rotation_compensates(own);
        }
        own->is_placed |= own->compensator != RTK_NO_NODE || rtk_rotation_compensates(own);
        if (plan->motion->parents[node] >= 0) {
            plan->nodes[plan->motion->parents[node]].is_placed |= own->is_placed;
        }
    }
}

bool rtk_plan_clip(rtk_context *context, rtk_clip_plan *plan) {
    uint32_t node_count = plan->motion->node_count;
    plan->segmentation = rtk_segmentation_of(plan->motion->key_count);
    plan->nodes = rtk_arena_allocate(context, &plan->arena, node_count, sizeof *plan->nodes);
    planning job = {plan, rtk_arena_allocate(context, &plan->arena, node_count, sizeof *job.surveys)};
    if (!plan->nodes || !job.surveys || !rtk_parallel_for(context, node_count, survey_node, &job) ||
        !rtk_share_bound(context, plan, job.surveys)) {
        return false;
    }
    link_dependants(plan);
    return rtk_parallel_for(context, node_count, choose_channels, &job);
}
