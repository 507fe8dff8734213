/* The source is known only by evaluating it, so the error is probed: at the points of each interval where a
 * blend is furthest from a smooth path, and at the source's own keys, where the path may bend. */
#include "bake/resampling_error.h"

#include "platform/threads.h"
#include "scene/key_search.h"

#include <stdatomic.h>

enum {
    INTERVALS_A_TASK = 8,
    MOST_BENDS_AN_INTERVAL = 32 /* keeps the time linear where every node has key times of its own */
};

/* A blend differs most from an even turn this far from either end. That is irrational, so whole turns within
 * a frame cannot hide. */
#define OUTER_PROBE 0.2113248654051871

/* From a curved path it differs most in the middle, by half as much again as at those two. */
#define MIDDLE_MATTERS 0.25

/* Between those, a smooth error can be a sixth larger than at any of them. */
#define NEAR_TOLERANCE 0.8
#define CLOSER_PROBES 16

typedef struct prober {
    const rtk_resampling_search *search;
    const rtk_poser *poser;
    rtk_world_node *from, *to, *between;
    rtk_dquat *played;
    double start, end; /* of the interval */
    bool is_held;      /* playback stays at `from` */
    rtk_resampling_error in_interval, worst;
} prober;

typedef struct shared_search {
    const rtk_timeline *timeline;
    prober *probers;
    atomic_bool is_settled;
} shared_search;

static void keep_worse(rtk_resampling_error *worst, rtk_resampling_error found) {
    if (found.angle > worst->angle || (found.angle == worst->angle && found.time < worst->time)) {
        *worst = found;
    }
}

/* Through a collapse or a change of mirror the rotation is undefined or jumps, at any rate. */
static bool is_followable(const prober *self, const rtk_world_node *to, int32_t node) {
    if (node < 0) {
        return true;
    }
    rtk_matrix_kind kind = self->between[node].kind;
    return kind != RTK_MATRIX_COLLAPSED && kind == self->from[node].kind && kind == to[node].kind;
}

static bool probe(rtk_context *context, prober *self, double time) {
    if (!rtk_pose_at(context, self->poser, time, self->between)) {
        return false;
    }
    const rtk_rig *rig = self->poser->rig;
    const rtk_world_node *to = self->is_held ? self->from : self->to;
    double blend = (time - self->start) / (self->end - self->start);
    for (uint32_t node = 0; node < rig->node_count; node++) {
        int32_t parent = rig->track_parents[node];
        rtk_dquat source = self->between[node].rotation;
        if (!is_followable(self, to, (int32_t)node) || !is_followable(self, to, parent)) {
            self->played[node] = source;
            continue;
        }
        rtk_dquat local = self->search->is_followed[node]
                              ? rtk_dquat_nlerp(rtk_track_rotation(rig, self->from, node),
                                                rtk_track_rotation(rig, to, node), blend)
                              : rtk_track_rotation(rig, self->between, node);
        self->played[node] = parent < 0 ? local : rtk_dquat_mul(self->played[parent], local);
        if (self->search->is_followed[node]) {
            keep_worse(&self->in_interval,
                       (rtk_resampling_error){rtk_dquat_angle(self->played[node], source), time, node});
        }
    }
    return true;
}

/* At each of the source's keys inside the interval, and between two of them. */
static bool probe_bends(rtk_context *context, prober *self) {
    const double *times = self->search->key_times.items;
    size_t count = self->search->key_times.count;
    if (count == 0) {
        return true;
    }
    double end = self->end - 2 * RTK_BEFORE_STEP;
    size_t first = rtk_key_before(times, count, self->start);
    first += times[first] <= self->start + RTK_TIME_SLACK;
    size_t stride = (rtk_key_before(times, count, self->end) + 1 - first) / MOST_BENDS_AN_INTERVAL + 1;
    double last = self->start;
    bool done = true;
    for (size_t key = first; done && key < count && times[key] < end; key += stride) {
        done = probe(context, self, times[key]) &&
               probe(context, self, last + OUTER_PROBE * (times[key] - last));
        last = times[key];
    }
    return done && (last == self->start || probe(context, self, last + OUTER_PROBE * (end - last)));
}

