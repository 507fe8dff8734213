/* The nodes of a glTF document being written: a skeleton's, in its order, and then any that meshes need. */
#ifndef RTK_EXPORT_GLTF_TREE_H
#define RTK_EXPORT_GLTF_TREE_H

#include "base/buffer.h"

#include <rotrack/runtime.h>

#define RTK_GLTF_IDENTITY ((rtk_transform){{0, 0, 0, 1}, {0, 0, 0}, {1, 1, 1}})

/* Indices are -1 for none. */
typedef struct rtk_gltf_node {
    const char *name;
    int32_t parent; /* an earlier node */
    int32_t first_child, last_child, next_sibling;
    rtk_transform rest;
    int32_t mesh, skin;
    double reach;    /* to the farthest vertex that it moves, in its own space; 0: none */
    int32_t stretch; /* the first of the two nodes below it that shear its vertices: see skew.h */
} rtk_gltf_node;

typedef struct rtk_gltf_tree {
    rtk_context *context;
    rtk_arena *arena;
    RTK_LIST(rtk_gltf_node) nodes;
    int32_t first_root, last_root;
} rtk_gltf_tree;

rtk_gltf_tree rtk_gltf_tree_begin(rtk_context *context, rtk_arena *arena);

/* Adds a node without a transform, named by both texts together. Returns its index, or -1 on failure. */
int32_t rtk_gltf_tree_add(rtk_gltf_tree *tree, int32_t parent, const char *name, const char *suffix);

/* The node that follows in depth-first order. */
int32_t rtk_gltf_tree_next(const rtk_gltf_tree *tree, int32_t node);

/* Writes the document's "nodes", "scenes" and "scene". The joints of a skin need a common root: with
 * `common_root`, one more node of that name holds all the others. */
void rtk_gltf_put_tree(const rtk_gltf_tree *tree, const char *common_root, rtk_buffer *json);

#endif
