#include "export/gltf/tree.h"

#include "text/json.h"
#include "text/print.h"

rtk_gltf_tree rtk_gltf_tree_begin(rtk_context *context, rtk_arena *arena) {
    return (rtk_gltf_tree){.context = context, .arena = arena, .first_root = -1, .last_root = -1};
}

int32_t rtk_gltf_tree_add(rtk_gltf_tree *tree, int32_t parent, const char *name, const char *suffix) {
    const rtk_gltf_node node = {.name = rtk_format(tree->context, tree->arena, "%s%s", name, suffix),
                                .parent = parent,
                                .first_child = -1,
                                .last_child = -1,
                                .next_sibling = -1,
                                .rest = RTK_GLTF_IDENTITY,
                                .mesh = -1,
                                .skin = -1,
                                .stretch = -1};
    if (!node.name || !RTK_PUSH(tree->context, tree->arena, &tree->nodes, node)) {
        return -1;
    }
    rtk_gltf_node *nodes = tree->nodes.items;
    int32_t *first = parent < 0 ? &tree->first_root : &nodes[parent].first_child;
    int32_t *last = parent < 0 ? &tree->last_root : &nodes[parent].last_child;
    int32_t index = (int32_t)tree->nodes.count - 1;
    *(*last < 0 ? first : &nodes[*last].next_sibling) = index;
    *last = index;
    return index;
}

int32_t rtk_gltf_tree_next(const rtk_gltf_tree *tree, int32_t node) {
    const rtk_gltf_node *nodes = tree->nodes.items;
    if (nodes[node].first_child >= 0) {
        return nodes[node].first_child;
    }
    while (node >= 0 && nodes[node].next_sibling < 0) {
        node = nodes[node].parent;
    }
    return node < 0 ? -1 : nodes[node].next_sibling;
}

static void put_siblings(const rtk_gltf_tree *tree, const char *key, int32_t first, rtk_buffer *json) {
    if (first < 0) {
        return;
    }
    rtk_json_open(json, key, '[');
    for (int32_t node = first; node >= 0; node = tree->nodes.items[node].next_sibling) {
        rtk_json_integer(json, NULL, node);
    }
    rtk_json_close(json, ']');
}

static void put_unless_usual(rtk_buffer *json, const char *key, const float *values, const float *usual,
                             size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (values[i] != usual[i]) {
            rtk_json_floats(json, key, values, count);
            return;
        }
    }
}

static void put_node(const rtk_gltf_tree *tree, const rtk_gltf_node *node, rtk_buffer *json) {
    const rtk_transform identity = RTK_GLTF_IDENTITY;
    rtk_json_open(json, NULL, '{');
    rtk_json_string(json, "name", node->name);
    put_unless_usual(json, "translation", node->rest.translation, identity.translation, 3);
    put_unless_usual(json, "rotation", node->rest.rotation, identity.rotation, 4);
    put_unless_usual(json, "scale", node->rest.scale, identity.scale, 3);
    if (node->mesh >= 0) {
        rtk_json_integer(json, "mesh", node->mesh);
    }
    if (node->skin >= 0) {
        rtk_json_integer(json, "skin", node->skin);
    }
    put_siblings(tree, "children", node->first_child, json);
    rtk_json_close(json, '}');
}

void rtk_gltf_put_tree(const rtk_gltf_tree *tree, const char *common_root, rtk_buffer *json) {
    rtk_json_open(json, "nodes", '[');
    for (size_t node = 0; node < tree->nodes.count; node++) {
        put_node(tree, &tree->nodes.items[node], json);
    }
    if (common_root) {
        rtk_json_open(json, NULL, '{');
        rtk_json_string(json, "name", common_root);
        put_siblings(tree, "children", tree->first_root, json);
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, ']');
    rtk_json_integer(json, "scene", 0);
    rtk_json_open(json, "scenes", '[');
    rtk_json_open(json, NULL, '{');
    if (common_root) {
        rtk_json_open(json, "nodes", '[');
        rtk_json_integer(json, NULL, (int64_t)tree->nodes.count);
        rtk_json_close(json, ']');
    } else {
        put_siblings(tree, "nodes", tree->first_root, json);
    }
    rtk_json_close(json, '}');
    rtk_json_close(json, ']');
}
