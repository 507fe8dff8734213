/* A file's stated rate may be missing or wrong, so the keys decide: a rate fits if they lie on its frames.
 * The candidates are the stated rate, the one that the keys' spacing gives, and the usual ones, in that
 * order. */
#include "scene/frame_rate.h"

#include "scene/key_search.h"

/* Evenly spaced keys are taken for frames only if there are this many, this close. Others are an artist's. */
#define SLOWEST_BAKED_RATE 9.99
#define FEWEST_BAKED_KEYS 4
#define FASTEST_BAKED_RATE 1e5

/* Slower than this, even keys may as well be an artist's, on every second or third frame. */
#define SLOWEST_SURE_RATE 23.9

/* Fewer keys than this show the clip's rate only if they span half of it. */
#define LONGEST_BURST 30

static const double usual_rates[] = {30, 24, 25, 30000.0 / 1001, 24000.0 / 1001,
                                     60, 50, 48, 60000.0 / 1001, 120};

typedef struct key_run {
    double *times;
    size_t count;
} key_run;

/* How far a float, or six printed digits, can put a time from its frame. */
static double rounding_of(double time, double rate) {
    double printed = fmin(1e-6 + 5e-6 * fabs(time), 6e-5);
    return fmin(fmax(printed, 2e-7 * fabs(time)), 0.1 / rate);
}

static double nearest_frame(double time, double origin, double rate) {
    return origin + rint((time - origin) * rate) / rate;
}

static double snap(double time, double origin, double rate) {
    double frame = nearest_frame(time, origin, rate);
    return fabs(time - frame) <= rounding_of(time, rate) ? frame : time;
}

/* The keys that shape a curve inside the clip: those in it, and one more on a side that has none on its edge.
 */
static key_run keys_in(const rtk_scene_clip *clip, const rtk_key_times *curve) {
    if (curve->count == 0) {
        return (key_run){0};
    }
    size_t first = rtk_key_before(curve->times, curve->count, clip->start + rounding_of(clip->start, 1));
    size_t last = rtk_key_before(curve->times, curve->count, clip->end - rounding_of(clip->end, 1));
    last += last + 1 < curve->count && curve->times[last] < clip->end;
    return (key_run){curve->times + first, last > first ? last - first + 1 : 1};
}

typedef enum grid_fit {
    OFF_THE_FRAMES,
    ON_SOME_FRAMES,
    ON_EVERY_FRAME
} grid_fit;

static grid_fit fit_curve(const rtk_scene_clip *clip, const rtk_key_times *curve, double rate) {
    key_run run = keys_in(clip, curve);
    if (run.count < 2) { /* only extrapolation can move it here */
        return ON_SOME_FRAMES;
    }
    /* A few keys in a row are an artist's quick move, unless they are the whole clip. */
    double frames_left_out = (clip->end - clip->start) * rate - (double)(run.count - 1);
    grid_fit fit = run.count < FEWEST_BAKED_KEYS && frames_left_out > 0.5 ? ON_SOME_FRAMES : ON_EVERY_FRAME;
    for (size_t key = 0; key < run.count; key++) {
        double time = run.times[key];
        double off = fabs(time - nearest_frame(time, clip->start, rate));
        if (off * rate > RTK_NEAR_A_FRAME && off > rounding_of(time, rate)) {
            return OFF_THE_FRAMES;
        }
        double gap = key > 0 ? (time - run.times[key - 1]) * rate : 0;
        if (gap > 0 && fabs(gap - 1) > 0.5) {
            fit = ON_SOME_FRAMES;
        }
    }
    return fit;
}

static grid_fit fit_to_frames(const rtk_scene_clip *clip, double rate) {
    grid_fit worst = ON_EVERY_FRAME;
    for (size_t i = 0; worst != OFF_THE_FRAMES && i < clip->curves.count; i++) {
        const rtk_key_times *curve = &clip->curves.items[i];
        grid_fit fit = curve->moves ? fit_curve(clip, curve, rate) : ON_EVERY_FRAME;
        worst = fit < worst ? fit : worst;
    }
    return worst;
}

bool rtk_clip_has_sure_frames(const rtk_scene *scene, size_t clip) {
    double rate = scene->clips.items[clip].rate;
    return rate >= SLOWEST_SURE_RATE || rate == scene->stated_rate;
}

static key_run longest_run(const rtk_scene_clip *clip) {
    key_run longest = {0};
    for (size_t i = 0; i < clip->curves.count; i++) {
        key_run run = keys_in(clip, &clip->curves.items[i]);
        longest = run.count > longest.count ? run : longest;
    }
    return longest;
}

/* The rate of the longest curve if its keys are spaced as frames are, else 0. */
static double rate_from_spacing(const rtk_scene_clip *clip) {
    key_run longest = longest_run(clip);
    if (longest.count < FEWEST_BAKED_KEYS) {
        return 0;
    }
    double intervals = (double)(longest.count - 1);
    double first = longest.times[0];
    double last = longest.times[longest.count - 1];
    double rate = intervals / (last - first);
    if (!(rate >= SLOWEST_BAKED_RATE && rate <= FASTEST_BAKED_RATE)) {
        return 0;
    }
    if (longest.count < LONGEST_BURST && last - first < (clip->end - clip->start) / 2) {
        return 0;
    }
    double scatter = 0;
    for (size_t key = 0; key < longest.count; key++) {
        scatter = fmax(scatter, fabs(longest.times[key] - first - (double)key / rate));
    }
    if (scatter * rate > 0.25) {
        return 0;
    }
    double whole = rint(rate);
    double ntsc = rint(rate * 1.001) * 1000 / 1001;
    double doubt = 2 * scatter + rounding_of(first, rate) + rounding_of(last, rate);
    if (fabs(intervals / whole - (last - first)) <= doubt) {
        return whole;
    }
    return fabs(intervals / ntsc - (last - first)) <= doubt ? ntsc : rate;
}

