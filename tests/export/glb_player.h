/* Plays a .glb as the glTF 2.0 specification says. */
#ifndef RTK_TESTS_EXPORT_GLB_PLAYER_H
#define RTK_TESTS_EXPORT_GLB_PLAYER_H

#include "math/linear.h"
#include "portable/bytes.h"

#include <check.h>
#include <cjson/cJSON.h>
#include <stdio.h>

typedef struct glb_player {
    cJSON *json;
    const uint8_t *binary;
} glb_player;

static inline glb_player glb_open(const uint8_t *data, size_t size) {
    ck_assert_mem_eq(data, "glTF\2\0\0\0", 8);
    ck_assert_uint_eq(rtk_read_u32(data + 8), size);
    size_t length = rtk_read_u32(data + 12);
    ck_assert_uint_eq(length % 4, 0);
    ck_assert_uint_eq(28 + length + rtk_read_u32(data + 20 + length), size);
    glb_player glb = {cJSON_ParseWithLength((const char *)data + 20, length), data + 28 + length};
    ck_assert_ptr_nonnull(glb.json);
    return glb;
}

static inline const cJSON *glb_item(const cJSON *object, const char *list, int index) {
    return cJSON_GetArrayItem(cJSON_GetObjectItem(object, list), index);
}

/* 0 if it is absent. */
static inline int glb_int(const cJSON *object, const char *key) {
    return cJSON_GetObjectItem(object, key) ? cJSON_GetObjectItem(object, key)->valueint : 0;
}

static inline const char *glb_text(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
}

static inline const uint8_t *glb_bytes(const glb_player *glb, const cJSON *holder) {
    const cJSON *view = glb_item(glb->json, "bufferViews", glb_int(holder, "bufferView"));
    return glb->binary + glb_int(view, "byteOffset") + glb_int(holder, "byteOffset");
}

static inline double glb_component(const uint8_t *bytes, int type, size_t index) {
    switch (type) {
    case 5121:
        return bytes[index];
    case 5122:
        return (int16_t)rtk_read_u16(bytes + 2 * index) / 32767.0;
    case 5123:
        return rtk_read_u16(bytes + 2 * index);
    case 5125:
        return rtk_read_u32(bytes + 4 * index);
    default:
        return rtk_read_f32(bytes + 4 * index);
    }
}

/* Component `index` of all those in the accessor. Sparse ones are of three floats. */
static inline double glb_float(const glb_player *glb, const cJSON *accessor, int index) {
    const cJSON *sparse = cJSON_GetObjectItem(accessor, "sparse");
    for (size_t i = 0; i < (size_t)glb_int(sparse, "count"); i++) {
        const cJSON *places = cJSON_GetObjectItem(sparse, "indices");
        if ((int)glb_component(glb_bytes(glb, places), glb_int(places, "componentType"), i) == index / 3) {
            return glb_component(glb_bytes(glb, cJSON_GetObjectItem(sparse, "values")), 0,
                                 3 * i + (size_t)index % 3);
        }
    }
    return cJSON_GetObjectItem(accessor, "bufferView")
               ? glb_component(glb_bytes(glb, accessor), glb_int(accessor, "componentType"), (size_t)index)
               : 0;
}

static inline const cJSON *glb_accessor(const glb_player *glb, const cJSON *holder, const char *key) {
    return cJSON_GetObjectItem(holder, key) ? glb_item(glb->json, "accessors", glb_int(holder, key)) : NULL;
}

static inline rtk_dvec3 glb_vector(const glb_player *glb, const cJSON *accessor, int first) {
    return (rtk_dvec3){glb_float(glb, accessor, first), glb_float(glb, accessor, first + 1),
                       glb_float(glb, accessor, first + 2)};
}

static inline int glb_node_named(const glb_player *glb, const char *name) {
    int node = 0;
    while (glb_item(glb->json, "nodes", node) &&
           strcmp(glb_text(glb_item(glb->json, "nodes", node), "name"), name) != 0) {
        node++;
    }
    ck_assert_msg(glb_item(glb->json, "nodes", node), "there is no node '%s'", name);
    return node;
}

/* NULL if the clip does not animate that path. */
static inline const cJSON *glb_sampler(const glb_player *glb, int clip, int node, const char *path) {
    const cJSON *animation = glb_item(glb->json, "animations", clip);
    for (const cJSON *channel = glb_item(animation, "channels", 0); channel; channel = channel->next) {
        const cJSON *target = cJSON_GetObjectItem(channel, "target");
        if (glb_int(target, "node") == node && strcmp(glb_text(target, "path"), path) == 0) {
            return glb_item(animation, "samplers", glb_int(channel, "sampler"));
        }
    }
    return NULL;
}

