/* Swaps a glTF source's animations for the new ones, and carries over the channels that those do not cover.
 */
#include "export/convert/gltf_source.h"

#include <string.h>

/* One of the source's. */
typedef struct old_animation {
    const cJSON *json;
    const char *name;
    bool moves_nodes, has_others;
    size_t clip; /* the new one of that name; SIZE_MAX: none */
    bool is_carried;
} old_animation;

typedef struct rewriter {
    rtk_gltf_source *source;
    rtk_gltf *gltf;
    rtk_context *context;
    const rtk_gltf_animations *animations;
    rtk_glb *glb;
    RTK_LIST(old_animation) old;
    bool *is_spare; /* one an accessor */
} rewriter;

static bool is_replaced(const cJSON *channel) {
    rtk_gltf_target target = rtk_gltf_channel_target(channel);
    return target.has_node &&
           (target.part < RTK_KEYED_PART_COUNT || strncmp(target.path, "weights", strlen("weights")) == 0);
}

static const cJSON *sampler_of(const old_animation *old, const cJSON *channel) {
    size_t index = rtk_gltf_whole_member(channel, "sampler", RTK_GLTF_NONE);
    return index < INT32_MAX ? cJSON_GetArrayItem(rtk_gltf_member(old->json, "samplers"), (int)index) : NULL;
}

static void mark_sampler(const rewriter *self, const cJSON *sampler, bool is_spare) {
    for (size_t end = 0; end < 2; end++) {
        size_t accessor = rtk_gltf_whole_member(sampler, end ? "output" : "input", RTK_GLTF_NONE);
        if (accessor < self->gltf->accessors.count) {
            self->is_spare[accessor] = is_spare;
        }
    }
}

static bool list_old(rewriter *self) {
    for (const cJSON *json = rtk_gltf_first(self->gltf->root, "animations"); json; json = json->next) {
        old_animation old = {json, rtk_gltf_name(self->gltf, json, "animation", self->old.count),
                             .clip = SIZE_MAX};
        for (const cJSON *channel = rtk_gltf_first(json, "channels"); channel; channel = channel->next) {
            *(is_replaced(channel) ? &old.moves_nodes : &old.has_others) = true;
        }
        for (size_t i = 0; old.name && i < self->animations->clips.count; i++) {
            old.clip = strcmp(self->animations->clips.items[i].name, old.name) == 0 ? i : old.clip;
        }
        for (size_t i = 0; i < self->old.count; i++) { /* the import has renamed a namesake */
            old.clip = self->old.items[i].clip == old.clip ? SIZE_MAX : old.clip;
        }
        for (const cJSON *sampler = rtk_gltf_first(json, "samplers"); sampler; sampler = sampler->next) {
            mark_sampler(self, sampler, true);
        }
        if (!old.name || !RTK_PUSH(self->context, &self->glb->arena, &self->old, old)) {
            return false;
        }
    }
    return true;
}

/* Other channels keep their times, so they fit a clip only if it still starts at the source's time 0. */
static void choose_carried(const rewriter *self, rtk_other_channels others) {
    const char *first_lost = NULL;
    size_t lost = 0;
    for (old_animation *old = self->old.items; old < self->old.items + self->old.count; old++) {
        bool has_clip = old->clip != SIZE_MAX;
        if (!old->has_others || others == RTK_OTHER_CHANNELS_DROP ||
            (!has_clip && others != RTK_OTHER_CHANNELS_KEEP_ALL)) {
            continue;
        }
        old->is_carried =
            !old->moves_nodes || (has_clip && self->animations->clips.items[old->clip].start == 0);
        first_lost = !old->is_carried && lost++ == 0 ? old->name : first_lost;
        for (const cJSON *channel = rtk_gltf_first(old->json, "channels"); old->is_carried && channel;
             channel = channel->next) {
            if (!is_replaced(channel)) {
                mark_sampler(self, sampler_of(old, channel), false);
            }
        }
    }
    if (lost) {
        rtk_warn(
            self->context,
            "animation '%s' (%zu in all) was cut, moved or renamed, so its channels that move no node are "
            "left out; keep its name, and use --span zero",
            first_lost, lost);
    }
}

static bool append(const rewriter *self, cJSON *array, cJSON *item) {
    return (item && cJSON_AddItemToArray(array, item)) ||
           rtk_fail(self->context, RTK_ERROR_MEMORY, "out of memory");
}

