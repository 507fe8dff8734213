/* The source is known only by evaluating it, so the error is probed: where a blend is furthest from a smooth
 * path, and at the source's keys between frames, where the path may bend. A track counts only at the times
 * for which its keying says that the pose was meant. Errors add up along the hierarchy, as a viewer sees
 * them. */
#include "bake/resampling_error.h"

#include "bake/probe_plan.h"
#include "bake/shorter_way.h"

#include <string.h>

enum {
    MOST_BENDS_A_BLEND = 32 /* keeps the time linear where every node has key times of its own */
};

/* A blend differs most from a curved path in the middle, by half as much again as at the outer probes. So the
 * middle is probed once those show this share of the tolerance. */
#define MIDDLE_MATTERS 0.25

#define CLOSER_PROBES 16

/* An exporter that turns quaternions into Euler angles adds keys between frames where a node turns fast. They
 * keep to the shorter way within this share of the turn. */
#define CONVERSION_SHARE 0.25

struct rtk_prober {
    const rtk_resampling *resampling;
    const rtk_poser *poser;
    rtk_probe_plan *plan;
    rtk_world_node *from, *to, *between;
    rtk_dquat *played;
    double start, end;  /* of the blend from `from` to `to`; `to` is the pose at `end` */
    bool is_subdivided; /* the blend is shorter than a frame of the source */
    double worst_of_blend;
    rtk_resampling_error *errors;
};

static void record(rtk_prober *self, rtk_resampling_error found) {
    self->worst_of_blend = fmax(self->worst_of_blend, found.angle);
    if (found.angle > self->errors[found.node].angle) {
        self->errors[found.node] = found;
    }
}

/* Through a collapse or a change of mirror the rotation is undefined or jumps, at any rate. */
static bool is_followable(const rtk_prober *self, int32_t node) {
    if (node < 0) {
        return true;
    }
    rtk_matrix_kind kind = self->between[node].kind;
    return kind != RTK_MATRIX_COLLAPSED && kind == self->from[node].kind && kind == self->to[node].kind;
}

static rtk_dvec3 track_offset(const rtk_rig *rig, const rtk_world_node *pose, uint32_t node) {
    int32_t parent = rig->track_parents[node];
    if (parent < 0) {
        return pose[node].matrix.origin;
    }
    return rtk_dquat_rotate(rtk_dquat_conjugate(pose[parent].rotation),
                            rtk_dvec3_sub(pose[node].matrix.origin, pose[parent].matrix.origin));
}

static double share_of_blend(const rtk_prober *self, double time) {
    return (time - self->start) / (self->end - self->start);
}

static void compare_offset(rtk_prober *self, uint32_t node, double time) {
    double blend = share_of_blend(self, time);
    const rtk_rig *rig = self->poser->rig;
    rtk_dvec3 played =
        rtk_dvec3_lerp(track_offset(rig, self->from, node), track_offset(rig, self->to, node), blend);
    double shift = rtk_dvec3_length(rtk_dvec3_sub(played, track_offset(rig, self->between, node)));
    record(self, (rtk_resampling_error){shift / self->resampling->lever, time, node, true});
}

/* Whether a track's pose at a key between frames says more than its two frames do. */
static bool departs(const rtk_prober *self, rtk_dquat from, rtk_dquat to, rtk_dquat played,
                    rtk_dquat source) {
    return self->is_subdivided ||
           rtk_dquat_angle(played, source) > CONVERSION_SHARE * rtk_dquat_angle(from, to);
}

/* A track's rotation in playback. Tracks that are keyed less sparsely than `least` count as exact. */
static rtk_dquat play_track(rtk_prober *self, uint32_t node, double time, rtk_keying least) {
    const rtk_rig *rig = self->poser->rig;
    rtk_dquat source = rtk_track_rotation(rig, self->between, node);
    if (self->plan->of_tracks[node] < least) {
        return source;
    }
    rtk_dquat from = rtk_track_rotation(rig, self->from, node);
    rtk_dquat to = rtk_track_rotation(rig, self->to, node);
    rtk_dquat played = rtk_dquat_nlerp(from, to, share_of_blend(self, time));
    if (self->plan->of_tracks[node] == RTK_KEYING_SUBFRAME) {
        return departs(self, from, to, played, source) ? played : source;
    }
    if (fabs(rtk_dquat_dot(from, to)) < RTK_FAST_TURN_COSINE) {
        record(self, (rtk_resampling_error){rtk_dquat_angle(from, to), time, node, false});
    }
    return played;
}

static bool probe(rtk_context *context, rtk_prober *self, double time, rtk_keying least) {
    if (!rtk_pose_at(context, self->poser, time, self->between)) {
        return false;
    }
    const rtk_rig *rig = self->poser->rig;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        int32_t parent = rig->track_parents[node];
        rtk_dquat source = self->between[node].rotation;
        if (!is_followable(self, (int32_t)node) || !is_followable(self, parent)) {
            self->played[node] = source;
            continue;
        }
        if (least == RTK_KEYING_SUBFRAME && self->resampling->lever > 0) {
            compare_offset(self, node, time);
        }
        rtk_dquat local = play_track(self, node, time, least);
        self->played[node] = parent < 0 ? local : rtk_dquat_mul(self->played[parent], local);
        if (self->plan->of_tracks[node] >= least) {
            record(self,
                   (rtk_resampling_error){rtk_dquat_angle(self->played[node], source), time, node, false});
        }
    }
    return true;
}

static bool probe_curves(rtk_context *context, rtk_prober *self, double start, double end, double share) {
    return self->plan->sparsest != RTK_KEYING_SPARSE ||
           probe(context, self, start + share * (end - start), RTK_KEYING_SPARSE);
}