static bool probe_interval(rtk_context *context, prober *self) {
    double length = self->end - self->start;
    self->in_interval = (rtk_resampling_error){0};
    bool done = probe_bends(context, self) && probe(context, self, self->start + OUTER_PROBE * length) &&
                probe(context, self, self->end - OUTER_PROBE * length);
    if (done && self->in_interval.angle > MIDDLE_MATTERS * self->search->tolerance) {
        done = probe(context, self, self->start + length / 2);
    }
    double share = self->in_interval.angle / self->search->tolerance;
    for (int i = 1; done && share > NEAR_TOLERANCE && share <= 1 && i < CLOSER_PROBES; i++) {
        done = probe(context, self, self->start + length * i / CLOSER_PROBES);
    }
    keep_worse(&self->worst, self->in_interval);
    return done;
}

static bool probe_intervals(rtk_context *context, shared_search *all, prober *self, size_t first,
                            size_t count) {
    const rtk_key_time *keys = all->timeline->keys.items;
    if (!rtk_pose_at(context, self->poser, keys[first].time, self->to)) {
        return false;
    }
    for (size_t key = first + 1; key <= first + count && key < all->timeline->keys.count; key++) {
        rtk_world_node *spare = self->from;
        self->from = self->to;
        self->to = spare;
        self->start = keys[key - 1].time;
        self->end = keys[key].time;
        self->is_held = keys[key].is_after_step;
        /* Shorter ones are the jumps themselves. */
        bool is_played = self->end - self->start > 4 * RTK_BEFORE_STEP;
        if (!rtk_pose_at(context, self->poser, self->end, self->to) ||
            (is_played && !probe_interval(context, self))) {
            return false;
        }
        if (self->search->stops_past_tolerance && self->worst.angle > self->search->tolerance) {
            atomic_store(&all->is_settled, true);
            break;
        }
    }
    return true;
}

static bool probe_task(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    shared_search *all = shared;
    return atomic_load(&all->is_settled) ||
           probe_intervals(context, all, &all->probers[worker], index * INTERVALS_A_TASK, INTERVALS_A_TASK);
}

static bool probe_suspect(rtk_context *context, shared_search *all, double time) {
    size_t key = 0;
    while (key + 2 < all->timeline->keys.count && all->timeline->keys.items[key + 1].time <= time) {
        key++;
    }
    return probe_intervals(context, all, all->probers, key, 1);
}

static prober *make_probers(rtk_context *context, rtk_arena *arena, const rtk_resampling_search *search) {
    uint32_t count = rtk_worker_count(context);
    size_t nodes = search->posers->rig->node_count;
    prober *probers = rtk_arena_allocate(context, arena, count, sizeof *probers);
    for (uint32_t i = 0; probers && i < count; i++) {
        rtk_world_node *poses = rtk_arena_allocate(context, arena, 3 * nodes, sizeof *poses);
        rtk_dquat *played = rtk_arena_allocate(context, arena, nodes, sizeof *played);
        if (!poses || !played) {
            return NULL;
        }
        probers[i] = (prober){.search = search,
                              .poser = &search->posers[i],
                              .from = poses,
                              .to = poses + nodes,
                              .between = poses + 2 * nodes,
                              .played = played};
    }
    return probers;
}

bool rtk_find_resampling_error(rtk_context *context, const rtk_resampling_search *search,
                               const rtk_timeline *timeline, rtk_resampling_error *worst) {
    rtk_arena arena = {0};
    shared_search all = {.timeline = timeline, .probers = make_probers(context, &arena, search)};
    size_t tasks = (timeline->keys.count - 1 + INTERVALS_A_TASK - 1) / INTERVALS_A_TASK;
    bool done = all.probers &&
                (!search->stops_past_tolerance || probe_suspect(context, &all, search->suspect_time)) &&
                (atomic_load(&all.is_settled) || rtk_parallel_for(context, tasks, probe_task, &all));
    *worst = (rtk_resampling_error){0};
    for (uint32_t i = 0; done && i < rtk_worker_count(context); i++) {
        keep_worse(worst, all.probers[i].worst);
    }
    rtk_arena_release(context, &arena);
    return done;
}
