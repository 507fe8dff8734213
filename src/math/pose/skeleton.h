/* Reads an opened file's skeleton in place, so that the maths library need not link the runtime. */
#ifndef RTK_MATH_POSE_SKELETON_H
#define RTK_MATH_POSE_SKELETON_H

#include "runtime/container.h"

#include <cglm/cglm.h>

/* Aligned for cglm, which a caller's arrays need not be. */
typedef struct rtk_node_pose {
    versor rotation;
    vec3 translation, scale;
} rtk_node_pose;

static inline int32_t rtk_parent_of(const rtk_file *file, uint32_t node) {
    return rtk_read_i32(rtk_node_array_of(file, RTK_NODE_PARENTS) + node * sizeof(int32_t));
}

static inline void rtk_load_channel(const rtk_file *file, rtk_node_array rest, const void *posed,
                                    uint32_t node, float *values, size_t size) {
    const uint8_t *array = posed ? (const uint8_t *)posed : rtk_node_array_of(file, rest);
    memcpy(values, array + node * size, size);
}

/* Channels that `pose` lacks come from the rest pose. */
static inline void rtk_node_pose_load(const rtk_file *file, const rtk_pose *pose, uint32_t node,
                                      rtk_node_pose *loaded) {
    rtk_load_channel(file, RTK_NODE_ROTATIONS, pose->rotations, node, loaded->rotation, sizeof(versor));
    rtk_load_channel(file, RTK_NODE_TRANSLATIONS, pose->translations, node, loaded->translation,
                     sizeof(vec3));
    rtk_load_channel(file, RTK_NODE_SCALES, pose->scales, node, loaded->scale, sizeof(vec3));
}

#endif
