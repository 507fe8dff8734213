#include "import/takes/cut.h"

#include "import/takes/movement.h"
#include "scene/frame_rate.h"

static void widen(rtk_key_span *span, const rtk_key_times *curves, size_t count) {
    for (const rtk_key_times *curve = curves; count--; curve++) {
        if (curve->count) {
            *span = (rtk_key_span){fmin(span->first, curve->times[0]),
                                   fmax(span->last, curve->times[curve->count - 1])};
        }
    }
}

rtk_key_span rtk_span_of_keys(const rtk_scene_clip *take) {
    rtk_key_span span = {INFINITY, -INFINITY};
    widen(&span, take->curves.items, take->curves.count);
    widen(&span, take->float_curves.items, take->float_curves.count);
    return span;
}

/* The caller's keys have no curves, and keep the rate that they came with. */
static void set_span(const rtk_scene *scene, double stated_rate, double start, double end,
                     rtk_scene_clip *clip) {
    clip->start = start;
    clip->end = end;
    if (clip->curves.count || clip->float_curves.count) {
        rtk_scene alone = *scene;
        alone.clips.items = clip;
        alone.clips.count = 1;
        alone.stated_rate = stated_rate;
        rtk_scene_settle_times(&alone);
    }
}

static void cover_keys(const rtk_scene *scene, rtk_span span, rtk_scene_clip *clip) {
    rtk_key_span keys = rtk_span_of_keys(clip);
    if (keys.first > keys.last) {
        keys = (rtk_key_span){clip->start, clip->end};
    }
    if (span == RTK_SPAN_ZERO) {
        keys = (rtk_key_span){0, fmax(keys.last, 0)};
    }
    set_span(scene, scene->stated_rate, keys.first, keys.last, clip);
}

/* Frames are those that the artist saw, if the file says. If not, the whole take shows them better than a
 * part. */
static void cover_range(const rtk_scene *scene, const rtk_range *range, rtk_scene_clip *clip) {
    double rate = scene->stated_rate;
    bool is_sure = rate > 0 && isfinite(rate);
    if (!is_sure) {
        cover_keys(scene, RTK_SPAN_KEYS, clip);
        rate = clip->rate;
        is_sure = clip->is_keyed_on_every_frame;
    }
    set_span(scene, rate, range->first / rate, range->last / rate, clip);
    clip->is_keyed_on_every_frame &= is_sure;
    clip->name = range->name;
}

rtk_cut rtk_cut_take(rtk_scene *scene, size_t take, rtk_span span, const rtk_range *range) {
    const rtk_scene_clip *whole = &scene->clips.items[take];
    rtk_cut cut = {.take = take, .clip = *whole, .take_name = whole->name, .range = range, .is_kept = true};
    if (range) {
        cover_range(scene, range, &cut.clip);
    } else if (span != RTK_SPAN_AUTO) {
        cover_keys(scene, span, &cut.clip);
    }
    return cut;
}

void rtk_cut_swap(rtk_scene *scene, rtk_cut *cut) {
    rtk_scene_clip other = scene->clips.items[cut->take];
    scene->clips.items[cut->take] = cut->clip;
    cut->clip = other;
}

bool rtk_cut_moves(rtk_context *context, rtk_scene *scene, rtk_cut *cut, bool *moves) {
    rtk_cut_swap(scene, cut);
    bool done = rtk_find_movement(context, scene, cut->take, moves);
    rtk_cut_swap(scene, cut);
    return done;
}

bool rtk_take_moves(rtk_context *context, rtk_scene *scene, size_t take, bool *moves) {
    rtk_cut cut = rtk_cut_take(scene, take, RTK_SPAN_AUTO, NULL);
    if (!rtk_cut_moves(context, scene, &cut, moves)) {
        return false;
    }
    rtk_key_span keys = rtk_span_of_keys(&cut.clip);
    if (*moves || (keys.first >= cut.clip.start && keys.last <= cut.clip.end)) {
        return true;
    }
    cut.clip.start = keys.first;
    cut.clip.end = keys.last;
    return rtk_cut_moves(context, scene, &cut, moves);
}
