#include "import/skeleton/skeleton.h"

#include "bake/bake.h"
#include "import/skeleton/relative.h"
#include "import/skeleton/skin_reach.h"

#include <string.h>

static void evaluate_rest(const rtk_scene *scene, size_t clip, double time, void *scratch,
                          rtk_affine *world) {
    (void)clip;
    (void)time;
    (void)scratch;
    memcpy(world, scene->motion, scene->nodes.count * sizeof *world);
}

static rtk_affine matrix_of(const rtk_transform *t) {
    return rtk_affine_from_trs(rtk_dvec3_load(t->translation),
                               rtk_dquat_normalize(rtk_dquat_load(t->rotation)), rtk_dvec3_load(t->scale));
}

typedef struct placement {
    rtk_dquat rotation;
    rtk_dvec3 scale;
} placement;

/* As an engine composes it, without shear. */
static void place_rest(rtk_skeleton *self, placement *placed) {
    const rtk_rig *rig = &self->rig;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        const rtk_transform *rest = &rig->rest[node];
        placement own = {rtk_dquat_normalize(rtk_dquat_load(rest->rotation)), rtk_dvec3_load(rest->scale)};
        rtk_dvec3 origin = rtk_dvec3_load(rest->translation);
        int32_t above = rig->track_parents[node];
        if (above >= 0) {
            own = (placement){rtk_dquat_mul(placed[above].rotation, own.rotation),
                              rtk_dvec3_mul(placed[above].scale, own.scale)};
            origin = rtk_affine_point(&self->rest_world[above], origin);
        }
        placed[node] = own;
        self->rest_world[node] = rtk_affine_from_trs(origin, own.rotation, own.scale);
        int32_t parent = rig->parents[node];
        if (parent < 0 || !rtk_affine_relative(&self->rest_world[parent], &self->rest_world[node],
                                               &self->rest_local[node])) {
            self->rest_local[node] = matrix_of(rest);
        }
    }
}

/* Makes the rig of the scene's nodes, for the caller to fill its rest pose. */
static bool make_rig(rtk_context *context, rtk_skeleton *self, rtk_space space, rtk_method method) {
    rtk_scene *scene = &self->scene;
    self->rest_world = rtk_arena_allocate(context, &scene->arena, scene->nodes.count, sizeof(rtk_affine));
    self->rest_local = rtk_arena_allocate(context, &scene->arena, scene->nodes.count, sizeof(rtk_affine));
    scene->motion = self->rest_world;
    scene->evaluate = evaluate_rest;
    return self->rest_world && self->rest_local &&
           rtk_rig_make(context, scene, &(rtk_rig_choice){.space = space, .method = method}, &self->rig);
}

/* The bake measures the rig as it would any other, but must not round the rest pose again. */
static bool finish(rtk_context *context, rtk_skeleton *self) {
    rtk_arena arena = {0};
    placement *placed = rtk_arena_allocate(context, &arena, self->rig.node_count, sizeof *placed);
    rtk_transform *rest = self->rig.rest;
    rtk_transform *baked = rtk_arena_allocate(context, &arena, self->rig.node_count, sizeof *baked);
    bool done = placed && baked;
    if (done) {
        place_rest(self, placed);
        self->rig.rest = baked;
        done = rtk_bake_rest(context, &self->rig);
        self->rig.rest = rest;
    }
    rtk_arena_release(context, &arena);
    return done;
}

static bool add_node(rtk_context *context, rtk_scene *scene, const char *name, int32_t parent, float reach) {
    if (!rtk_scene_add_node(context, scene, name, strlen(name), parent)) {
        return false;
    }
    scene->nodes.items[scene->nodes.count - 1].skin_reach = reach;
    return true;
}

static bool remember_choice(rtk_context *context, const rtk_rig *rig, rtk_skeleton *self) {
    rtk_arena *arena = &self->scene.arena;
    self->all_node_count = rig->scene->nodes.count;
    self->all_nodes = rtk_arena_allocate(context, arena, self->all_node_count, sizeof *self->all_nodes);
    self->chosen_nodes = rtk_arena_allocate(context, arena, rig->node_count, sizeof *self->chosen_nodes);
    if (!self->all_nodes || !self->chosen_nodes) {
        return false;
    }
    memcpy(self->chosen_nodes, rig->scene_nodes, rig->node_count * sizeof *self->chosen_nodes);
    for (size_t i = 0; i < self->all_node_count; i++) {
        rtk_scene_node *node = &self->all_nodes[i];
        *node = rig->scene->nodes.items[i];
        node->name = rtk_arena_copy_text(context, arena, node->name, strlen(node->name));
        if (!node->name) {
            return false;
        }
    }
    return true;
}

bool rtk_skeleton_from_rig(rtk_context *context, const rtk_rig *rig, rtk_skeleton *skeleton) {
    skeleton->scene.coordinates = rig->axes.result;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        if (!add_node(context, &skeleton->scene, rig->names[node], rig->parents[node],
                      rtk_skin_reach_of(rig, node))) {
            return false;
        }
    }
    if (!remember_choice(context, rig, skeleton) || !make_rig(context, skeleton, rig->space, rig->method)) {
        return false;
    }
    memcpy(skeleton->rig.rest, rig->rest, rig->node_count * sizeof *rig->rest);
    return finish(context, skeleton);
}

static bool read_rest(rtk_context *context, const rtk_file *file, rtk_transform *rest) {
    rtk_arena arena = {0};
    rtk_pose pose = {rtk_arena_allocate(context, &arena, file->node_count, sizeof *pose.rotations),
                     rtk_arena_allocate(context, &arena, file->node_count, sizeof *pose.translations),
                     rtk_arena_allocate(context, &arena, file->node_count, sizeof *pose.scales)};
    bool has_room = pose.rotations && pose.translations && pose.scales;
    if (has_room) {
        rtk_pose_rest(file, &pose);
        for (uint32_t node = 0; node < file->node_count; node++) {
            memcpy(rest[node].rotation, pose.rotations[node], sizeof rest->rotation);
            memcpy(rest[node].translation, pose.translations[node], sizeof rest->translation);
            memcpy(rest[node].scale, pose.scales[node], sizeof rest->scale);
        }
    }
    rtk_arena_release(context, &arena);
    return has_room;
}

bool rtk_skeleton_from_file(rtk_context *context, const rtk_file *file, rtk_method method,
                            rtk_skeleton *skeleton) {
    skeleton->scene.coordinates = file->coordinates;
    for (uint32_t node = 0; node < file->node_count; node++) {
        if (!add_node(context, &skeleton->scene, rtk_node_name(file, node), rtk_node_parent(file, node), 0)) {
            return false;
        }
    }
    return rtk_skin_reach_read(context, file, &skeleton->scene) &&
           make_rig(context, skeleton, file->space, method) && read_rest(context, file, skeleton->rig.rest) &&
           finish(context, skeleton);
}