/* Vectors leave `w` zero, and so do up to three weights. */
static inline rtk_dquat glb_value(const glb_player *glb, int clip, int node, const char *path, double time) {
    int width = strcmp(path, "rotation") == 0 ? 4 : 3;
    double v[4] = {0};
    const cJSON *sampler = glb_sampler(glb, clip, node, path);
    if (!sampler) {
        for (int i = 0; i < width; i++) {
            const cJSON *value = glb_item(glb_item(glb->json, "nodes", node), path, i);
            v[i] = value ? value->valuedouble : i == 3 || strcmp(path, "scale") == 0;
        }
        return (rtk_dquat){v[0], v[1], v[2], v[3]};
    }
    const cJSON *times = glb_item(glb->json, "accessors", glb_int(sampler, "input"));
    const cJSON *keys = glb_item(glb->json, "accessors", glb_int(sampler, "output"));
    int count = glb_int(times, "count");
    int last = count > 1 ? count - 1 : 0;
    int key = 0;
    for (; key < last && glb_float(glb, times, key + 1) <= time; key++) {
        ck_assert_double_lt(glb_float(glb, times, key), glb_float(glb, times, key + 1));
    }
    width = strcmp(path, "weights") == 0 ? glb_int(keys, "count") / (last + 1) : width;
    int next = key < last && !glb_text(sampler, "interpolation") ? key + 1 : key;
    double from = glb_float(glb, times, key);
    double share = next == key ? 0 : (time - from) / (glb_float(glb, times, next) - from);
    rtk_dquat ends[2];
    for (int end = 0; end < 2; end++) {
        for (int i = 0; i < width; i++) {
            v[i] = glb_float(glb, keys, (end ? next : key) * width + i);
        }
        ends[end] = (rtk_dquat){v[0], v[1], v[2], v[3]};
    }
    if (strcmp(path, "rotation") == 0) {
        ck_assert_double_ge(rtk_dquat_dot(ends[0], ends[1]), 0);
        return rtk_dquat_slerp(rtk_dquat_normalize(ends[0]), rtk_dquat_normalize(ends[1]), share);
    }
    return rtk_dquat_add(rtk_dquat_scale(ends[0], 1 - share), rtk_dquat_scale(ends[1], share));
}

static inline int glb_parent(const glb_player *glb, int node) {
    for (int parent = 0; glb_item(glb->json, "nodes", parent); parent++) {
        const cJSON *child = glb_item(glb_item(glb->json, "nodes", parent), "children", 0);
        for (; child; child = child->next) {
            if (child->valueint == node) {
                return parent;
            }
        }
    }
    return -1;
}

static inline rtk_affine glb_world(const glb_player *glb, int clip, int node, double time) {
    rtk_affine world = RTK_AFFINE_IDENTITY;
    for (; node >= 0; node = glb_parent(glb, node)) {
        rtk_dquat t = glb_value(glb, clip, node, "translation", time);
        rtk_dquat r = rtk_dquat_normalize(glb_value(glb, clip, node, "rotation", time));
        rtk_dquat s = glb_value(glb, clip, node, "scale", time);
        rtk_affine local = rtk_affine_from_trs((rtk_dvec3){t.x, t.y, t.z}, r, (rtk_dvec3){s.x, s.y, s.z});
        world = rtk_affine_mul(&local, &world);
    }
    return world;
}

static inline const cJSON *glb_primitive(const glb_player *glb, int node, int index) {
    return glb_item(glb_item(glb->json, "meshes", glb_int(glb_item(glb->json, "nodes", node), "mesh")),
                    "primitives", index);
}

static inline const cJSON *glb_attribute(const glb_player *glb, const cJSON *primitive, const char *name,
                                         int set) {
    char numbered[32];
    (void)snprintf(numbered, sizeof numbered, "%s_%d", name, set);
    return glb_accessor(glb, cJSON_GetObjectItem(primitive, "attributes"), set < 0 ? name : numbered);
}

/* Morphed, skinned, and in the world, in the first clip. */
static inline rtk_dvec3 glb_vertex(const glb_player *glb, int node, const cJSON *primitive, int vertex,
                                   double time) {
    rtk_dvec3 point = glb_vector(glb, glb_attribute(glb, primitive, "POSITION", -1), 3 * vertex);
    rtk_dquat weights = glb_value(glb, 0, node, "weights", time);
    for (int i = 0; glb_item(primitive, "targets", i); i++) {
        ck_assert_int_lt(i, 3);
        rtk_dvec3 offset =
            glb_vector(glb, glb_accessor(glb, glb_item(primitive, "targets", i), "POSITION"), 3 * vertex);
        point = rtk_dvec3_add(point, rtk_dvec3_scale(offset, (double[]){weights.x, weights.y, weights.z}[i]));
    }
    rtk_affine world = glb_world(glb, 0, node, time);
    if (!glb_attribute(glb, primitive, "JOINTS", 0)) {
        return rtk_affine_point(&world, point);
    }
    const cJSON *skin = glb_item(glb->json, "skins", glb_int(glb_item(glb->json, "nodes", node), "skin"));
    const cJSON *binds = glb_accessor(glb, skin, "inverseBindMatrices");
    rtk_dvec3 sum = {0, 0, 0};
    for (int i = 0; glb_attribute(glb, primitive, "JOINTS", i / 4); i++) {
        int joint = (int)glb_float(glb, glb_attribute(glb, primitive, "JOINTS", i / 4), 4 * vertex + i % 4);
        const rtk_affine bind = {{glb_vector(glb, binds, 16 * joint), glb_vector(glb, binds, 16 * joint + 4),
                                  glb_vector(glb, binds, 16 * joint + 8)},
                                 glb_vector(glb, binds, 16 * joint + 12)};
        world = glb_world(glb, 0, glb_item(skin, "joints", joint)->valueint, time);
        sum =
            rtk_dvec3_add(sum, rtk_dvec3_scale(rtk_affine_point(&world, rtk_affine_point(&bind, point)),
                                               glb_float(glb, glb_attribute(glb, primitive, "WEIGHTS", i / 4),
                                                         4 * vertex + i % 4)));
    }
    return sum;
}

static inline int glb_key_count(const glb_player *glb, int clip, int node, const char *path) {
    return glb_int(glb_accessor(glb, glb_sampler(glb, clip, node, path), "input"), "count");
}

#endif
