#include "assimp/program/model/influences.h"

#include <string.h>

static bool find_bone(rtk_model_builder *builder, rtk_bone_list *bones, const struct aiBone *bone,
                      uint32_t *joint) {
    for (*joint = 0; *joint < bones->count; ++*joint) {
        const struct aiBone *known = bones->items[*joint];
        if (known && bone ? strcmp(known->mName.data, bone->mName.data) == 0 : known == bone) {
            return true;
        }
    }
    if (bones->count == RTK_MODEL_MOST_JOINTS) {
        return rtk_fail(builder->context, RTK_ERROR_LIMIT,
                        "a skin has more than the %d joints that glTF can hold; split the mesh",
                        RTK_MODEL_MOST_JOINTS);
    }
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the list is of pointers */
    return RTK_PUSH(builder->context, builder->arena, bones, bone);
}

static bool counts(const struct aiMesh *mesh, const struct aiVertexWeight *weight) {
    return weight->mVertexId < mesh->mNumVertices && weight->mWeight > 0 && isfinite(weight->mWeight);
}

static void add_influence(rtk_influences *all, uint32_t vertex, rtk_influence added) {
    rtk_influence *own = all->items + all->starts[vertex];
    uint32_t at = 0;
    while (at < all->counts[vertex] && own[at].joint != added.joint) {
        at++;
    }
    if (at < all->counts[vertex]) {
        added.weight += own[at].weight;
    } else {
        all->counts[vertex]++;
    }
    for (; at > 0 && own[at - 1].weight < added.weight; at--) {
        own[at] = own[at - 1];
    }
    own[at] = added;
}

/* The heaviest takes up the rounding, since the sum is checked in floats. */
static void normalise(rtk_influence *own, uint32_t *count) {
    double sum = 0;
    for (uint32_t i = 0; i < *count; i++) {
        sum += own[i].weight;
    }
    double others = 0;
    for (uint32_t i = *count; i-- > 1;) {
        own[i].weight = (float)(own[i].weight / sum);
        others += own[i].weight;
        *count -= own[i].weight == 0;
    }
    own[0].weight = (float)(1 - others);
}

static bool make_room(rtk_model_builder *builder, rtk_arena *scratch, const char *mesh_name,
                      const struct aiMesh *mesh, rtk_influences *all) {
    size_t vertices = mesh->mNumVertices;
    *all = (rtk_influences){
        .starts = rtk_arena_allocate(builder->context, scratch, vertices + 1, sizeof(size_t)),
        .counts = rtk_arena_allocate(builder->context, scratch, vertices, sizeof(uint32_t))};
    if (!all->starts || !all->counts) {
        return false;
    }
    bool has_negative = false;
    for (unsigned i = 0; i < mesh->mNumBones; i++) {
        const struct aiBone *bone = mesh->mBones[i];
        for (unsigned k = 0; bone->mWeights && k < bone->mNumWeights; k++) {
            has_negative |= bone->mWeights[k].mWeight < -1e-3F;
            if (counts(mesh, &bone->mWeights[k])) {
                all->starts[bone->mWeights[k].mVertexId + 1]++;
            }
        }
    }
    if (has_negative) {
        rtk_model_lose(builder, RTK_LOSS_NEGATIVE_WEIGHT, mesh_name);
    }
    for (size_t vertex = 0; vertex < vertices; vertex++) {
        all->starts[vertex + 1] =
            all->starts[vertex] + (all->starts[vertex + 1] ? all->starts[vertex + 1] : 1);
    }
    all->items = rtk_arena_allocate(builder->context, scratch, all->starts[vertices], sizeof *all->items);
    return all->items != NULL;
}

bool rtk_gather_influences(rtk_model_builder *builder, rtk_arena *scratch, const char *mesh_name,
                           const struct aiMesh *mesh, rtk_bone_list *bones, rtk_influences *influences) {
    if (!make_room(builder, scratch, mesh_name, mesh, influences)) {
        return false;
    }
    uint32_t joint;
    for (unsigned i = 0; i < mesh->mNumBones; i++) {
        const struct aiBone *bone = mesh->mBones[i];
        if (!find_bone(builder, bones, bone, &joint)) {
            return false;
        }
        for (unsigned k = 0; bone->mWeights && k < bone->mNumWeights; k++) {
            const struct aiVertexWeight *weight = &bone->mWeights[k];
            if (counts(mesh, weight)) {
                add_influence(influences, weight->mVertexId,
                              (rtk_influence){joint, fminf(weight->mWeight, 1e9F)});
            }
        }
    }
    for (uint32_t vertex = 0; vertex < mesh->mNumVertices; vertex++) {
        uint32_t *count = &influences->counts[vertex];
        if (!*count) {
            if (!find_bone(builder, bones, NULL, &joint)) {
                return false;
            }
            add_influence(influences, vertex, (rtk_influence){joint, 1});
        }
        normalise(influences->items + influences->starts[vertex], count);
        influences->most = *count > influences->most ? *count : influences->most;
    }
    return true;
}
