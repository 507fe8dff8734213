#include "import/import_clip.h"

#include "bake/rate_search.h"
#include "bake/steps.h"
#include "import/remarks.h"
#include "import/rules.h"
#include "import/source.h"
#include "import/write_clip.h"

/* Of a clip's part of the progress display. */
#define BAKING_SHARE 0.3

typedef struct clip_work {
    const rtk_rig *rig;
    size_t index;
    const rtk_scene_clip *source;
    rtk_clip_info info;
    rtk_timeline timeline;
    rtk_baked_clip baked;
    const rtk_bound *bounds;
    rtk_extras extras;
} clip_work;

static double first_rate(const rtk_scene_clip *clip, const rtk_clip_info *info) {
    return info->rate > 0 ? info->rate : clip->rate;
}

bool rtk_count_clip(rtk_context *context, rtk_clip_importer *self, const rtk_scene_clip *clip,
                    size_t node_count) {
    rtk_clip_info info = rtk_clip_settings(self->options, clip->name);
    return rtk_clip_within_limits(context, clip, node_count, first_rate(clip, &info), &self->node_frames);
}

static bool make_timeline(rtk_context *context, const rtk_clip_importer *self, clip_work *work) {
    const rtk_scene_clip *clip = work->source;
    bool has_trs = work->info.channels == RTK_CHANNELS_TRS || work->extras.settings.root_motion;
    if (work->info.rate > 0) {
        return rtk_timeline_with_steps(context, work->rig, work->index, first_rate(clip, &work->info),
                                       has_trs, &work->timeline);
    }
    /* A raise stops at the limits, with its warning, rather than fail a clip that was within them. */
    double nodes = (double)work->rig->scene->nodes.count;
    double duration = clip->end - clip->start;
    double frames = rtk_count_frames(duration, clip->rate);
    double spare_frames = ((double)context->limits.node_frames - self->node_frames) / nodes;
    double most_frames = fmin(fmin((double)context->limits.frames, frames + spare_frames), RTK_MOST_FRAMES);
    double fastest = duration > 0 ? (most_frames - 1) / duration : clip->rate;
    const rtk_rate_goal goal = {self->options->tween_angle, fmin(self->options->max_rate, fastest), has_trs};
    return rtk_timeline_following_source(context, work->rig, work->index, &goal, &work->timeline);
}

/* A raised rate and steps add keys to the frames that rtk_count_clip has counted. */
static bool count_added_keys(rtk_context *context, rtk_clip_importer *self, const clip_work *work) {
    const rtk_scene_clip *clip = work->source;
    const rtk_time_map *map = &work->timeline.map;
    double counted = rtk_count_frames(clip->end - clip->start, first_rate(clip, &work->info));
    self->node_frames +=
        ((double)map->frame_count + map->step_count - counted) * (double)work->rig->scene->nodes.count;
    return rtk_within_limit(context, RTK_LIMIT_NODE_FRAMES, self->node_frames, clip->name);
}

static bool bake(rtk_context *context, const rtk_clip_importer *self, clip_work *work) {
    if (!rtk_bake_clip(context, work->rig, work->index, work->info.channels == RTK_CHANNELS_TRS,
                       &work->timeline, &work->baked)) {
        return false;
    }
    work->bounds = rtk_node_bounds(context, &work->baked.motion.arena, work->rig, &work->info, self->options);
    return work->bounds &&
           rtk_report_progress(context, self->progress_before +
                                            BAKING_SHARE * (self->progress_after - self->progress_before));
}

static bool encode(rtk_context *context, rtk_clip_importer *self, clip_work *work) {
    const rtk_rig *rig = work->rig;
    rtk_clip_info *info = &work->info;
    rtk_baked_clip *baked = &work->baked;
    double *track_bytes =
        rtk_arena_allocate(context, &baked->motion.arena, rig->node_count, sizeof *track_bytes);
    rtk_compress_job job = {.motion = &baked->motion,
                            .bounds = work->bounds,
                            .profile = info->profile,
                            .has_trs = info->channels == RTK_CHANNELS_TRS,
                            .effort = self->options->effort,
                            .clip_name = info->name,
                            .node_names = rig->names,
                            .metres_per_unit = rig->axes.result.metres_per_unit};
    if (!track_bytes || !rtk_extras_prepare(context, &work->extras, &job, &work->timeline, baked)) {
        return false;
    }
    rtk_remark_on_clip(context, &job, baked->findings, &work->timeline, info->rate > 0);

    rtk_clip_output output = {.writer = &self->clips, .info = info, .track_bytes = track_bytes};
    if (!rtk_write_clip(context, &job, &work->timeline, baked, &output)) {
        return false;
    }
    job.profile = info->profile;
    if (!rtk_extras_write(context, &work->extras, &job, self->options, &output)) {
        return false;
    }
    const rtk_observed_clip seen = {
        &job,
        rtk_result_add_clip(context, self->owned, rig, info, &work->timeline, baked, &output.measurement),
        baked->findings, track_bytes};
    const rtk_observer *observer = &self->job->observer;
    return seen.report && (!observer->see_clip || observer->see_clip(observer->user, context, &seen));
}

bool rtk_import_clip(rtk_context *context, rtk_clip_importer *self, const rtk_rig *rig, size_t index) {
    const rtk_clip_sink *sink = &self->job->sink;
    clip_work work = {.rig = rig, .index = index, .source = &rig->scene->clips.items[index]};
    work.info = rtk_clip_settings(self->options, work.source->name);
    work.info.channels = sink->take_clip ? RTK_CHANNELS_TRS : work.info.channels;
    work.extras = (rtk_extras){.file = &self->extras, .rig = rig, .clip = index};
    if (!sink->take_clip) {
        work.extras.settings = rtk_clip_extras_of(self->options, work.source->name);
    }
    bool done = rtk_report_progress(context, self->progress_before) &&
                rtk_extras_find_reference(context, &work.extras, &self->finder) &&
                make_timeline(context, self, &work) && count_added_keys(context, self, &work) &&
                bake(context, self, &work) &&
                (sink->take_clip ? sink->take_clip(sink->user, context, rig, index, &work.info,
                                                   &work.timeline, &work.baked, work.bounds)
                                 : encode(context, self, &work));
    rtk_buffer_release(&work.extras.root_motion);
    rtk_arena_release(context, &work.baked.motion.arena);
    rtk_timeline_release(context, &work.timeline);
    return done;
}
