/* A child needs its parent's world rotation and scale apart, and a matrix with a mirror or a zero scale
 * cannot give them back. So each node's matrix first holds its world pose, and becomes a matrix in a second
 * pass. */
#include <rotrack/pose.h>

#include "math/pose/skeleton.h"

_Static_assert(sizeof(rtk_node_pose) <= sizeof(mat4), "a matrix has room for a node's pose");

static void put_under(rtk_node_pose *parent, rtk_node_pose *child) {
    vec3 offset;
    glm_vec3_mul(parent->scale, child->translation, offset);
    glm_quat_rotatev(parent->rotation, offset, child->translation);
    glm_vec3_add(parent->translation, child->translation, child->translation);
    glm_vec3_mul(parent->scale, child->scale, child->scale);
    versor rotation;
    glm_quat_mul(parent->rotation, child->rotation, rotation);
    glm_quat_normalize_to(rotation, child->rotation);
}

void rtk_pose_world_matrices(const rtk_file *file, const rtk_pose *pose, mat4 *dest) {
    rtk_node_pose world;
    for (uint32_t node = 0; node < file->node_count; node++) {
        rtk_node_pose_load(file, pose, node, &world);
        int32_t parent = rtk_parent_of(file, node);
        if (parent >= 0 && file->space == RTK_SPACE_LOCAL) {
            rtk_node_pose above;
            memcpy(&above, dest[parent], sizeof above);
            put_under(&above, &world);
        }
        memcpy(dest[node], &world, sizeof world);
    }
    for (uint32_t node = 0; node < file->node_count; node++) {
        memcpy(&world, dest[node], sizeof world);
        mat4 matrix;
        glm_quat_mat4(world.rotation, matrix);
        glm_scale(matrix, world.scale);
        glm_vec3_copy(world.translation, matrix[3]);
        memcpy(dest[node], matrix, sizeof matrix);
    }
}

void rtk_skinning_matrices(mat4 *world, const int32_t *joint_nodes, mat4 *inverse_binds, size_t joint_count,
                           mat4 *dest) {
    for (size_t joint = 0; joint < joint_count; joint++) {
        mat4 skinning = GLM_MAT4_IDENTITY_INIT;
        if (joint_nodes[joint] >= 0) {
            /* Copied, since the caller's cglm may align its matrices less than ours. */
            mat4 posed;
            mat4 inverse_bind;
            memcpy(posed, world[joint_nodes[joint]], sizeof posed);
            memcpy(inverse_bind, inverse_binds[joint], sizeof inverse_bind);
            glm_mat4_mul(posed, inverse_bind, skinning);
        }
        memcpy(dest[joint], skinning, sizeof skinning);
    }
}
