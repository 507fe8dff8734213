/* The bake samples the source's world matrices at every key, in double, and works back from them to the local
 * rotation, translation and scale that an engine composes into the same pose. Going through world space makes
 * pivots, inherit modes, shear and filtered nodes one problem. A clip takes one pass, unless a zero scale
 * hides something that only a later key shows. */
#include "bake/bake.h"

#include "bake/collapse.h"
#include "bake/dropped_motion.h"
#include "bake/rounding.h"
#include "bake/shorter_way.h"
#include "bake/signs.h"
#include "bake/track_writer.h"
#include "platform/threads.h"

#include <string.h>

/* Keys are evaluated on all threads a batch at a time, so that matrices in double never pile up. */
enum {
    NODES_A_BATCH = 16384,      /* two megabytes of poses: enough to be worth starting threads for */
    NODES_A_TASK = 256,         /* enough work to outweigh fetching a task */
    FEWEST_NODES_SHARED = 65536 /* a smaller clip stays on one thread, and in the cache */
};

typedef struct baker {
    const rtk_rig *rig;
    const rtk_timeline *timeline;
    bool has_trs;
    rtk_arena scratch;
    rtk_poser *posers;
    rtk_clip_keying keying; /* only at a raised rate */
    rtk_world_node *batch;
    size_t keys_a_batch, keys_a_task;
    size_t batch_start, batch_end;
    rtk_local_node *local, *first;
    rtk_rounded_node *rounded;
    bool *starts_mirrored;     /* the side that a node takes while it is flat from the start */
    bool **is_collapsed;       /* a node's keys; NULL for a node that never is */
    const rtk_motion *bridged; /* on a second pass: the rotations for collapsed keys */
} baker;

static void widen(double *out, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out[i] = values[i];
    }
}

static rtk_local_node local_node_of(const rtk_transform *transform) {
    rtk_local_node local = {0};
    widen(local.rotation, transform->rotation, 4);
    widen(local.translation, transform->translation, 3);
    widen(local.scale, transform->scale, 3);
    return local;
}

static bool check_fits_floats(rtk_context *context, const rtk_rig *rig, const rtk_local_node *local) {
    for (uint32_t node = 0; node < rig->node_count; node++) {
        double sum = 0;
        for (int i = 0; i < 3; i++) {
            sum += fabs(local[node].translation[i]) + fabs(local[node].scale[i]);
        }
        if (!(sum < 1e38)) {
            return rtk_fail(context, RTK_ERROR_NOT_FINITE,
                            "node '%s': its translation or scale relative to its "
                            "parent is too large for floats; mend the parent's scale",
                            rig->names[node]);
        }
    }
    return true;
}

static double size_of(const rtk_world_node *world, uint32_t count) {
    rtk_dvec3 low = world->matrix.origin;
    rtk_dvec3 high = low;
    for (uint32_t node = 1; node < count; node++) {
        rtk_dvec3 at = world[node].matrix.origin;
        low = (rtk_dvec3){fmin(low.x, at.x), fmin(low.y, at.y), fmin(low.z, at.z)};
        high = (rtk_dvec3){fmax(high.x, at.x), fmax(high.y, at.y), fmax(high.z, at.z)};
    }
    return rtk_dvec3_length(rtk_dvec3_sub(high, low));
}

bool rtk_bake_rest(rtk_context *context, rtk_rig *rig) {
    rtk_arena arena = {0};
    rtk_poser *poser = rtk_posers_make(context, &arena, rig, RTK_REST_POSE, 1);
    rtk_world_node *world = rtk_arena_allocate(context, &arena, rig->node_count, sizeof *world);
    rtk_local_node *local = rtk_arena_allocate(context, &arena, rig->node_count, sizeof *local);
    rtk_node_findings *findings = rtk_arena_allocate(context, &arena, rig->node_count, sizeof *findings);
    bool done = poser && world && local && findings && rtk_pose_at(context, poser, 0, world);
    if (done) {
        for (uint32_t node = 0; node < rig->node_count; node++) {
            local[node] = (rtk_local_node){.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}};
        }
        rtk_localise_pose(rig, world, local, findings);
        rig->size = size_of(world, rig->node_count);
        done = check_fits_floats(context, rig, local);
    }
    for (uint32_t node = 0; done && node < rig->node_count; node++) {
        rig->rest[node] = rtk_transform_of(&local[node]);
    }
    rtk_arena_release(context, &arena);
    return done;
}