/* At each bend inside the blend, and between two of them if the list is complete. */
static bool probe_bends(rtk_context *context, rtk_prober *self, const rtk_time_list *bends) {
    size_t first = rtk_next_bend(bends, self->start);
    size_t end = rtk_next_bend(bends, self->end - 2 * RTK_BEFORE_STEP);
    bool looks_between = bends == &self->plan->bends.of_any;
    double last = self->start;
    bool done = true;
    for (size_t key = first; done && key < end; key += (end - first) / MOST_BENDS_A_BLEND + 1) {
        double time = bends->items[key];
        done = probe(context, self, time, RTK_KEYING_SUBFRAME) &&
               (!looks_between || probe_curves(context, self, last, time, RTK_OUTER_PROBE));
        last = time;
    }
    return done && (last == self->start || !looks_between ||
                    probe_curves(context, self, last, self->end, RTK_OUTER_PROBE));
}

static bool probe_planned_bends(rtk_context *context, rtk_prober *self) {
    const rtk_probe_plan *plan = self->plan;
    if (!plan->knows_apexes) {
        return probe_bends(context, self, &plan->bends.of_any);
    }
    return probe_bends(context, self, &plan->apexes) &&
           (self->resampling->lever == 0 || probe_bends(context, self, &plan->bends.of_translations));
}

static bool probe_blend(rtk_context *context, rtk_prober *self) {
    double start = self->start;
    double end = self->end;
    double tolerance = self->resampling->tolerance;
    self->worst_of_blend = 0;
    bool done =
        probe_planned_bends(context, self) && probe_curves(context, self, start, end, RTK_OUTER_PROBE) &&
        probe_curves(context, self, start, end, 1 - RTK_OUTER_PROBE) &&
        (self->worst_of_blend <= MIDDLE_MATTERS * tolerance || probe_curves(context, self, start, end, 0.5));
    bool is_near = self->worst_of_blend > RTK_NEAR_TOLERANCE * tolerance && self->worst_of_blend <= tolerance;
    for (int i = 1; done && is_near && i < CLOSER_PROBES; i++) {
        done = probe_curves(context, self, start, end, (double)i / CLOSER_PROBES);
    }
    return done;
}

static bool blend_on_to(rtk_context *context, rtk_prober *self, double time) {
    rtk_world_node *spare = self->from;
    self->from = self->to;
    self->to = spare;
    self->start = self->end;
    self->end = time;
    return rtk_pose_at(context, self->poser, time, self->to);
}

const rtk_resampling_error *rtk_probe_interval(rtk_context *context, rtk_prober *prober, size_t key,
                                               uint64_t multiple) {
    const rtk_clip_keying *keying = prober->resampling->keying;
    const rtk_key_time *keys = prober->resampling->timeline->keys.items + key;
    double start = keys[0].time;
    double end = keys[1].time - (keys[1].is_after_step ? RTK_BEFORE_STEP : 0);
    double frame = rtk_keying_frame_at(keying, start);
    memset(prober->errors, 0, prober->poser->rig->node_count * sizeof *prober->errors);
    prober->is_subdivided = multiple > 1;
    bool is_jump = end - start <= 4 * RTK_BEFORE_STEP;
    if (is_jump || !rtk_plan_probes(prober->plan, start, end, prober->is_subdivided)) {
        return prober->errors;
    }
    bool done = prober->end == start || blend_on_to(context, prober, start);
    for (uint64_t part = 1; done && prober->end < end; part++) {
        double time = rtk_keying_time_of(keying, frame + (double)part / (double)multiple);
        if (time > start + RTK_BEFORE_STEP) {
            done = blend_on_to(context, prober, time < end - RTK_BEFORE_STEP ? time : end) &&
                   probe_blend(context, prober) && rtk_keep_going(context);
        }
    }
    return done ? prober->errors : NULL;
}

static rtk_prober *make_prober(rtk_context *context, rtk_arena *arena, const rtk_poser *poser,
                               rtk_probe_plan *plan) {
    size_t nodes = poser->rig->node_count;
    rtk_prober *made = rtk_arena_allocate(context, arena, 1, sizeof *made);
    rtk_world_node *poses = rtk_arena_allocate(context, arena, 3 * nodes, sizeof *poses);
    rtk_dquat *played = rtk_arena_allocate(context, arena, nodes, sizeof *played);
    rtk_resampling_error *errors = rtk_arena_allocate(context, arena, nodes, sizeof *errors);
    if (!made || !poses || !played || !errors) {
        return NULL;
    }
    *made = (rtk_prober){.resampling = plan->resampling,
                         .poser = poser,
                         .plan = plan,
                         .from = poses,
                         .to = poses + nodes,
                         .between = poses + 2 * nodes,
                         .played = played,
                         .end = NAN,
                         .errors = errors};
    return made;
}

rtk_prober **rtk_probers_make(rtk_context *context, rtk_arena *arena, const rtk_rig *rig,
                              const rtk_resampling *resampling, size_t count) {
    rtk_poser *posers = rtk_posers_make(context, arena, rig, resampling->keying->clip, count);
    rtk_probe_plan *plans = rtk_probe_plans_make(context, arena, rig, resampling, count);
    rtk_prober **probers = rtk_arena_allocate(context, arena, count, sizeof(rtk_prober *));
    /* Only in a merged track could a baked node's flip pass for a sparse node's error. */
    bool done = posers && plans && probers &&
                (!rtk_rig_merges_nodes(rig) ||
                 rtk_posers_take_shorter_way(context, arena, resampling->keying, posers, count));
    for (size_t i = 0; done && i < count; i++) {
        probers[i] = make_prober(context, arena, &posers[i], &plans[i]);
        done = probers[i];
    }
    return done ? probers : NULL;
}
