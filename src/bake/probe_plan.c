#include "bake/probe_plan.h"

#include "scene/key_search.h"

#include <string.h>

/* A key that is off its curve's chord by a smaller share of the tolerance hides nothing from other probes. */
#define NOTABLE_APEX 0.25

static bool push_bends(rtk_context *context, rtk_arena *arena, const rtk_scene_clip *clip,
                       const rtk_driver *driver, rtk_time_list *list) {
    size_t last = rtk_key_before(driver->times, driver->key_count, clip->end);
    for (size_t key = rtk_key_before(driver->times, driver->key_count, clip->start); key <= last; key++) {
        double position = (driver->times[key] - clip->start) * clip->rate;
        if (fabs(position - rint(position)) > RTK_TIME_SLACK * clip->rate &&
            !RTK_PUSH(context, arena, list, driver->times[key])) {
            return false;
        }
    }
    return true;
}

static bool list_bends(rtk_context *context, rtk_arena *arena, const rtk_clip_keying *keying,
                       bool only_translations, rtk_time_list *times) {
    const double *listed = NULL;
    for (size_t i = 0; i < keying->drivers.count; i++) {
        const rtk_driver *driver = &keying->drivers.items[i];
        if (driver->times == listed || (only_translations && driver->kind != RTK_DRIVER_TRANSLATION)) {
            continue;
        }
        listed = driver->times;
        if (!push_bends(context, arena, &keying->scene->clips.items[keying->clip], driver, times)) {
            return false;
        }
    }
    rtk_time_list_sort(times);
    return true;
}

rtk_probe_plan *rtk_probe_plans_make(rtk_context *context, rtk_arena *arena, const rtk_rig *rig,
                                     const rtk_resampling *resampling, size_t count) {
    size_t nodes = rig->scene->nodes.count;
    rtk_bends bends = {0};
    rtk_probe_plan *plans = rtk_arena_allocate(context, arena, count, sizeof *plans);
    bool done =
        plans && list_bends(context, arena, resampling->keying, false, &bends.of_any) &&
        (!bends.of_any.count || list_bends(context, arena, resampling->keying, true, &bends.of_translations));
    for (size_t i = 0; done && i < count; i++) {
        rtk_probe_plan *plan = &plans[i];
        *plan = (rtk_probe_plan){.rig = rig, .resampling = resampling, .bends = bends};
        plan->of_nodes = rtk_arena_allocate(context, arena, nodes, sizeof *plan->of_nodes);
        plan->estimates = rtk_arena_allocate(context, arena, nodes, sizeof *plan->estimates);
        plan->of_tracks = rtk_arena_allocate(context, arena, rig->node_count, sizeof *plan->of_tracks);
        plan->apexes.items = rtk_arena_allocate(context, arena, nodes, sizeof *plan->apexes.items);
        done = plan->of_nodes && plan->estimates && plan->of_tracks && plan->apexes.items;
    }
    return done ? plans : NULL;
}

size_t rtk_next_bend(const rtk_time_list *bends, double time) {
    size_t key = bends->count ? rtk_key_before(bends->items, bends->count, time) : 0;
    return key + (bends->count && bends->items[key] <= time + RTK_TIME_SLACK);
}

/* A track is as sparse as the sparsest of the scene's nodes whose motion goes into it. */
static void merge_keyings(rtk_probe_plan *plan) {
    const rtk_rig *rig = plan->rig;
    plan->sparsest = RTK_KEYING_NONE;
    for (uint32_t node = 0, track = 0; track < rig->node_count; node++) {
        int32_t parent = rig->scene->nodes.items[node].parent;
        if (parent >= 0 && plan->of_nodes[parent] > plan->of_nodes[node]) {
            plan->of_nodes[node] = plan->of_nodes[parent];
        }
        if (rig->scene_nodes[track] == node) {
            rtk_keying keying = plan->of_tracks[track++] = plan->of_nodes[node];
            plan->sparsest = keying > plan->sparsest ? keying : plan->sparsest;
            plan->of_nodes[node] = (uint8_t)(rig->space == RTK_SPACE_LOCAL ? RTK_KEYING_NONE : keying);
        }
    }
}

static void list_apexes(rtk_probe_plan *plan) {
    for (size_t node = 0; node < plan->rig->scene->nodes.count; node++) {
        if (plan->estimates[node].apex_error > NOTABLE_APEX * plan->resampling->tolerance) {
            plan->apexes.items[plan->apexes.count++] = plan->estimates[node].apex_time;
        }
    }
    rtk_time_list_sort(&plan->apexes);
}

static bool has_bend(const rtk_time_list *bends, double start, double end) {
    return rtk_next_bend(bends, start) != rtk_next_bend(bends, end);
}

bool rtk_plan_probes(rtk_probe_plan *plan, double start, double end, bool is_subdivided) {
    const rtk_resampling *resampling = plan->resampling;
    const rtk_rig *rig = plan->rig;
    rtk_keying_after_frame(resampling->keying, rtk_keying_frame_at(resampling->keying, start),
                           plan->of_nodes);
    double estimate =
        is_subdivided || rtk_rig_merges_nodes(rig)
            ? INFINITY
            : rtk_estimate_resampling_error(resampling->keying, plan->of_nodes, start, end, plan->estimates);
    plan->knows_apexes = isfinite(estimate);
    plan->apexes.count = 0;
    if (estimate <= RTK_NEAR_TOLERANCE * resampling->tolerance) {
        memset(plan->of_nodes, RTK_KEYING_NONE, rig->scene->nodes.count);
    } else if (plan->knows_apexes) {
        list_apexes(plan);
    }
    merge_keyings(plan);
    plan->knows_apexes |= plan->sparsest < RTK_KEYING_SUBFRAME;
    return plan->sparsest == RTK_KEYING_SPARSE || plan->apexes.count || !plan->knows_apexes ||
           (resampling->lever > 0 && has_bend(&plan->bends.of_translations, start, end));
}