static rtk_world_node *pose_in_batch(const baker *self, size_t key) {
    return self->batch + (key - self->batch_start) * self->rig->node_count;
}

static bool evaluate_keys(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    const baker *self = shared;
    size_t first = self->batch_start + index * self->keys_a_task;
    for (size_t key = first; key < first + self->keys_a_task && key < self->batch_end; key++) {
        if (!rtk_pose_at(context, &self->posers[worker], self->timeline->keys.items[key].time,
                         pose_in_batch(self, key))) {
            return false;
        }
    }
    return true;
}

static bool carry_collapsed(rtk_context *context, baker *self, uint32_t node, uint32_t key) {
    if (self->bridged) {
        widen(self->local[node].rotation, rtk_channel_key(&self->bridged->tracks[node].rotation, key), 4);
        return true;
    }
    if (!self->is_collapsed[node]) {
        self->is_collapsed[node] =
            rtk_arena_allocate(context, &self->scratch, self->timeline->keys.count, sizeof(bool));
        if (!self->is_collapsed[node]) {
            return false;
        }
    }
    self->is_collapsed[node][key] = true;
    return true;
}

static bool store_key(rtk_context *context, baker *self, uint32_t key, rtk_baked_clip *baked) {
    const rtk_rig *rig = self->rig;
    rtk_world_node *world = pose_in_batch(self, key);
    for (uint32_t node = 0; node < rig->node_count; node++) {
        if (world[node].kind == RTK_MATRIX_COLLAPSED && !carry_collapsed(context, self, node, key)) {
            return false;
        }
    }
    rtk_localise_pose(rig, world, self->local, baked->findings);
    if (key == 0) {
        memcpy(self->first, self->local, rig->node_count * sizeof *self->first);
    }
    bool done = check_fits_floats(context, rig, self->local);
    for (uint32_t node = 0; done && node < rig->node_count; node++) {
        done = rtk_track_write(context, &baked->motion, node, key, &self->local[node], &self->first[node]);
    }
    if (done) {
        rtk_curb_rounding(&baked->motion, key, self->has_trs, (rtk_exact_pose){world, self->local},
                          self->rounded, baked->findings);
    }
    return done;
}

static bool begin_clip(rtk_context *context, const baker *self, rtk_baked_clip *baked) {
    const rtk_rig *rig = self->rig;
    rtk_motion *motion = &baked->motion;
    *motion = (rtk_motion){.node_count = rig->node_count,
                           .key_count = (uint32_t)self->timeline->keys.count,
                           .parents = rig->track_parents,
                           .rest = rig->rest};
    motion->tracks = rtk_arena_allocate(context, &motion->arena, rig->node_count, sizeof *motion->tracks);
    baked->findings = rtk_arena_allocate(context, &motion->arena, rig->node_count, sizeof *baked->findings);
    if (self->timeline->map.step_count) {
        bool *is_frame = rtk_arena_allocate(context, &motion->arena, motion->key_count, sizeof *is_frame);
        if (!is_frame) {
            return false;
        }
        for (uint32_t key = 0; key < motion->key_count; key++) {
            is_frame[key] = self->timeline->keys.items[key].is_frame;
        }
        motion->is_frame = is_frame;
    }
    return motion->tracks && baked->findings;
}

static bool bake_pass(rtk_context *context, baker *self, rtk_baked_clip *baked) {
    for (uint32_t node = 0; node < self->rig->node_count; node++) {
        self->local[node] = local_node_of(&self->rig->rest[node]);
        self->local[node].was_mirrored = self->starts_mirrored[node];
    }
    size_t count = self->timeline->keys.count;
    bool done = begin_clip(context, self, baked);
    for (self->batch_start = 0; done && self->batch_start < count; self->batch_start = self->batch_end) {
        size_t left = count - self->batch_start;
        size_t keys = left < self->keys_a_batch ? left : self->keys_a_batch;
        self->batch_end = self->batch_start + keys;
        done = rtk_parallel_for(context, (keys + self->keys_a_task - 1) / self->keys_a_task, evaluate_keys,
                                self);
        for (size_t key = self->batch_start; done && key < self->batch_end; key++) {
            done = store_key(context, self, (uint32_t)key, baked);
        }
    }
    return done;
}

