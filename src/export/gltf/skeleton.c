#include "export/gltf/skeleton.h"

#include "text/json.h"

/* Indices, or -1. Element node_count stands for the parent of the roots. */
typedef struct family {
    int32_t first_child, next_sibling;
} family;

static void link_families(const rtk_file *file, family *families) {
    for (uint32_t node = 0; node <= file->node_count; node++) {
        families[node] = (family){-1, -1};
    }
    for (uint32_t node = file->node_count; node-- > 0;) {
        int32_t parent = rtk_node_parent(file, node);
        family *above = &families[parent < 0 ? file->node_count : (uint32_t)parent];
        families[node].next_sibling = above->first_child;
        above->first_child = (int32_t)node;
    }
}

static void put_children(rtk_buffer *json, const char *key, const family *families, uint32_t parent) {
    if (families[parent].first_child < 0) {
        return;
    }
    rtk_json_open(json, key, '[');
    for (int32_t child = families[parent].first_child; child >= 0; child = families[child].next_sibling) {
        rtk_json_integer(json, NULL, child);
    }
    rtk_json_close(json, ']');
}

static void put_nodes(rtk_buffer *json, const rtk_file *file, const rtk_transform *rest,
                      const family *families, bool has_skin) {
    rtk_json_open(json, "nodes", '[');
    for (uint32_t node = 0; node < file->node_count; node++) {
        rtk_json_open(json, NULL, '{');
        rtk_json_string(json, "name", rtk_node_name(file, node));
        rtk_json_floats(json, "translation", rest[node].translation, 3);
        rtk_json_floats(json, "rotation", rest[node].rotation, 4);
        rtk_json_floats(json, "scale", rest[node].scale, 3);
        put_children(json, "children", families, node);
        rtk_json_close(json, '}');
    }
    if (has_skin) { /* its joints need a common root */
        rtk_json_open(json, NULL, '{');
        rtk_json_string(json, "name", "Skeleton");
        put_children(json, "children", families, file->node_count);
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, ']');
}

static void put_skin(rtk_buffer *json, uint32_t node_count) {
    rtk_json_open(json, "skins", '[');
    rtk_json_open(json, NULL, '{');
    rtk_json_open(json, "joints", '[');
    for (uint32_t node = 0; node < node_count; node++) {
        rtk_json_integer(json, NULL, node);
    }
    rtk_json_close(json, ']');
    rtk_json_close(json, '}');
    rtk_json_close(json, ']');
}

bool rtk_gltf_put_skeleton(rtk_context *context, const rtk_file *file, const rtk_transform *rest,
                           bool has_skin, rtk_buffer *json) {
    family *families = rtk_allocate(context, (size_t)file->node_count + 1, sizeof *families);
    if (!families) {
        return false;
    }
    link_families(file, families);
    put_nodes(json, file, rest, families, has_skin);
    rtk_json_integer(json, "scene", 0);
    rtk_json_open(json, "scenes", '[');
    rtk_json_open(json, NULL, '{');
    if (has_skin) {
        rtk_json_open(json, "nodes", '[');
        rtk_json_integer(json, NULL, file->node_count);
        rtk_json_close(json, ']');
    } else {
        put_children(json, "nodes", families, file->node_count);
    }
    rtk_json_close(json, '}');
    rtk_json_close(json, ']');
    if (has_skin) {
        put_skin(json, file->node_count);
    }
    rtk_release(context, families);
    return true;
}
