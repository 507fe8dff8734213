/* Plays a .glb as the glTF 2.0 specification says. */
#ifndef RTK_TESTS_EXPORT_GLB_PLAYER_H
#define RTK_TESTS_EXPORT_GLB_PLAYER_H

#include "math/linear.h"
#include "portable/bytes.h"

#include <check.h>
#include <cjson/cJSON.h>

typedef struct glb_player {
    cJSON *json;
    const uint8_t *floats;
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

static inline int glb_int(const cJSON *object, const char *key) {
    return (int)cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static inline const char *glb_text(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
}

static inline double glb_float(const glb_player *glb, const cJSON *accessor, int index) {
    return rtk_read_f32(glb->floats + glb_int(accessor, "byteOffset") + sizeof(float) * (size_t)index);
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

/* Vectors leave `w` zero. */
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
    int last = glb_int(times, "count") - 1;
    int key = 0;
    for (; key < last && glb_float(glb, times, key + 1) <= time; key++) {
        ck_assert_double_lt(glb_float(glb, times, key), glb_float(glb, times, key + 1));
    }
    int next = key < last && strcmp(glb_text(sampler, "interpolation"), "LINEAR") == 0 ? key + 1 : key;
    double from = glb_float(glb, times, key);
    double share = next == key ? 0 : (time - from) / (glb_float(glb, times, next) - from);
    for (int i = 0; i < width; i++) {
        v[i] = (1 - share) * glb_float(glb, keys, key * width + i) +
               share * glb_float(glb, keys, next * width + i);
    }
    return (rtk_dquat){v[0], v[1], v[2], v[3]};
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

#endif
