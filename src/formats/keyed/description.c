#include "formats/keyed/description.h"

#include "math/rotation.h"

#include <string.h>

void rtk_described_node_set_rest(rtk_described_node *node, const rtk_affine *rest) {
    rtk_dquat rotation;
    rtk_dquat_from_axes(rest->axes, RTK_METHOD_LIBELEA, &rotation);
    rtk_affine turned = rtk_affine_from_trs(rest->origin, rotation, (rtk_dvec3){1, 1, 1});
    rtk_dvec3 scale = {rtk_dvec3_dot(turned.axes[0], rest->axes[0]),
                       rtk_dvec3_dot(turned.axes[1], rest->axes[1]),
                       rtk_dvec3_dot(turned.axes[2], rest->axes[2])};
    node->rest = *rest;
    node->rest_parts = (rtk_keyed_pose){rest->origin, rotation, scale};
}

rtk_affine *rtk_description_rest_world(rtk_context *context, const rtk_description *description) {
    rtk_affine *world = rtk_allocate(context, description->nodes.count, sizeof *world);
    for (size_t i = 0; world && i < description->nodes.count; i++) {
        const rtk_described_node *node = &description->nodes.items[i];
        world[i] = node->parent < 0 ? node->rest : rtk_affine_mul(&world[node->parent], &node->rest);
    }
    return world;
}

void rtk_description_reach(rtk_description *description, const rtk_affine *world, size_t node,
                           rtk_dvec3 vertex) {
    rtk_dvec3 *farthest = &description->nodes.items[node].farthest_vertex;
    double distance = rtk_dvec3_length(rtk_affine_direction(&world[node], vertex));
    if (isfinite(distance) && distance > rtk_dvec3_length(rtk_affine_direction(&world[node], *farthest))) {
        *farthest = vertex;
    }
}

void rtk_description_reach_rigidly(rtk_description *description, const rtk_affine *world, size_t node,
                                   rtk_dvec3 vertex) {
    const rtk_described_node *holder = &description->nodes.items[node];
    rtk_description_reach(description, world, node, vertex);
    if (holder->parent >= 0) {
        rtk_description_reach(description, world, (size_t)holder->parent,
                              rtk_affine_point(&holder->rest, vertex));
    }
}

bool rtk_description_add_dependency(rtk_context *context, rtk_description *description, const char *path) {
    for (size_t i = 0; i < description->dependencies.count; i++) {
        if (strcmp(description->dependencies.items[i], path) == 0) {
            return true;
        }
    }
    const char *copy = rtk_arena_copy_text(context, description->arena, path, strlen(path));
    return copy && RTK_PUSH(context, description->arena, &description->dependencies, copy);
}