static bool carry_over(const rewriter *self, const old_animation *old, cJSON *list) {
    cJSON *made = old->clip == SIZE_MAX ? NULL : cJSON_GetArrayItem(list, (int)old->clip);
    if (!made) {
        return !old->is_carried || append(self, list, cJSON_Duplicate(old->json, true));
    }
    cJSON *samplers = rtk_gltf_editable(made, "samplers");
    bool done = true;
    for (const cJSON *channel = rtk_gltf_first(old->json, "channels"); done && old->is_carried && channel;
         channel = channel->next) {
        if (!is_replaced(channel) && sampler_of(old, channel)) {
            cJSON *copy = cJSON_Duplicate(channel, true);
            done = append(self, rtk_gltf_editable(made, "channels"), copy) &&
                   rtk_gltf_set(self->context, copy, "sampler",
                                cJSON_CreateNumber(cJSON_GetArraySize(samplers))) &&
                   append(self, samplers, cJSON_Duplicate(sampler_of(old, channel), true));
        }
    }
    for (size_t i = 0; done && i < 2; i++) {
        const cJSON *own = rtk_gltf_member(old->json, i ? "extras" : "extensions");
        done = !own || rtk_gltf_set(self->context, made, own->string, cJSON_Duplicate(own, true));
    }
    return done;
}

/* glTF animates no node that has a matrix. */
static bool split_matrices(const rewriter *self, const cJSON *first_animation) {
    const rtk_gltf_tree *tree = self->animations->poser->tree;
    bool *is_animated =
        rtk_arena_allocate(self->context, &self->glb->arena, self->gltf->nodes.count, sizeof(bool));
    for (const cJSON *channel = rtk_gltf_first(first_animation, "channels"); is_animated && channel;
         channel = channel->next) {
        is_animated[rtk_gltf_channel_target(channel).node] = true;
    }
    bool done = is_animated != NULL;
    for (size_t i = 0; done && i < tree->nodes.count; i++) {
        size_t index = self->source->node_indices[i];
        cJSON *node = (cJSON *)self->gltf->nodes.items[index].json;
        const rtk_transform *rest = &tree->nodes.items[i].rest;
        if (is_animated[index] && rtk_gltf_member(node, "matrix")) {
            cJSON_DeleteItemFromObjectCaseSensitive(node, "matrix");
            done = rtk_gltf_set(self->context, node, "translation",
                                cJSON_CreateFloatArray(rest->translation, 3)) &&
                   rtk_gltf_set(self->context, node, "rotation", cJSON_CreateFloatArray(rest->rotation, 4)) &&
                   rtk_gltf_set(self->context, node, "scale", cJSON_CreateFloatArray(rest->scale, 3));
        }
    }
    return done;
}

static bool replace_animations(const rewriter *self) {
    rtk_buffer written = {.context = self->context};
    rtk_gltf_put_animations(self->animations, self->source->node_indices, self->glb, &written);
    cJSON *holder = rtk_gltf_parse_written(&written, "{}");
    rtk_buffer_release(&written);
    cJSON *list = cJSON_DetachItemFromObjectCaseSensitive(holder, "animations");
    list = list || !holder ? list : cJSON_CreateArray();
    cJSON_Delete(holder);
    bool done = list && split_matrices(self, list->child);
    for (size_t i = 0; done && i < self->old.count; i++) {
        done = carry_over(self, &self->old.items[i], list);
    }
    if (done && list->child) {
        return rtk_gltf_set(self->context, self->gltf->root, "animations", list);
    }
    cJSON_Delete(list);
    cJSON_DeleteItemFromObjectCaseSensitive(self->gltf->root, "animations");
    return done || rtk_fail(self->context, RTK_ERROR_MEMORY, "out of memory");
}

bool rtk_gltf_source_rewrite(rtk_gltf_source *source, const rtk_gltf_animations *animations,
                             rtk_other_channels others, rtk_glb *glb, rtk_buffer *json) {
    rewriter self = {source,
                     &source->gltf,
                     glb->context,
                     animations,
                     glb,
                     .is_spare = rtk_arena_allocate(glb->context, &glb->arena, source->gltf.accessors.count,
                                                    sizeof(bool))};
    source->gltf.context = glb->context;
    if (!self.is_spare || !list_old(&self)) {
        return false;
    }
    choose_carried(&self, others);
    if (!rtk_gltf_source_repack(source, self.is_spare, glb) || !replace_animations(&self) ||
        !rtk_gltf_source_merge_tables(source, glb)) {
        return false;
    }
    char *text = cJSON_PrintUnformatted(source->gltf.root);
    if (!text) {
        return rtk_fail(glb->context, RTK_ERROR_MEMORY, "out of memory");
    }
    rtk_buffer_write(json, text, strlen(text));
    cJSON_free(text);
    return true;
}
