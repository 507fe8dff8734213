#include "bake/float_keys.h"

#include "scene/frame_rate.h"

#include <float.h>

/* As a share of the value. Less than this is fast motion in RTK_BEFORE_STEP, or rounding. */
#define SMALLEST_JUMP 1e-6

typedef struct float_baker {
    const rtk_scene *scene;
    size_t clip;
    const uint32_t *chosen;
    size_t count;
    void *scratch;
    double *all;          /* one a float of the scene */
    float *probe, *other; /* one a chosen float */
    rtk_time_list steps, corners;
} float_baker;

typedef struct float_stray {
    double share, time;
    size_t index;
} float_stray;

static const char *name_of(const float_baker *self, size_t index) {
    return self->scene->floats.items[self->chosen[index]].name;
}

static bool evaluate(rtk_context *context, const float_baker *self, double time, float *values) {
    self->scene->evaluate_floats(self->scene, self->clip, time, self->scratch, self->all);
    for (size_t i = 0; i < self->count; i++) {
        double value = self->all[self->chosen[i]];
        if (!(fabs(value) < FLT_MAX / 4)) {
            return rtk_fail(
                context, RTK_ERROR_NOT_FINITE,
                "clip '%s', float '%s' at %g s: the value is NaN, infinite or too large; mend its "
                "curve, or leave it out of --floats",
                self->scene->clips.items[self->clip].name, name_of(self, i), time);
        }
        values[i] = (float)value;
    }
    return true;
}

static bool any_differs(const float_baker *self, double share) {
    bool any = false;
    for (size_t i = 0; i < self->count; i++) {
        any |= fabsf(self->probe[i] - self->other[i]) >
               share * fmaxf(fabsf(self->probe[i]), fabsf(self->other[i]));
    }
    return any;
}

static bool add_step_if_any_jumps(rtk_context *context, const float_baker *self, double position,
                                  rtk_timeline *timeline) {
    double time = rtk_timeline_time_of(timeline, position);
    double last_key = rtk_timeline_time_of(timeline, rtk_timeline_position_before(timeline, position));
    bool done = evaluate(context, self, fmax(time - RTK_BEFORE_STEP, last_key), self->probe) &&
                evaluate(context, self, time, self->other);
    if (done && any_differs(self, SMALLEST_JUMP)) {
        done = evaluate(context, self, last_key, self->other) &&
               rtk_timeline_add_step(timeline, position, !any_differs(self, 0));
    }
    return done;
}

static bool lay_out_keys(rtk_context *context, const float_baker *self, double rate, rtk_timeline *timeline) {
    const rtk_scene_clip *clip = &self->scene->clips.items[self->clip];
    double frames = rtk_count_frames(clip->end - clip->start, rate);
    if (!rtk_within_limit(context, RTK_LIMIT_FRAMES, frames, clip->name) ||
        !rtk_within_limit(context, RTK_LIMIT_NODE_FRAMES,
                          (frames + (double)self->steps.count) * (double)self->scene->floats.count,
                          clip->name)) {
        return false;
    }
    rtk_timeline_begin(context, timeline, clip->start, clip->end - clip->start, rate);
    double last = 0;
    for (size_t i = 0; i < self->steps.count; i++) {
        double position = rtk_timeline_position_of(timeline, self->steps.items[i]);
        if (position > last && !add_step_if_any_jumps(context, self, position, timeline)) {
            return false;
        }
        last = fmax(last, position);
    }
    return rtk_timeline_list_keys(context, timeline);
}

static void find_spans(const float_baker *self, rtk_float_keys *keys) {
    for (size_t i = 0; i < self->count; i++) {
        rtk_float_span span = {keys->values[i], keys->values[i], 1};
        for (size_t key = 1; key < keys->timeline.keys.count; key++) {
            span.low = fminf(span.low, keys->values[key * self->count + i]);
            span.high = fmaxf(span.high, keys->values[key * self->count + i]);
        }
        if (!self->scene->floats.items[self->chosen[i]].is_blend_weight) {
            span.extent = (double)span.high - span.low;
        }
        keys->spans[i] = span;
    }
}

static bool bake_at_rate(rtk_context *context, const float_baker *self, double rate, rtk_float_keys *keys) {
    rtk_float_keys_release(context, keys);
    keys->count = self->count;
    if (!lay_out_keys(context, self, rate, &keys->timeline)) {
        return false;
    }
    keys->values = rtk_allocate(context, keys->timeline.keys.count, self->count * sizeof *keys->values);
    keys->spans = rtk_allocate(context, self->count, sizeof *keys->spans);
    bool done = keys->values && keys->spans;
    for (size_t key = 0; done && key < keys->timeline.keys.count; key++) {
        done =
            evaluate(context, self, keys->timeline.keys.items[key].time, keys->values + key * self->count) &&
            rtk_keep_going(context);
    }
    if (done) {
        find_spans(self, keys);
    }
    return done;
}

static bool probe_playback(rtk_context *context, const float_baker *self, const rtk_float_keys *keys,
                           double time, float_stray *worst) {
    double position = rtk_timeline_position_of(&keys->timeline, time);
    rtk_key_blend at = rtk_time_map_locate(&keys->timeline.map, fmax(position, 0));
    if (!evaluate(context, self, rtk_timeline_time_of(&keys->timeline, fmax(position, 0)), self->probe)) {
        return false;
    }
    const float *from = keys->values + at.key * self->count;
    const float *to = at.blend > 0 ? from + self->count : from;
    for (size_t i = 0; i < self->count; i++) {
        double rounding = 4 * FLT_EPSILON * fmaxf(fabsf(from[i]), fabsf(to[i]));
        double apart = fabs(from[i] + ((double)to[i] - from[i]) * at.blend - self->probe[i]) - rounding;
        /* A pulse that falls between two frames leaves the keys no extent. */
        double share = apart > 0 ? apart / fmax(keys->spans[i].extent, apart) : 0;
        if (share > worst->share) {
            *worst = (float_stray){share, time, i};
        }
    }
    return true;
}

