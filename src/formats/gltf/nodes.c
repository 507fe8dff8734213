/* glTF lists children, in any order. This finds each node's parent, puts parents first, and keeps the
 * trees that are shown or animated. */
#include "formats/gltf/document.h"

#include <float.h>
#include <stdio.h>

typedef struct node_link {
    size_t parent, root; /* the file's indices */
    bool is_wanted;      /* of a root: its tree is shown or animated */
    bool is_met;
} node_link;

static bool link_children(rtk_gltf *gltf, node_link *links) {
    for (size_t i = 0; i < gltf->nodes.count; i++) {
        links[i] = (node_link){.parent = RTK_GLTF_NONE, .root = RTK_GLTF_NONE};
        gltf->described[i] = RTK_GLTF_NONE;
    }
    for (size_t i = 0; i < gltf->nodes.count; i++) {
        for (const cJSON *child = rtk_gltf_first(gltf->nodes.items[i].json, "children"); child;
             child = child->next) {
            size_t index = rtk_gltf_whole(child, RTK_GLTF_NONE);
            if (index >= gltf->nodes.count) {
                return rtk_gltf_fail(gltf, &gltf->nodes, i, "it has a child that does not exist");
            }
            if (links[index].parent != RTK_GLTF_NONE) {
                return rtk_gltf_fail(gltf, &gltf->nodes, index, "it has two parents");
            }
            links[index].parent = i;
        }
    }
    return true;
}

/* Lists the nodes in the file's order, but with each after its ancestors. */
static bool order_nodes(const rtk_gltf *gltf, node_link *links, size_t *order) {
    size_t done = 0;
    for (size_t i = 0; i < gltf->nodes.count; i++) {
        size_t fresh = 0;
        size_t above = i;
        for (; above != RTK_GLTF_NONE && !links[above].is_met; above = links[above].parent, fresh++) {
            links[above].is_met = true;
        }
        if (above != RTK_GLTF_NONE && links[above].root == RTK_GLTF_NONE) {
            return rtk_gltf_fail(gltf, &gltf->nodes, above, "it is its own ancestor, in a cycle of children");
        }
        for (size_t node = i, k = fresh; k--; node = links[node].parent) {
            order[done + k] = node;
        }
        for (; fresh; fresh--, done++) {
            node_link *node = &links[order[done]];
            node->root = node->parent == RTK_GLTF_NONE ? order[done] : links[node->parent].root;
        }
    }
    return true;
}

static void want_tree(const rtk_gltf *gltf, node_link *links, size_t node) {
    if (node < gltf->nodes.count) {
        links[links[node].root].is_wanted = true;
    }
}

static void choose_trees(const rtk_gltf *gltf, node_link *links) {
    const cJSON *scene = rtk_gltf_shown_scene(gltf);
    for (size_t i = 0; !scene && i < gltf->nodes.count; i++) {
        want_tree(gltf, links, i);
    }
    for (const cJSON *root = rtk_gltf_first(scene, "nodes"); root; root = root->next) {
        want_tree(gltf, links, rtk_gltf_whole(root, RTK_GLTF_NONE));
    }
    for (const cJSON *clip = rtk_gltf_first(gltf->root, "animations"); clip; clip = clip->next) {
        for (const cJSON *channel = rtk_gltf_first(clip, "channels"); channel; channel = channel->next) {
            rtk_gltf_target target = rtk_gltf_channel_target(channel);
            if (target.part != RTK_KEYED_PART_COUNT) {
                want_tree(gltf, links, target.node);
            }
        }
    }
}

/* Rounded to float like the keys, so that a key equal to the rest pose is exactly equal. Leaves `values` as
 * they are if the member is absent. */
static bool read_numbers(const rtk_gltf *gltf, size_t node, const char *name, float *values, size_t count) {
    const cJSON *json = gltf->nodes.items[node].json;
    const cJSON *number = rtk_gltf_first(json, name);
    size_t read = 0;
    for (; read < count && cJSON_IsNumber(number) && fabs(number->valuedouble) <= FLT_MAX;
         number = number->next) {
        values[read++] = (float)number->valuedouble;
    }
    if (!rtk_gltf_member(json, name) || (read == count && !number)) {
        return true;
    }
    char cause[64];
    snprintf(cause, sizeof cause, "its %s is not %zu finite numbers", name, count);
    return rtk_gltf_fail(gltf, &gltf->nodes, node, cause);
}

static bool read_rest(const rtk_gltf *gltf, size_t index, rtk_described_node *node) {
    float matrix[16] = {0};
    float translation[3] = {0};
    float rotation[4] = {0, 0, 0, 1};
    float scale[3] = {1, 1, 1};
    if (!read_numbers(gltf, index, "matrix", matrix, 16) ||
        !read_numbers(gltf, index, "translation", translation, 3) ||
        !read_numbers(gltf, index, "rotation", rotation, 4) ||
        !read_numbers(gltf, index, "scale", scale, 3)) {
        return false;
    }
    if (rtk_gltf_member(gltf->nodes.items[index].json, "matrix")) {
        rtk_affine rest = rtk_gltf_matrix(matrix);
        rtk_described_node_set_rest(node, &rest);
        return true;
    }
    rtk_dquat turn = rtk_dquat_load(rotation);
    if (rtk_dquat_dot(turn, turn) == 0) {
        return rtk_gltf_fail(gltf, &gltf->nodes, index, "its rotation is a zero quaternion");
    }
    rtk_keyed_pose *parts = &node->rest_parts;
    *parts = (rtk_keyed_pose){rtk_dvec3_load(translation), rtk_dquat_normalize(turn), rtk_dvec3_load(scale)};
    node->rest = rtk_affine_from_trs(parts->translation, parts->rotation, parts->scale);
    return true;
}

static bool add_node(rtk_gltf *gltf, size_t index, size_t parent) {
    rtk_description *description = gltf->description;
    rtk_described_node node = {.name = rtk_gltf_name(gltf, gltf->nodes.items[index].json, "node", index),
                               .parent = parent == RTK_GLTF_NONE ? -1 : (int32_t)gltf->described[parent]};
    gltf->described[index] = description->nodes.count;
    return node.name && read_rest(gltf, index, &node) &&
           RTK_PUSH(gltf->context, description->arena, &description->nodes, node);
}

bool rtk_gltf_describe_nodes(rtk_gltf *gltf) {
    size_t count = gltf->nodes.count;
    if (!rtk_within_limit(gltf->context, RTK_LIMIT_NODES, (double)count, "the node tree")) {
        return false;
    }
    node_link *links = rtk_arena_allocate(gltf->context, &gltf->scratch, count, sizeof *links);
    size_t *order = rtk_arena_allocate(gltf->context, &gltf->scratch, count, sizeof *order);
    gltf->described = rtk_arena_allocate(gltf->context, &gltf->scratch, count, sizeof *gltf->described);
    if (!links || !order || !gltf->described || !link_children(gltf, links) ||
        !order_nodes(gltf, links, order)) {
        return false;
    }
    choose_trees(gltf, links);
    for (size_t i = 0; i < count; i++) {
        const node_link *node = &links[order[i]];
        if (links[node->root].is_wanted && !add_node(gltf, order[i], node->parent)) {
            return false;
        }
    }
    return true;
}
