/* What channels animate: the parts of a node's transform, and the floats of its morph weights and extras. */
#include "formats/gltf/document.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What follows `prefix` in `text`, or NULL. */
static const char *after(const char *text, const char *prefix) {
    return text && strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

rtk_gltf_target rtk_gltf_channel_target(const cJSON *channel) {
    static const char *const parts[] = {"translation", "rotation", "scale"};
    const cJSON *json = rtk_gltf_member(channel, "target");
    const char *pointer = rtk_gltf_text(
        rtk_gltf_member(rtk_gltf_member(json, "extensions"), "KHR_animation_pointer"), "pointer");
    rtk_gltf_target target = {.has_node = rtk_gltf_member(json, "node") != NULL,
                              .node = rtk_gltf_whole_member(json, "node", RTK_GLTF_NONE),
                              .path = rtk_gltf_text(json, "path"),
                              .is_pointer = pointer != NULL};
    const char *number = after(pointer, "/nodes/");
    if (number) {
        char *rest;
        unsigned long long node = strtoull(number, &rest, 10);
        target.has_node = true;
        target.node = node < RTK_GLTF_NONE ? (size_t)node : RTK_GLTF_NONE;
        target.path = after(rest, "/");
    }
    target.path = target.path ? target.path : "";
    target.part = (rtk_keyed_part)rtk_gltf_find_name(target.path, parts, RTK_COUNT_OF(parts));
    return target;
}

static double number_or_zero(const cJSON *number) {
    if (number && cJSON_IsNumber(number) && fabs(number->valuedouble) <= FLT_MAX) {
        return (float)number->valuedouble; /* like the keys, so that a key can equal it */
    }
    return cJSON_IsTrue(number);
}

static bool add_float(rtk_gltf *gltf, const char *name, rtk_scene_float added) {
    rtk_description *description = gltf->description;
    added.name = rtk_arena_copy_text(gltf->context, description->arena, name, strlen(name));
    return added.name && RTK_PUSH(gltf->context, description->arena, &description->floats, added);
}

static bool add_weights(rtk_gltf *gltf, size_t node, const cJSON *json, const cJSON *mesh) {
    const cJSON *primitive = rtk_gltf_first(mesh, "primitives");
    const cJSON *weight = rtk_gltf_first(json, "weights");
    weight = weight ? weight : rtk_gltf_first(mesh, "weights");
    /* Not in the specification, which only suggests the first, but exporters and engines agree on them. */
    const cJSON *name = rtk_gltf_first(rtk_gltf_member(mesh, "extras"), "targetNames");
    name = name ? name : rtk_gltf_first(rtk_gltf_member(primitive, "extras"), "targetNames");
    while (primitive && !rtk_gltf_first(primitive, "targets")) {
        primitive = primitive->next;
    }
    size_t index = 0;
    for (const cJSON *target = rtk_gltf_first(primitive, "targets"); target; target = target->next) {
        char numbered[32];
        snprintf(numbered, sizeof numbered, "target%zu", index++);
        const char *given = cJSON_GetStringValue(name);
        if (!add_float(gltf, given && *given ? given : numbered,
                       (rtk_scene_float){
                           .node = (int32_t)node, .is_blend_weight = true, .rest = number_or_zero(weight)})) {
            return false;
        }
        weight = weight ? weight->next : NULL;
        name = name ? name->next : NULL;
    }
    return true;
}

bool rtk_gltf_describe_weights(rtk_gltf *gltf) {
    rtk_gltf_array meshes = {0};
    gltf->first_weight =
        rtk_arena_allocate(gltf->context, &gltf->scratch, gltf->nodes.count + 1, sizeof *gltf->first_weight);
    bool ok = gltf->first_weight && (!rtk_gltf_first(gltf->root, "meshes") ||
                                     rtk_gltf_index_array(gltf, gltf->root, "meshes", &meshes));
    for (size_t i = 0; ok && i < gltf->nodes.count; i++) {
        const cJSON *json = gltf->nodes.items[i].json;
        size_t mesh = rtk_gltf_whole_member(json, "mesh", RTK_GLTF_NONE);
        ok = mesh >= meshes.count || gltf->described[i] == RTK_GLTF_NONE ||
             add_weights(gltf, gltf->described[i], json, meshes.items[mesh].json);
        gltf->first_weight[i + 1] = gltf->description->floats.count;
    }
    return ok;
}

static bool has_scalar_output(const rtk_gltf *gltf, const cJSON *sampler) {
    size_t accessor = rtk_gltf_whole_member(sampler, "output", RTK_GLTF_NONE);
    const char *type =
        accessor < gltf->accessors.count ? rtk_gltf_text(gltf->accessors.items[accessor].json, "type") : NULL;
    return type && strcmp(type, "SCALAR") == 0;
}

static bool find_extra(rtk_gltf *gltf, size_t node, const char *name, size_t *index) {
    const rtk_description *description = gltf->description;
    int32_t described = (int32_t)gltf->described[node];
    for (*index = gltf->first_weight[gltf->nodes.count]; *index < description->floats.count; ++*index) {
        const rtk_scene_float *known = &description->floats.items[*index];
        if (known->node == described && strcmp(known->name, name) == 0) {
            return true;
        }
    }
    const cJSON *value = rtk_gltf_member(rtk_gltf_member(gltf->nodes.items[node].json, "extras"), name);
    return add_float(gltf, name, (rtk_scene_float){.node = described, .rest = number_or_zero(value)});
}

bool rtk_gltf_find_floats(rtk_gltf *gltf, const rtk_gltf_target *target, const cJSON *sampler, size_t *first,
                          size_t *count) {
    const char *extra = after(target->path, "extras/");
    const char *number = after(target->path, "weights/");
    *first = gltf->first_weight[target->node];
    *count = gltf->first_weight[target->node + 1] - *first;
    if (extra && *extra && has_scalar_output(gltf, sampler)) {
        *count = 1;
        return find_extra(gltf, target->node, extra, first);
    }
    if (number) {
        unsigned long long index = strtoull(number, NULL, 10);
        *count = index < *count;
        *first += *count ? (size_t)index : 0;
    } else if (strcmp(target->path, "weights") != 0) {
        *count = 0;
    }
    return true;
}
