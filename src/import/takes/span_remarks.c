#include "import/takes/span_remarks.h"

#include "scene/key_search.h"

static bool has_keys_inside(const rtk_scene_clip *clip) {
    for (size_t i = 0; i < clip->curves.count; i++) {
        const rtk_key_times *curve = &clip->curves.items[i];
        if (curve->moves && curve->count && curve->times[0] < clip->end - RTK_TIME_SLACK &&
            curve->times[curve->count - 1] > clip->start + RTK_TIME_SLACK) {
            return true;
        }
    }
    return false;
}

/* Takes that divide one timeline among them may well hold a pose, or start late. */
static bool is_the_only_keyed_take(const rtk_scene *scene) {
    size_t count = 0;
    for (size_t take = 0; count < 2 && take < scene->clips.count; take++) {
        count += scene->clips.items[take].curves.count > 0;
    }
    return count == 1;
}

static bool find_missed_motion(rtk_context *context, rtk_scene *scene, rtk_cut *cut, bool *is_missed) {
    *is_missed = false;
    if (has_keys_inside(&cut->clip) && (cut->range || !is_the_only_keyed_take(scene))) {
        return true;
    }
    bool moves;
    return rtk_cut_moves(context, scene, cut, &moves) &&
           (moves || rtk_take_moves(context, scene, cut->take, is_missed));
}

bool rtk_remark_on_span(rtk_context *context, rtk_scene *scene, rtk_cut *cut, rtk_span span) {
    const rtk_scene_clip *clip = &cut->clip;
    rtk_key_span keys = rtk_span_of_keys(clip);
    bool is_missed = false;
    bool leaves_keys_out =
        keys.first < clip->start - RTK_TIME_SLACK || keys.last > clip->end + RTK_TIME_SLACK;
    if (leaves_keys_out && clip->end > clip->start && !find_missed_motion(context, scene, cut, &is_missed)) {
        return false;
    }
    if (is_missed) {
        rtk_warn(context,
                 "clip '%s' is frozen: it runs from %g s to %g s, and its keys from %g s to %g s; %s",
                 clip->name, clip->start, clip->end, keys.first, keys.last,
                 cut->range ? "check the range's frames" : "--span keys takes those");
    }
    /* A file that states no rate has no timeline of its own either, and players start it at 0. */
    if (!cut->range && span == RTK_SPAN_AUTO && !(scene->stated_rate > 0) && clip->start > RTK_TIME_SLACK &&
        fabs(keys.first - clip->start) < 0.5 / clip->rate) {
        rtk_note(context,
                 "clip '%s' starts at its first key, at %g s; --span zero keeps the lead-in before it",
                 clip->name, clip->start);
    }
    return true;
}