/* Curves stray most at their own keys, and else bulge or swing between frames: thirds show both. */
static bool find_stray(rtk_context *context, const float_baker *self, const rtk_float_keys *keys,
                       float_stray *worst) {
    *worst = (float_stray){0};
    bool done = true;
    for (size_t i = 0; done && i < self->corners.count; i++) {
        done = probe_playback(context, self, keys, self->corners.items[i], worst);
    }
    const rtk_key_time *times = keys->timeline.keys.items;
    for (size_t key = 1; done && key < keys->timeline.keys.count; key++) {
        double third = (times[key].time - times[key - 1].time) / 3;
        done = third < RTK_BEFORE_STEP ||
               (probe_playback(context, self, keys, times[key].time - third, worst) &&
                probe_playback(context, self, keys, times[key].time - 2 * third, worst));
    }
    return done;
}

static bool list_corners(rtk_context *context, float_baker *self, const rtk_scene_clip *clip) {
    for (size_t i = 0; i < clip->float_curves.count; i++) {
        const rtk_key_times *curve = &clip->float_curves.items[i];
        for (size_t key = 0; curve->moves && key < curve->count; key++) {
            double time = curve->times[key];
            if (time > clip->start && time < clip->end && !RTK_PUSH(context, NULL, &self->corners, time)) {
                return false;
            }
        }
    }
    rtk_time_list_sort(&self->corners);
    return true;
}

/* Whole multiples keep the artist's frames among the keys. */
static bool bake_at_raised_rate(rtk_context *context, const float_baker *self, const rtk_scene_clip *clip,
                                const rtk_float_goal *goal, rtk_float_keys *keys) {
    double most_frames = fmin(fmin((double)context->limits.frames, RTK_MOST_FRAMES),
                              (double)context->limits.node_frames / (double)self->scene->floats.count -
                                  (double)self->steps.count);
    double most_rate = fmin(goal->max_rate, (most_frames - 2) / (clip->end - clip->start));
    for (int doublings = 0;; doublings++) {
        double rate = ldexp(clip->rate, doublings);
        float_stray worst;
        if (!bake_at_rate(context, self, rate, keys) || !find_stray(context, self, keys, &worst)) {
            return false;
        }
        if (worst.share <= goal->tolerance) {
            return true;
        }
        if (2 * rate > most_rate * (1 + 1e-9)) {
            rtk_warn(
                context,
                "clip '%s', float '%s' at %g s: playback between frames strays from the curve by %.2g%% of "
                "its range even at %g fps, the limit; mend the keys there, raise --max-rate or "
                "--float-precision, or choose a --rate",
                clip->name, name_of(self, worst.index), worst.time, 100 * worst.share, rate);
            return true;
        }
    }
}

/* The clip as if its float curves were its only ones, with their rate. */
static rtk_scene_clip clip_of_floats(const rtk_scene *scene, size_t index) {
    const rtk_scene_clip *whole = &scene->clips.items[index];
    rtk_scene_clip clip = *whole;
    clip.curves.items = whole->float_curves.items;
    clip.curves.count = whole->float_curves.count;
    rtk_scene alone = *scene;
    alone.clips.items = &clip;
    alone.clips.count = 1;
    rtk_scene_settle_times(&alone);
    clip.start = whole->start;
    clip.end = whole->end;
    return clip;
}

bool rtk_bake_floats(rtk_context *context, const rtk_scene *scene, size_t clip, const uint32_t *chosen,
                     size_t count, const rtk_float_goal *goal, rtk_float_keys *keys) {
    *keys = (rtk_float_keys){0};
    const rtk_scene_clip own = clip_of_floats(scene, clip);
    rtk_arena arena = {0};
    float_baker self = {.scene = scene, .clip = clip, .chosen = chosen, .count = count};
    self.scratch = rtk_arena_allocate(context, &arena, scene->scratch_size, 1);
    self.all = rtk_arena_allocate(context, &arena, scene->floats.count, sizeof *self.all);
    self.probe = rtk_arena_allocate(context, &arena, count, sizeof *self.probe);
    self.other = rtk_arena_allocate(context, &arena, count, sizeof *self.other);
    bool done = self.scratch && self.all && self.probe && self.other &&
                (!scene->list_float_steps || scene->list_float_steps(context, scene, clip, &self.steps));
    rtk_time_list_sort(&self.steps);
    if (goal->rate > 0 || own.is_keyed_on_every_frame) {
        done = done && bake_at_rate(context, &self, goal->rate > 0 ? goal->rate : own.rate, keys);
    } else {
        done = done && list_corners(context, &self, &own) &&
               bake_at_raised_rate(context, &self, &own, goal, keys);
    }
    rtk_release(context, self.steps.items);
    rtk_release(context, self.corners.items);
    rtk_arena_release(context, &arena);
    return done;
}

void rtk_float_keys_release(const rtk_context *context, rtk_float_keys *keys) {
    rtk_timeline_release(context, &keys->timeline);
    rtk_release(context, keys->values);
    rtk_release(context, keys->spans);
    *keys = (rtk_float_keys){0};
}
