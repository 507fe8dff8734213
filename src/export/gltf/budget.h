/* Reduces the keys of a whole tree, so that no vertex and no point of a node's shell strays past its bound.
 */
#ifndef RTK_EXPORT_GLTF_BUDGET_H
#define RTK_EXPORT_GLTF_BUDGET_H

#include "encode/metric.h"
#include "export/gltf/reduce.h"
#include "export/gltf/tree.h"

enum {
    RTK_GLTF_NODE_PATHS = 3
};

/* A clip in glTF's terms, with every key. Arrays of channels and samplers are indexed by
 * node * RTK_GLTF_NODE_PATHS + path. */
typedef struct rtk_gltf_keys {
    const rtk_gltf_tree *tree;
    const rtk_gltf_timeline *timeline;
    rtk_channel *channels;
    const rtk_bound *bounds; /* one a node, in the tree's unit */
} rtk_gltf_keys;

const float *rtk_gltf_path_value(const rtk_transform *transform, rtk_gltf_path path);

static inline size_t rtk_gltf_path_width(rtk_gltf_path path) {
    return path == RTK_GLTF_ROTATION ? 4 : 3;
}

/* Fills `samplers`, whose contents live in `arena`. */
bool rtk_gltf_reduce_tree(rtk_arena *arena, const rtk_gltf_keys *keys, rtk_gltf_sampler *samplers);

#endif