/* How many of the run's intervals go from one frame to the next, with no key between. */
static size_t count_baked_intervals(const rtk_scene_clip *clip, key_run run, double rate) {
    size_t count = 0;
    for (size_t key = 1; key < run.count; key++) {
        double from = nearest_frame(run.times[key - 1], clip->start, rate);
        count += fabs(run.times[key - 1] - from) * rate <= RTK_NEAR_A_FRAME &&
                 fabs((run.times[key] - from) * rate - 1) <= RTK_NEAR_A_FRAME;
    }
    return count;
}

/* The usual rate at which most of the longest curve is baked, whatever other keys it has; else 0. */
static double mostly_baked_rate(const rtk_scene_clip *clip) {
    key_run run = longest_run(clip);
    double best = 0;
    size_t most = FEWEST_BAKED_KEYS - 1;
    for (size_t i = 0; i < RTK_COUNT_OF(usual_rates); i++) {
        size_t count = count_baked_intervals(clip, run, usual_rates[i]);
        if (count > most && 2 * (double)count > (clip->end - clip->start) * usual_rates[i]) {
            most = count;
            best = usual_rates[i];
        }
    }
    return best;
}

/* The rate that the spacing of the keys shows, else 0. */
static double rate_of_keys(const rtk_scene_clip *clip, double stated_rate) {
    double spaced = rate_from_spacing(clip);
    grid_fit needed = spaced < stated_rate ? ON_EVERY_FRAME : ON_SOME_FRAMES;
    if (spaced > 0 && fit_to_frames(clip, spaced) >= needed) {
        return spaced;
    }
    return stated_rate > 0 ? 0 : mostly_baked_rate(clip);
}

static double guess_rate(const rtk_scene_clip *clip) {
    for (size_t i = 0; i < RTK_COUNT_OF(usual_rates); i++) {
        if (fit_to_frames(clip, usual_rates[i]) != OFF_THE_FRAMES) {
            return usual_rates[i];
        }
    }
    double spaced = rate_from_spacing(clip);
    return spaced > 0 ? spaced : usual_rates[0];
}

static void find_rate(rtk_scene_clip *clip, double stated_rate) {
    rtk_scene_clip timed = *clip;
    if (!clip->curves.count) {
        timed.curves.items = clip->float_curves.items;
        timed.curves.count = clip->float_curves.count;
    }
    stated_rate = stated_rate > 0 && isfinite(stated_rate) ? stated_rate : 0;
    bool does_stated_fit = stated_rate > 0 && fit_to_frames(&timed, stated_rate) != OFF_THE_FRAMES;
    double spaced = does_stated_fit ? 0 : rate_of_keys(&timed, stated_rate);
    if (spaced > 0) {
        clip->rate = spaced;
        clip->rate_origin =
            fit_to_frames(&timed, spaced) == OFF_THE_FRAMES ? RTK_RATE_OF_MOST_KEYS : RTK_RATE_OF_ALL_KEYS;
    } else {
        clip->rate = stated_rate > 0 ? stated_rate : guess_rate(&timed);
        clip->rate_origin = stated_rate > 0 ? RTK_RATE_STATED : RTK_RATE_GUESSED;
    }
}

/* Keys keep their order, and two that were apart stay apart: they may be the two sides of a quick change. */
static void snap_keys(const rtk_scene_clip *clip, const rtk_key_times *curve) {
    key_run run = keys_in(clip, curve);
    size_t first = run.count ? (size_t)(run.times - curve->times) : 0;
    double *times = curve->times;
    for (size_t key = first, twins; key < first + run.count; key += twins) {
        for (twins = 1; key + twins < curve->count && times[key + twins] == times[key];) {
            twins++;
        }
        double snapped = snap(times[key], clip->start, clip->rate);
        if ((key > 0 && times[key - 1] >= fmin(snapped, times[key])) ||
            (key + twins < curve->count && times[key + twins] <= snapped)) {
            continue;
        }
        for (size_t twin = 0; twin < twins; twin++) {
            times[key + twin] = snapped;
        }
    }
}

void rtk_scene_settle_times(rtk_scene *scene) {
    for (size_t i = 0; i < scene->clips.count; i++) {
        rtk_scene_clip *clip = &scene->clips.items[i];
        find_rate(clip, scene->stated_rate);
        clip->is_keyed_on_every_frame =
            rtk_clip_has_sure_frames(scene, i) && fit_to_frames(clip, clip->rate) == ON_EVERY_FRAME;
        double stated_start = clip->start;
        clip->start = snap(clip->start, 0, clip->rate);
        clip->end = clip->end == stated_start ? clip->start : snap(clip->end, clip->start, clip->rate);
        for (size_t curve = 0; curve < clip->curves.count; curve++) {
            snap_keys(clip, &clip->curves.items[curve]);
        }
        for (size_t curve = 0; curve < clip->float_curves.count; curve++) {
            snap_keys(clip, &clip->float_curves.items[curve]);
        }
    }
}
