/* Each interval between two of the clip's own keys is probed once. Only the rough ones, whose resampling
 * error misses the goal, are probed again, at rising multiples of the rate, and the roughest sets the clip's.
 * A jump is as rough at any rate, so a node that the highest rate does not help has no say. */
#include "bake/rate_search.h"

#include "bake/resampling_error.h"
#include "bake/steps.h"
#include "platform/threads.h"

#include <string.h>

/* A jump's error varies by a factor of two with where the frames fall. A real gain is well beyond that. */
#define HELPED_SHARE 0.25

/* The lever that makes a shift an angle is about a limb: this share of the rig's size, or so many metres. */
#define LEVER_SHARE 0.25
#define SHORTEST_LEVER 0.25

/* Rates above this need a reason. */
#define PLAIN_RATE 30

enum {
    NODES_A_TASK = 32768 /* times intervals: enough work to be worth starting a thread for */
};

typedef struct search {
    const rtk_rig *rig;
    rtk_resampling resampling;
    rtk_prober **probers;             /* one a worker */
    bool *is_rough;                   /* one a key, for the interval after it */
    rtk_resampling_error *at_highest; /* one a node, in the interval at hand */
    bool *is_beyond_help;             /* the same */
    uint64_t multiple, highest;
    rtk_resampling_error unmet; /* the worst that is left */
} search;

/* 1, 2, 3, 4, 6, 8, 12, 16, 24...: whole multiples keep the artist's frames among the keys. */
static uint64_t next_multiple(uint64_t multiple, uint64_t highest) {
    bool is_power_of_two = (multiple & (multiple - 1)) == 0;
    uint64_t next = multiple == 1 ? 2 : multiple + multiple / (is_power_of_two ? 2 : 3);
    return next < highest ? next : highest;
}

static bool misses_goal(const search *self, const rtk_resampling_error *errors) {
    for (uint32_t node = 0; node < self->rig->node_count; node++) {
        if (errors[node].angle > self->resampling.tolerance && !self->is_beyond_help[node]) {
            return true;
        }
    }
    return false;
}

static size_t interval_count(const search *self) {
    return self->resampling.timeline->keys.count - 1;
}

static size_t intervals_a_task(const search *self) {
    return NODES_A_TASK / self->rig->node_count + 1;
}

static bool find_rough_intervals(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    const search *self = shared;
    size_t first = index * intervals_a_task(self);
    for (size_t key = first; key < first + intervals_a_task(self) && key < interval_count(self); key++) {
        const rtk_resampling_error *errors = rtk_probe_interval(context, self->probers[worker], key, 1);
        if (!errors) {
            return false;
        }
        self->is_rough[key] = misses_goal(self, errors);
    }
    return true;
}

/* Raises the multiple until the interval meets the goal, or to the highest. Returns the errors there. */
static const rtk_resampling_error *climb(rtk_context *context, search *self, size_t key) {
    for (;; self->multiple = next_multiple(self->multiple, self->highest)) {
        const rtk_resampling_error *errors =
            rtk_probe_interval(context, self->probers[0], key, self->multiple);
        if (!errors || self->multiple == self->highest || !misses_goal(self, errors)) {
            return errors;
        }
    }
}

static bool raise_for_interval(rtk_context *context, search *self, size_t key) {
    uint32_t nodes = self->rig->node_count;
    uint64_t before = self->multiple;
    const rtk_resampling_error *errors = climb(context, self, key);
    if (!errors || !misses_goal(self, errors)) {
        return errors;
    }
    memcpy(self->at_highest, errors, nodes * sizeof *errors);
    errors = rtk_probe_interval(context, self->probers[0], key, 1);
    for (uint32_t node = 0; errors && node < nodes; node++) {
        rtk_resampling_error left = self->at_highest[node];
        self->is_beyond_help[node] =
            left.angle > fmax(self->resampling.tolerance, HELPED_SHARE * errors[node].angle);
        self->unmet = left.angle > self->unmet.angle ? left : self->unmet;
    }
    self->is_rough[key] = false; /* it has had its say */
    self->multiple = before;
    errors = errors ? climb(context, self, key) : NULL;
    memset(self->is_beyond_help, 0, nodes * sizeof *self->is_beyond_help);
    return errors;
}

static bool find_multiple(rtk_context *context, search *self) {
    size_t count = interval_count(self);
    if (!rtk_parallel_for(context, (count + intervals_a_task(self) - 1) / intervals_a_task(self),
                          find_rough_intervals, self)) {
        return false;
    }
    /* A higher multiple may miss a key that a lower one hit, so go round until none is needed. */
    for (size_t key = 0, left = count; left > 0; key = (key + 1) % count, left--) {
        uint64_t before = self->multiple;
        if (self->is_rough[key] && !raise_for_interval(context, self, key)) {
            return false;
        }
        left = self->multiple > before ? count : left;
    }
    return true;
}

