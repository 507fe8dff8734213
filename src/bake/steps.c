/* A step is a jump in time, as a stepped key makes. The reader lists where curves jump, and the pose is
 * compared just before and at each such time. A real jump gets a key on either side, so that playback never
 * blends it. */
#include "bake/steps.h"

#include "bake/world_pose.h"
#include "scene/key_search.h"

/* In radians, metres or shares of a scale. A jump is more than fast motion covers in RTK_BEFORE_STEP, and a
 * held pose changes by less than a float shows. */
#define SMALLEST_JUMP 5e-6
#define LARGEST_HELD_CHANGE 2e-8

typedef struct step_finder {
    const rtk_poser *poser;
    bool has_trs;
    rtk_world_node *before, *other;
} step_finder;

static double change_of(const step_finder *finder, const rtk_world_node *a, const rtk_world_node *b) {
    double change = rtk_dquat_angle(a->rotation, b->rotation);
    if (!finder->has_trs) {
        return change;
    }
    double metres = finder->poser->rig->axes.result.metres_per_unit;
    change = fmax(change, metres * rtk_dvec3_length(rtk_dvec3_sub(a->matrix.origin, b->matrix.origin)));
    for (int i = 0; i < 3; i++) {
        double lengths[] = {rtk_dvec3_length(a->matrix.axes[i]), rtk_dvec3_length(b->matrix.axes[i])};
        double apart = rtk_dvec3_length(rtk_dvec3_sub(a->matrix.axes[i], b->matrix.axes[i]));
        if (apart > 0) {
            change = fmax(change, apart / fmax(lengths[0], lengths[1]));
        }
    }
    return change;
}

static bool differs_from_before(const step_finder *finder, double tolerance) {
    for (uint32_t i = 0; i < finder->poser->rig->node_count; i++) {
        if (change_of(finder, &finder->before[i], &finder->other[i]) > tolerance) {
            return true;
        }
    }
    return false;
}

static bool add_if_jump(rtk_context *context, const step_finder *finder, double position,
                        rtk_timeline *timeline) {
    double time = rtk_timeline_time_of(timeline, position);
    double key_before = rtk_timeline_time_of(timeline, rtk_timeline_position_before(timeline, position));
    if (!rtk_pose_at(context, finder->poser, fmax(time - RTK_BEFORE_STEP, key_before), finder->before) ||
        !rtk_pose_at(context, finder->poser, time, finder->other)) {
        return false;
    }
    if (!differs_from_before(finder, SMALLEST_JUMP)) {
        return true;
    }
    return rtk_pose_at(context, finder->poser, key_before, finder->other) &&
           rtk_timeline_add_step(timeline, position, !differs_from_before(finder, LARGEST_HELD_CHANGE));
}

static bool add_jumps(rtk_context *context, const step_finder *finder, const rtk_time_list *times,
                      rtk_timeline *timeline) {
    const rtk_scene *scene = finder->poser->rig->scene;
    const char *name = scene->clips.items[finder->poser->clip].name;
    double tried = 0;
    double keys = timeline->map.frame_count;
    for (size_t i = 0; i < times->count; i++) {
        double position = rtk_timeline_position_of(timeline, times->items[i]);
        if (!(position > tried)) {
            continue;
        }
        tried = position;
        keys++;
        if (!rtk_within_limit(context, RTK_LIMIT_NODE_FRAMES, keys * (double)scene->nodes.count, name) ||
            !rtk_keep_going(context) || !add_if_jump(context, finder, position, timeline)) {
            return false;
        }
    }
    return true;
}

bool rtk_timeline_with_steps(rtk_context *context, const rtk_rig *rig, size_t clip, double rate, bool has_trs,
                             rtk_timeline *timeline) {
    const rtk_scene *scene = rig->scene;
    const rtk_scene_clip *source = &scene->clips.items[clip];
    rtk_timeline_begin(context, timeline, source->start, source->end - source->start, rate);
    rtk_time_list times = {0};
    rtk_arena arena = {0};
    bool done = !scene->list_steps || scene->list_steps(context, scene, clip, &times);
    if (done && times.count) {
        rtk_time_list_sort(&times);
        step_finder finder = {.poser = rtk_posers_make(context, &arena, rig, clip, 1), .has_trs = has_trs};
        finder.before = rtk_arena_allocate(context, &arena, rig->node_count, sizeof *finder.before);
        finder.other = rtk_arena_allocate(context, &arena, rig->node_count, sizeof *finder.other);
        done = finder.poser && finder.before && finder.other && add_jumps(context, &finder, &times, timeline);
    }
    rtk_arena_release(context, &arena);
    rtk_release(context, times.items);
    return done && rtk_timeline_list_keys(context, timeline);
}
