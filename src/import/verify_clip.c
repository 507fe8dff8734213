#include "import/verify_clip.h"

#include "bake/steps.h"
#include "import/margins.h"
#include "import/rules.h"
#include "import/source.h"

static bool check_span(rtk_context *context, const rtk_scene_clip *clip, const rtk_clip_info *info) {
    double slack = RTK_FRAME_SLACK / info->rate;
    if (fabs(clip->start - info->start) > slack || fabs(clip->end - clip->start - info->duration) > slack) {
        return rtk_fail(
            context, RTK_ERROR_MISMATCH,
            "clip '%s' runs from %g s to %g s, but in the .rtk from %g s to %g s; " RTK_VERIFY_REMEDY,
            info->name, clip->start, clip->end, info->start, info->start + info->duration);
    }
    return true;
}

static bool open_clip(rtk_context *context, rtk_arena *arena, const rtk_file *file, uint32_t index,
                      size_t unpack_size, rtk_clip *clip) {
    if (!rtk_within_limit(context, RTK_LIMIT_UNPACKED_BYTES, (double)unpack_size, "the .rtk")) {
        return false;
    }
    void *buffer = rtk_arena_allocate(context, arena, unpack_size, 1);
    rtk_error error;
    return buffer && (rtk_clip_open(clip, file, index, buffer, unpack_size, &error) == RTK_OK ||
                      rtk_fail(context, error.status, "the .rtk: %s", error.message));
}

/* The metric looks at the file's keys only, so it cannot see a jump that has come, gone or moved. */
static bool check_steps(rtk_context *context, const rtk_rig *rig, const rtk_clip *clip, size_t source_clip) {
    const rtk_clip_info *info = &clip->info;
    const rtk_time_map stored = rtk_clip_time_map(clip);
    rtk_timeline source = {0};
    bool done = rtk_timeline_with_steps(context, rig, source_clip, info->rate,
                                        info->channels == RTK_CHANNELS_TRS || info->has_root_motion, &source);
    for (uint32_t i = 0; done && (i < stored.step_count || i < source.map.step_count); i++) {
        double in_file = i < stored.step_count ? rtk_time_map_step(&stored, i).position : INFINITY;
        double in_source = i < source.map.step_count ? rtk_time_map_step(&source.map, i).position : INFINITY;
        if (fabs(in_file - in_source) > RTK_FRAME_SLACK) {
            done = rtk_fail(context, RTK_ERROR_MISMATCH,
                            "clip '%s' jumps at %g s in the %s only; " RTK_VERIFY_REMEDY, info->name,
                            info->start + fmin(in_file, in_source) / info->rate,
                            in_file < in_source ? ".rtk" : "source");
        }
    }
    rtk_timeline_release(context, &source);
    return done;
}

static bool measure_clip(rtk_context *context, rtk_clip_verifier *self, const rtk_extras *source,
                         const rtk_clip *clip, bool is_raised, rtk_arena *arena) {
    const rtk_rig *rig = source->rig;
    const rtk_clip_info *info = &clip->info;
    const rtk_bound *bounds = rtk_node_bounds(context, arena, rig, info, self->options);
    rtk_timeline timeline = {.start = info->start,
                             .duration = info->duration,
                             .rate = info->rate,
                             .map = rtk_clip_time_map(clip),
                             .is_raised = is_raised};
    rtk_baked_clip baked = {0};
    rtk_measurement measurement;
    rtk_profile profile = info->profile == RTK_PROFILE_RAW ? RTK_PROFILE_RAW : RTK_PROFILE_RUNTIME;
    const rtk_compress_job job = {.motion = &baked.motion,
                                  .bounds = bounds,
                                  .has_trs = info->channels == RTK_CHANNELS_TRS,
                                  .clip_name = info->name,
                                  .node_names = rig->names};
    struct rtk_tracks tracks;
    rtk_margins margins;
    bool done = bounds && rtk_timeline_list_keys(context, &timeline) &&
                rtk_bake_clip(context, rig, source->clip, job.has_trs, &timeline, &baked) &&
                rtk_extras_verify(context, source, clip, &job, &timeline, &baked, &tracks) &&
                rtk_margins_find(context, &baked, bounds, &margins) &&
                rtk_measure(context, &baked.motion, margins.inner, profile, &tracks, &measurement, NULL);
    if (done) {
        rtk_margins_add(&margins, &measurement);
        done = rtk_result_add_clip(context, self->owned, rig, info, &timeline, &baked, &measurement);
    }
    rtk_arena_release(context, &baked.motion.arena);
    rtk_timeline_release(context, &timeline);
    return done;
}

/* Between its own frames, a baked node takes the shorter way if the rate was raised unasked, and else follows
 * its curves. The file does not say which, so the better fit counts. */
static bool measure_either_way(rtk_context *context, rtk_clip_verifier *self, const rtk_extras *source,
                               const rtk_clip *clip, rtk_arena *arena) {
    bool may_be_raised = clip->info.rate > source->rig->scene->clips.items[source->clip].rate;
    if (!measure_clip(context, self, source, clip, false, arena)) {
        if (!may_be_raised || context->error.status != RTK_ERROR_MISMATCH) {
            return false;
        }
        context->error = (rtk_error){0}; /* the root motion, too, depends on the way */
        return measure_clip(context, self, source, clip, true, arena);
    }
    const rtk_result *result = &self->owned->result;
    if (result->clips[result->clip_count - 1]->bound_used <= 1 || !may_be_raised) {
        return true;
    }
    if (!measure_clip(context, self, source, clip, true, arena)) {
        return false;
    }
    rtk_result_keep_better_clip(self->owned);
    return true;
}

bool rtk_verify_clip(rtk_context *context, rtk_clip_verifier *self, const rtk_rig *rig, size_t scene_clip) {
    uint32_t index = self->owned->result.clip_count;
    const rtk_scene_clip *source = &rig->scene->clips.items[scene_clip];
    rtk_arena arena = {0};
    rtk_clip_info info;
    rtk_clip clip;
    bool done =
        rtk_clip_describe(self->file, index, &info) && check_span(context, source, &info) &&
        rtk_clip_within_limits(context, source, rig->scene->nodes.count, info.rate, &self->node_frames) &&
        open_clip(context, &arena, self->file, index, info.unpack_size, &clip) &&
        check_steps(context, rig, &clip, scene_clip);
    if (done) {
        rtk_extras extras = {.file = &self->extras,
                             .rig = rig,
                             .clip = scene_clip,
                             .settings = rtk_clip_extras_in(self->file, &clip)};
        done = rtk_extras_find_reference(context, &extras, &self->finder) &&
               measure_either_way(context, self, &extras, &clip, &arena) &&
               rtk_report_progress(context, (index + 1.0) / self->file->clip_count);
    }
    rtk_arena_release(context, &arena);
    return done;
}
