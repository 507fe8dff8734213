#include "scene/scene.h"

#include "base/text.h"
#include "scene/warnings.h"

#include <stdlib.h>
#include <string.h>

static const char *copy_name(rtk_context *context, rtk_scene *scene, int32_t node, const char *name,
                             size_t length) {
    length = length ? strnlen(name, length) : 0;
    if (rtk_utf8_is_valid((const uint8_t *)name, length)) {
        return rtk_arena_copy_text(context, &scene->arena, name, length);
    }
    char *copy = rtk_arena_allocate(context, &scene->arena, length + 1, 2);
    if (!copy) {
        return NULL;
    }
    char *out = copy;
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = (uint8_t)name[i];
        if (byte >= 0x80) {
            *out++ = (char)(0xC0U | byte >> 6);
            byte = 0x80U | (byte & 0x3FU);
        }
        *out++ = (char)byte;
    }
    rtk_scene_warn(
        context, scene, node,
        "the name '%s' is not UTF-8 and was read as Latin-1; if it looks wrong, save the file as UTF-8",
        copy);
    return copy;
}

const char *rtk_scene_copy_name(rtk_context *context, rtk_scene *scene, const char *name, size_t length) {
    return copy_name(context, scene, RTK_NO_NODE, name, length);
}

bool rtk_scene_add_node(rtk_context *context, rtk_scene *scene, const char *name, size_t name_length,
                        int32_t parent) {
    rtk_scene_node node = {.parent = parent, .depth = parent < 0 ? 1 : scene->nodes.items[parent].depth + 1};
    if (!rtk_within_limit(context, RTK_LIMIT_NODES, (double)scene->nodes.count + 1, "the node tree") ||
        !rtk_within_limit(context, RTK_LIMIT_DEPTH, node.depth, "the node tree")) {
        return false;
    }
    node.name = copy_name(context, scene, (int32_t)scene->nodes.count, name, name_length);
    return node.name && RTK_PUSH(context, &scene->arena, &scene->nodes, node);
}

bool rtk_scene_add_clip(rtk_context *context, rtk_scene *scene, const char *name, size_t name_length,
                        double start, double end) {
    rtk_scene_clip clip = {
        .name = rtk_scene_copy_name(context, scene, name, name_length), .start = start, .end = end};
    return clip.name && RTK_PUSH(context, &scene->arena, &scene->clips, clip);
}

bool rtk_scene_add_curve(rtk_context *context, rtk_scene *scene, size_t clip, rtk_key_times curve) {
    return RTK_PUSH(context, &scene->arena, &scene->clips.items[clip].curves, curve);
}

static int compare_times(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void rtk_time_list_sort(rtk_time_list *times) {
    if (times->count == 0) {
        return;
    }
    qsort(times->items, times->count, sizeof *times->items, compare_times);
    size_t kept = 1;
    for (size_t i = 1; i < times->count; i++) {
        if (times->items[i] != times->items[kept - 1]) {
            times->items[kept++] = times->items[i];
        }
    }
    times->count = kept;
}

void rtk_scene_accumulate(const rtk_scene *scene, rtk_affine *matrices) {
    for (size_t i = 0; i < scene->nodes.count; i++) {
        int32_t parent = scene->nodes.items[i].parent;
        if (parent >= 0) {
            matrices[i] = rtk_affine_mul(&matrices[parent], &matrices[i]);
        }
    }
}

void rtk_scene_release(const rtk_context *context, rtk_scene *scene) {
    rtk_arena_release(context, &scene->arena);
    *scene = (rtk_scene){0};
}

rtk_coordinates rtk_coordinates_usual(rtk_axis up, double metres_per_unit) {
    bool is_z_up = up == RTK_AXIS_Z || up == RTK_AXIS_NEGATIVE_Z;
    return (rtk_coordinates){.metres_per_unit = metres_per_unit,
                             .up = up,
                             .front = is_z_up ? RTK_AXIS_NEGATIVE_Y : RTK_AXIS_Z,
                             .handedness = RTK_HANDEDNESS_RIGHT};
}
