#include "import/source.h"

#include "bake/timeline.h"
#include "base/c_locale.h"
#include "import/takes/clip_names.h"
#include "scene/frame_rate.h"
#include "scene/warnings.h"

bool rtk_load_source(rtk_context *context, const rtk_source *source, const rtk_import_options *options,
                     bool wants_skins, rtk_scene *scene) {
    const rtk_load_options load = {.curves = options->curves,
                                   .wants_skins = wants_skins,
                                   .loader_path = options->loader_path,
                                   .may_finish_later = true};
    return rtk_keep_going(context) && rtk_load_scene(context, source, &load, scene);
}

bool rtk_open_source(rtk_context *context, const rtk_merge_source *source, const rtk_import_options *options,
                     bool wants_skins, rtk_scene *scene) {
    const rtk_source file = {source->data ? NULL : source->path, source->data, source->size, source->path};
    if (!rtk_load_source(context, &file, options, wants_skins, scene)) {
        return false;
    }
    scene->clips.count = scene->nodes.count ? scene->clips.count : 0;
    rtk_scene_settle_times(scene);
    return rtk_name_clips_apart(context, scene);
}

bool rtk_drop_node_warnings(rtk_context *context, rtk_scene *scene) {
    const bool *none = rtk_arena_allocate(context, &scene->arena, scene->nodes.count, sizeof *none);
    return none && rtk_scene_say_warnings(context, scene, none);
}

bool rtk_clip_within_limits(rtk_context *context, const rtk_scene_clip *span, size_t node_count, double rate,
                            double *node_frames) {
    double duration = span->end - span->start;
    if (!(duration >= 0) || !isfinite(duration)) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "clip '%s' runs from %g s to %g s; mend its start and end", span->name, span->start,
                        span->end);
    }
    char place[300];
    rtk_c_snprintf(place, sizeof place, "clip '%.200s' (%g s at %g fps)", span->name, duration, rate);
    double frames = rtk_count_frames(duration, rate);
    *node_frames += frames * (double)node_count;
    if (!rtk_within_limit(context, RTK_LIMIT_FRAMES, frames, place) ||
        !rtk_within_limit(context, RTK_LIMIT_NODE_FRAMES, *node_frames, place)) {
        return false;
    }
    return frames <= RTK_MOST_FRAMES ||
           rtk_fail(context, RTK_ERROR_LIMIT, "%s: a .rtk holds %g frames a clip; split it, or lower --rate",
                    place, RTK_MOST_FRAMES);
}