static void tell_outcome(rtk_context *context, const search *self, const rtk_scene_clip *clip,
                         double degrees) {
    if (self->multiple > 1) {
        rtk_note(
            context,
            "clip '%s': raised the rate from %g to %g fps, so that playback between frames stays within %g "
            "degrees of the curves; --rate or --tween-angle changes that",
            clip->name, clip->rate, clip->rate * (double)self->multiple, degrees);
    }
    const rtk_resampling_error *unmet = &self->unmet;
    if (unmet->angle > 0) {
        double metres = unmet->angle * self->resampling.lever * self->rig->axes.result.metres_per_unit;
        rtk_warn(
            context,
            "clip '%s', node '%s' at %g s: moves too suddenly to follow between frames, and would be %.3g %s "
            "off even at %g fps, the limit; make it a stepped key or a slower move, raise --max-rate or "
            "--tween-angle, or choose a --rate",
            clip->name, self->rig->names[unmet->node], unmet->time,
            unmet->is_shift ? metres : unmet->angle / RTK_RADIANS_PER_DEGREE,
            unmet->is_shift ? "m" : "degrees", clip->rate * (double)self->highest);
    }
}

/* `timeline` is the clip's at its own rate, and is replaced if that will not do. */
static bool raise_rate(rtk_context *context, const rtk_rig *rig, const rtk_clip_keying *keying,
                       const rtk_rate_goal *goal, rtk_timeline *timeline) {
    const rtk_scene_clip *clip = &rig->scene->clips.items[keying->clip];
    double lever = fmax(LEVER_SHARE * rig->size, SHORTEST_LEVER / rig->axes.result.metres_per_unit);
    search self = {
        .rig = rig,
        .resampling = {keying, timeline, goal->degrees * RTK_RADIANS_PER_DEGREE, goal->has_trs ? lever : 0},
        .multiple = 1,
        .highest = (uint64_t)fmin(fmax(goal->max_rate / clip->rate + 1e-9, 1), UINT32_MAX)};
    rtk_arena arena = {0};
    self.probers = rtk_probers_make(context, &arena, rig, &self.resampling, rtk_worker_count(context));
    self.is_rough = rtk_arena_allocate(context, &arena, timeline->keys.count, sizeof *self.is_rough);
    self.at_highest = rtk_arena_allocate(context, &arena, rig->node_count, sizeof *self.at_highest);
    self.is_beyond_help = rtk_arena_allocate(context, &arena, rig->node_count, sizeof *self.is_beyond_help);
    bool done = self.probers && self.is_rough && self.at_highest && self.is_beyond_help &&
                find_multiple(context, &self);
    rtk_arena_release(context, &arena);
    if (!done) {
        return false;
    }
    tell_outcome(context, &self, clip, goal->degrees);
    if (self.multiple > 1) {
        rtk_timeline_release(context, timeline);
        done = rtk_timeline_with_steps(context, rig, keying->clip, clip->rate * (double)self.multiple,
                                       goal->has_trs, timeline);
        timeline->is_raised = true;
    }
    return done;
}

static void explain_own_rate(rtk_context *context, const rtk_scene *scene, const rtk_scene_clip *clip) {
    bool is_stated = scene->stated_rate > 0 && isfinite(scene->stated_rate);
    if (is_stated && clip->rate != scene->stated_rate) {
        rtk_note(context,
                 "clip '%s': its keys are spaced at %g fps, so that is its rate, not the file's %g; --rate "
                 "changes that",
                 clip->name, clip->rate, scene->stated_rate);
    } else if (clip->rate_origin == RTK_RATE_OF_MOST_KEYS) {
        rtk_note(context,
                 "clip '%s': most of its keys are spaced at %g fps, so that is its rate, and those between "
                 "its frames are resampled; --rate changes that",
                 clip->name, clip->rate);
    } else if (clip->rate_origin == RTK_RATE_GUESSED && clip->rate > PLAIN_RATE) {
        rtk_note(context,
                 "clip '%s': the file states no rate, and its keys fit no usual one below %g fps, so that is "
                 "its rate; --rate changes that",
                 clip->name, clip->rate);
    }
}

bool rtk_timeline_following_source(rtk_context *context, const rtk_rig *rig, size_t clip,
                                   const rtk_rate_goal *goal, rtk_timeline *timeline) {
    const rtk_scene_clip *source = &rig->scene->clips.items[clip];
    explain_own_rate(context, rig->scene, source);
    rtk_clip_keying keying;
    bool done = rtk_keying_find(context, rig->scene, clip, &keying) &&
                rtk_timeline_with_steps(context, rig, clip, source->rate, goal->has_trs, timeline) &&
                (keying.is_baked_throughout || raise_rate(context, rig, &keying, goal, timeline));
    rtk_keying_release(context, &keying);
    return done;
}
