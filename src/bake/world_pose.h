/* A rig's world matrices at one time, each with its rotation. */
#ifndef RTK_BAKE_WORLD_POSE_H
#define RTK_BAKE_WORLD_POSE_H

#include "bake/rig.h"
#include "math/rotation.h"

typedef struct rtk_world_node {
    rtk_affine matrix;
    rtk_dquat rotation;
    rtk_matrix_kind kind;
} rtk_world_node;

/* One thread's means of evaluating a clip, or RTK_REST_POSE. */
typedef struct rtk_poser {
    const rtk_rig *rig;
    size_t clip;
    rtk_affine *scene_matrices;
    void *scratch;
    void (*amend)(const struct rtk_poser *poser, double time); /* may change `scene_matrices`; or NULL */
    void *amendment;
} rtk_poser;

rtk_poser *rtk_posers_make(rtk_context *context, rtk_arena *arena, const rtk_rig *rig, size_t clip,
                           size_t count);

/* Writes one element a rig node. Fails on a matrix that is not finite. */
bool rtk_pose_at(rtk_context *context, const rtk_poser *poser, double time, rtk_world_node *pose);

/* A node's rotation relative to its track's parent. */
static inline rtk_dquat rtk_track_rotation(const rtk_rig *rig, const rtk_world_node *pose, uint32_t node) {
    int32_t parent = rig->track_parents[node];
    if (parent < 0) {
        return pose[node].rotation;
    }
    return rtk_dquat_mul(rtk_dquat_conjugate(pose[parent].rotation), pose[node].rotation);
}

#endif
