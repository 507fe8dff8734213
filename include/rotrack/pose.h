/* What an engine does after sampling: blends poses, adds layers, and makes matrices for skinning. Part of the
 * maths library, on cglm's types. Never allocates.
 *
 * Every pose has one element for each node of `file`. A pose without translations or scales counts as having
 * the rest pose's. As in cglm, input matrices are not declared const; they are only read. */
#ifndef ROTRACK_POSE_H
#define ROTRACK_POSE_H

#include "runtime.h"

#include <cglm/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A node counts with `weight` times its entry in `node_weights`. */
typedef struct rtk_layer {
    const rtk_pose *pose;
    float weight;
    const float *node_weights; /* one a node, or NULL for all 1 */
} rtk_layer;

/* Writes each node's weighted mean over the layers, turning the shorter way whatever the quaternions' signs.
 * Weights need not add up to 1. One that is not positive and finite counts as 0, and a node without any
 * weight takes the rest pose. `dest` may be the pose of a layer. */
RTK_API void rtk_pose_blend(const rtk_file *file, const rtk_layer *layers, size_t layer_count,
                            const rtk_pose *dest);

/* Applies a pose sampled from an additive clip to `pose`, in place: rotations are multiplied on the right,
 * translations added and scales multiplied. A weight of 1 applies it whole, and 0 or NaN not at all. Channels
 * that either pose lacks are left alone. */
RTK_API void rtk_pose_add(const rtk_file *file, const rtk_layer *additive, const rtk_pose *pose);

/* Sets the entries of `node_weights` for `node` and all below it to `weight`, and leaves the others. Does
 * nothing for a node that the file lacks, such as rtk_node_find's -1. */
RTK_API void rtk_weigh_subtree(const rtk_file *file, int32_t node, float weight, float *node_weights);

/* Writes one matrix a node, from the node's space to the character's. It composes as rtk_pose_to_world does,
 * which under uneven scale is not the product of local matrices. */
RTK_API void rtk_pose_world_matrices(const rtk_file *file, const rtk_pose *pose, mat4 *dest);

/* Writes the node of each of a mesh's joints, or -1, and returns how many were not found. Without a node of
 * the very name, the only one whose name differs just in its namespace (all up to the last ':') will do. */
RTK_API size_t rtk_map_joints(const rtk_file *file, const char *const *joint_names, size_t joint_count,
                              int32_t *joint_nodes);

/* Writes, for each joint, its node's world matrix times its inverse bind matrix. A joint whose node is -1
 * gets the identity, and so stays in the bind pose. `dest` must not overlap `world`. */
RTK_API void rtk_skinning_matrices(mat4 *world, const int32_t *joint_nodes, mat4 *inverse_binds,
                                   size_t joint_count, mat4 *dest);

#ifdef __cplusplus
}
#endif
#endif