/* A node that starts flat takes the side that it comes out on, or else its rest pose's. */
static bool bake_on_the_right_sides(rtk_context *context, baker *self, rtk_baked_clip *baked) {
    const rtk_rig *rig = self->rig;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        const float *scale = rig->rest[node].scale;
        int32_t parent = rig->track_parents[node];
        self->starts_mirrored[node] =
            ((double)scale[0] * scale[1] * scale[2] < 0) != (parent >= 0 && self->starts_mirrored[parent]);
    }
    if (!bake_pass(context, self, baked)) {
        return false;
    }
    bool is_right = true;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        const rtk_node_findings *seen = &baked->findings[node];
        if (seen->starts_flat && (seen->is_mirrored || seen->is_unmirrored)) {
            is_right &= self->starts_mirrored[node] == seen->is_first_mirrored;
            self->starts_mirrored[node] = seen->is_first_mirrored;
        }
    }
    if (is_right) {
        return true;
    }
    rtk_arena_release(context, &baked->motion.arena);
    return bake_pass(context, self, baked);
}

/* The first pass can only hold a collapsed node still, since where it comes out is not known yet. A second
 * one carries it there, and keeps any descendant that does not collapse in place. */
static bool bake_through_collapses(rtk_context *context, baker *self, rtk_baked_clip *baked) {
    bool has_collapse = false;
    for (uint32_t node = 0; node < self->rig->node_count; node++) {
        if (self->is_collapsed[node]) {
            rtk_bridge_collapses(self->timeline, self->is_collapsed[node],
                                 &baked->motion.tracks[node].rotation);
            has_collapse = true;
        }
    }
    if (!has_collapse) {
        return true;
    }
    rtk_motion bridged = baked->motion;
    self->bridged = &bridged;
    bool done = bake_pass(context, self, baked);
    self->bridged = NULL;
    rtk_arena_release(context, &bridged.arena);
    return done;
}

static bool spare_baked_nodes(rtk_context *context, baker *self, size_t clip) {
    return rtk_keying_find(context, self->rig->scene, clip, &self->keying) &&
           rtk_posers_take_shorter_way(context, &self->scratch, &self->keying, self->posers,
                                       rtk_worker_count(context));
}

bool rtk_bake_clip(rtk_context *context, const rtk_rig *rig, size_t clip, bool has_trs,
                   const rtk_timeline *timeline, rtk_baked_clip *baked) {
    size_t nodes = rig->node_count;
    baker self = {
        .rig = rig, .timeline = timeline, .has_trs = has_trs, .keys_a_task = NODES_A_TASK / nodes + 1};
    bool is_shared = rtk_worker_count(context) > 1 && timeline->keys.count > FEWEST_NODES_SHARED / nodes;
    self.keys_a_batch = is_shared ? NODES_A_BATCH / nodes + rtk_worker_count(context) : self.keys_a_task;
    self.keys_a_batch = self.keys_a_batch < timeline->keys.count ? self.keys_a_batch : timeline->keys.count;
    self.posers = rtk_posers_make(context, &self.scratch, rig, clip, rtk_worker_count(context));
    self.batch = rtk_arena_allocate(context, &self.scratch, self.keys_a_batch * nodes, sizeof *self.batch);
    self.local = rtk_arena_allocate(context, &self.scratch, nodes, sizeof *self.local);
    self.first = rtk_arena_allocate(context, &self.scratch, nodes, sizeof *self.first);
    self.is_collapsed = rtk_arena_allocate(context, &self.scratch, nodes, sizeof *self.is_collapsed);
    self.rounded = rtk_arena_allocate(context, &self.scratch, nodes, sizeof *self.rounded);
    self.starts_mirrored = rtk_arena_allocate(context, &self.scratch, nodes, sizeof *self.starts_mirrored);
    bool done = self.posers && self.batch && self.local && self.first && self.is_collapsed && self.rounded &&
                self.starts_mirrored && (!timeline->is_raised || spare_baked_nodes(context, &self, clip)) &&
                bake_on_the_right_sides(context, &self, baked) &&
                bake_through_collapses(context, &self, baked);
    for (size_t node = 0; done && node < nodes; node++) {
        baked->findings[node].sign_flips =
            rtk_mend_signs(timeline, rig->rest[node].rotation, &baked->motion.tracks[node].rotation);
    }
    done = done && (has_trs || rtk_find_dropped_motion(context, &baked->motion, baked->findings));
    double own_frames = rtk_count_frames(timeline->duration, rig->scene->clips.items[clip].rate);
    baked->source_frame_count = (uint32_t)fmin(own_frames, timeline->map.frame_count);
    rtk_keying_release(context, &self.keying);
    rtk_arena_release(context, &self.scratch);
    return done;
}
