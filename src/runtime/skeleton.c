#include "portable/utf8.h"
#include "runtime/container.h"
#include "runtime/coordinates.h"
#include "runtime/floats.h"

static rtk_axis read_axis(uint8_t byte) {
    return (rtk_axis)(byte < 0x80 ? byte : byte - 0x100);
}

static uint32_t name_offset(const rtk_file *file, uint32_t node) {
    return rtk_read_u32(rtk_node_array_of(file, RTK_NODE_NAME_OFFSETS) + node * sizeof(uint32_t));
}

static const char *check_nodes(const rtk_file *file, size_t name_bytes) {
    const uint8_t *names = rtk_node_array_of(file, RTK_NODE_NAMES);
    size_t at = 0;
    for (uint32_t node = 0; node < file->node_count; node++) {
        int32_t parent = rtk_node_parent(file, node);
        if (parent < -1 || parent >= (int32_t)node) {
            return "a parent that does not come before its child";
        }
        const uint8_t *end = (const uint8_t *)memchr(names + at, 0, name_bytes - at);
        if (name_offset(file, node) != at || !end) {
            return "a node name out of place";
        }
        at = (size_t)(end - names) + 1;
    }
    if (at != name_bytes || !rtk_utf8_is_valid(names, name_bytes)) {
        return "node names that are not UTF-8, or bytes after them";
    }
    if (!rtk_are_unit_quaternions(rtk_node_array_of(file, RTK_NODE_ROTATIONS), file->node_count) ||
        !rtk_are_finite(rtk_node_array_of(file, RTK_NODE_TRANSLATIONS), (size_t)file->node_count * 3) ||
        !rtk_are_finite(rtk_node_array_of(file, RTK_NODE_SCALES), (size_t)file->node_count * 3)) {
        return "a bad number in the rest pose";
    }
    return NULL;
}

const char *rtk_skeleton_open(rtk_file *file, const rtk_section *section) {
    if (section->size < RTK_SKELETON_HEAD_BYTES) {
        return "a skeleton shorter than its head";
    }
    const uint8_t *head = section->body;
    file->coordinates = (rtk_coordinates){.metres_per_unit = rtk_read_f64(head),
                                          .up = read_axis(head[RTK_SKELETON_UP]),
                                          .front = read_axis(head[RTK_SKELETON_FRONT]),
                                          .handedness = (rtk_handedness)head[RTK_SKELETON_HANDEDNESS]};
    file->space = (rtk_space)head[RTK_SKELETON_SPACE];
    if (!rtk_coordinates_are_sound(&file->coordinates) || file->space > RTK_SPACE_WORLD) {
        return "bad axes, unit or space";
    }
    file->node_count = rtk_read_u32(head + RTK_SKELETON_NODE_COUNT);
    file->internal.nodes = head + RTK_SKELETON_HEAD_BYTES;
    size_t left = section->size - RTK_SKELETON_HEAD_BYTES;
    if (file->node_count == 0 || file->node_count > left / RTK_NODE_NAMES) {
        return "a node count that does not fit the skeleton's size";
    }
    return check_nodes(file, left - (size_t)file->node_count * RTK_NODE_NAMES);
}

const char *rtk_node_name(const rtk_file *file, uint32_t node) {
    if (node >= file->node_count) {
        return NULL;
    }
    return (const char *)rtk_node_array_of(file, RTK_NODE_NAMES) + name_offset(file, node);
}

int32_t rtk_node_parent(const rtk_file *file, uint32_t node) {
    if (node >= file->node_count) {
        return -1;
    }
    return rtk_read_i32(rtk_node_array_of(file, RTK_NODE_PARENTS) + node * sizeof(int32_t));
}

int32_t rtk_node_find(const rtk_file *file, const char *name) {
    for (uint32_t node = 0; name && node < file->node_count; node++) {
        if (strcmp(rtk_node_name(file, node), name) == 0) {
            return (int32_t)node;
        }
    }
    return -1;
}
