/* The times at which a clip's curves jump. */
#include "formats/fbx/motion.h"
#include "scene/key_search.h"

enum {
    SHORTEST_LIST_WORTH_THINNING = 1 << 16
};

static const char place[] = "the stepped and repeating keys";

typedef struct step_finder {
    rtk_context *context;
    double start, end;
    rtk_time_list *steps;
    size_t distinct;      /* the count when repeats were last removed */
    double repeated;      /* jumps that extrapolation has asked for so far */
    rtk_time_list within; /* the jumps between one curve's keys */
} step_finder;

/* Curves mostly jump together, so this keeps the list near the size of one curve's. */
static bool remove_repeats(step_finder *finder) {
    rtk_time_list_sort(finder->steps);
    finder->distinct = finder->steps->count;
    return rtk_within_limit(finder->context, RTK_LIMIT_FRAMES, (double)finder->distinct, place) &&
           rtk_keep_going(finder->context);
}

static bool add_step(step_finder *finder, double time) {
    if (time <= finder->start + RTK_TIME_SLACK || time > finder->end + RTK_TIME_SLACK) {
        return true;
    }
    if (finder->steps->count > 2 * finder->distinct + SHORTEST_LIST_WORTH_THINNING &&
        !remove_repeats(finder)) {
        return false;
    }
    return RTK_PUSH(finder->context, NULL, finder->steps, fmin(time, finder->end));
}

static bool add_cycle(step_finder *finder, const rtk_fbx_curve *curve, double cycle, bool is_reversed) {
    double first = curve->keys.times[0];
    double length = rtk_fbx_cycle_length(curve);
    for (size_t i = 0; i < finder->within.count; i++) {
        double phase = finder->within.items[i] - first;
        if (!add_step(finder, first + cycle * length + (is_reversed ? length - phase : phase))) {
            return false;
        }
    }
    return true;
}

/* `side` is -1 for the cycles before the keys, and 1 for those after. */
static bool add_repeats(step_finder *finder, const rtk_fbx_curve *curve, double side) {
    const rtk_fbx_extrapolation *rule = side < 0 ? &curve->before : &curve->after;
    double first = curve->keys.times[0];
    double length = rtk_fbx_cycle_length(curve);
    bool has_seams = rule->mode == RTK_FBX_REPEAT && curve->values[0] != curve->values[curve->keys.count - 1];
    double each = (double)finder->within.count + has_seams;
    if (rule->cycles == 0 || length == 0 || each == 0) {
        return true;
    }
    double lowest = fmax(floor((finder->start - first) / length), side < 0 ? -rule->cycles : 1);
    double highest =
        fmin(floor((finder->end + RTK_TIME_SLACK - first) / length), side < 0 ? -1 : rule->cycles);
    double cycles = fmax(highest - lowest + 1, 0);
    finder->repeated += cycles * each;
    if (!rtk_within_limit(finder->context, RTK_LIMIT_FRAMES, cycles * each, place) ||
        !rtk_within_limit(finder->context, RTK_LIMIT_NODE_FRAMES, finder->repeated, place)) {
        return false;
    }
    for (uint64_t i = 0; i < (uint64_t)cycles; i++) {
        double cycle = lowest + (double)i;
        /* Each cycle owns the seam that faces the keys; the one at the last key comes a little after it. */
        double seam = first + (side < 0 ? cycle + 1 : cycle) * length;
        if ((has_seams && cycle != 1 && !add_step(finder, seam)) ||
            !add_cycle(finder, curve, cycle, rule->mode == RTK_FBX_MIRROR && fmod(cycle, 2) != 0)) {
            return false;
        }
    }
    return true;
}

static bool add_curve(step_finder *finder, const rtk_fbx_curve *curve) {
    finder->within.count = 0;
    size_t last = curve->keys.count - 1;
    for (size_t key = 0; key < last; key++) {
        double time;
        if (rtk_fbx_segment_jumps(curve, key, &time) &&
            !(RTK_PUSH(finder->context, NULL, &finder->within, time) && add_step(finder, time))) {
            return false;
        }
    }
    if (rtk_fbx_jumps_after_last_key(curve) &&
        !add_step(finder, curve->keys.times[last] + RTK_STEP_AFTER_KEY)) {
        return false;
    }
    return add_repeats(finder, curve, -1) && add_repeats(finder, curve, 1);
}

static bool list_steps(rtk_context *context, const rtk_scene_clip *clip, const rtk_fbx_track_set *played,
                       rtk_time_list *steps) {
    step_finder finder = {.context = context, .start = clip->start, .end = clip->end, .steps = steps};
    bool ok = true;
    for (size_t i = 0; ok && i < played->curves.count; i++) {
        ok = !played->curves.items[i].keys.moves || add_curve(&finder, &played->curves.items[i]);
    }
    rtk_release(context, finder.within.items);
    return ok;
}

bool rtk_fbx_list_steps(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps) {
    const rtk_fbx_motion *motion = scene->motion;
    return list_steps(context, &scene->clips.items[clip], &motion->clips[clip].transforms, steps);
}

bool rtk_fbx_list_float_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                              rtk_time_list *steps) {
    const rtk_fbx_motion *motion = scene->motion;
    return list_steps(context, &scene->clips.items[clip], &motion->clips[clip].floats, steps);
}
