/* Tries rising multiples of the clip's own rate, and takes the first whose resampling error meets the goal.
 */
#include "bake/rate_search.h"

#include "bake/resampling_error.h"
#include "bake/sparse.h"
#include "bake/steps.h"
#include "platform/threads.h"

/* Between two frames of a capture, only an Euler flip or a spin errs this much. */
#define SWING_DEGREES 20

/* 1, 2, 3, 4, 6, 8, 12, 16, 24...: whole multiples keep the artist's frames among the keys. */
static uint64_t next_multiple(uint64_t multiple) {
    bool is_power_of_two = (multiple & (multiple - 1)) == 0;
    return multiple == 1 ? 2 : multiple + multiple / (is_power_of_two ? 2 : 3);
}

static bool raise_rate(rtk_context *context, const rtk_poser *posers, const rtk_sparse_parts *sparse,
                       const rtk_rate_goal *goal, rtk_timeline *timeline) {
    const rtk_rig *rig = posers->rig;
    size_t clip = posers->clip;
    const rtk_scene_clip *source = &rig->scene->clips.items[clip];
    double tolerance = goal->degrees * RTK_RADIANS_PER_DEGREE;
    uint64_t highest = (uint64_t)fmin(fmax(goal->max_rate / source->rate + 1e-9, 1), UINT32_MAX);
    rtk_resampling_error worst = {0};
    for (uint64_t multiple = 1;; multiple = next_multiple(multiple)) {
        bool is_last = multiple >= highest;
        double rate = source->rate * (double)(is_last ? highest : multiple);
        const rtk_resampling_search search = {posers,    sparse->is_sparse, sparse->key_times,
                                              tolerance, !is_last,          worst.time};
        if (!rtk_timeline_with_steps(context, rig, clip, rate, goal->has_trs, timeline) ||
            !rtk_find_resampling_error(context, &search, timeline, &worst)) {
            return false;
        }
        if (worst.angle <= tolerance) {
            if (multiple > 1) {
                rtk_note(context,
                         "clip '%s': raised the rate from %g to %g fps, so that playback between frames "
                         "stays within %g degrees of the curves; --rate or --tween-angle changes that",
                         source->name, source->rate, rate, goal->degrees);
            }
            return true;
        }
        if (is_last) {
            rtk_warn(context,
                     "clip '%s', node '%s' at %g s: playback between frames strays %.3g degrees from the "
                     "curves even at %g fps, the limit; mend the keys there, raise --max-rate or "
                     "--tween-angle, or choose a --rate",
                     source->name, rig->names[worst.node], worst.time, worst.angle / RTK_RADIANS_PER_DEGREE,
                     rate);
            return true;
        }
        rtk_timeline_release(context, timeline);
    }
}

/* A raise for other nodes' sake also shows what densely keyed ones do between their frames. */
static bool warn_of_swings(rtk_context *context, const rtk_poser *posers, bool has_trs, bool *is_sparse) {
    const rtk_rig *rig = posers->rig;
    const rtk_scene_clip *source = &rig->scene->clips.items[posers->clip];
    bool *is_dense = is_sparse;
    bool any = false;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        is_dense[node] = !is_sparse[node];
        any |= is_dense[node];
    }
    const rtk_resampling_search search = {
        .posers = posers, .is_followed = is_dense, .tolerance = SWING_DEGREES * RTK_RADIANS_PER_DEGREE};
    rtk_timeline frames = {0};
    rtk_resampling_error worst = {0};
    bool done =
        !any || (rtk_timeline_with_steps(context, rig, posers->clip, source->rate, has_trs, &frames) &&
                 rtk_find_resampling_error(context, &search, &frames, &worst));
    if (done && worst.angle > search.tolerance) {
        rtk_warn(
            context,
            "clip '%s', node '%s' at %g s: swings %.0f degrees out of its way between two keyed frames, "
            "and the raised rate shows that; if it is an Euler flip, filter the curves of the node or its "
            "parents, or give --rate %g",
            source->name, rig->names[worst.node], worst.time, worst.angle / RTK_RADIANS_PER_DEGREE,
            source->rate);
    }
    rtk_timeline_release(context, &frames);
    return done;
}

bool rtk_timeline_following_source(rtk_context *context, const rtk_rig *rig, size_t clip,
                                   const rtk_rate_goal *goal, rtk_timeline *timeline) {
    rtk_arena arena = {0};
    rtk_sparse_parts sparse;
    const rtk_poser *posers = rtk_posers_make(context, &arena, rig, clip, rtk_worker_count(context));
    bool done = posers && rtk_find_sparse_parts(context, &arena, posers, &sparse) &&
                raise_rate(context, posers, &sparse, goal, timeline) &&
                (timeline->rate == rig->scene->clips.items[clip].rate ||
                 warn_of_swings(context, posers, goal->has_trs, sparse.is_sparse));
    rtk_arena_release(context, &arena);
    return done;
}
