#include "assimp/program/model/builder.h"

#include <stdlib.h>
#include <string.h>

size_t rtk_label_number(const char *name) {
    const char *mark = strrchr(name, '#');
    char *end = NULL;
    unsigned long long number = mark ? strtoull(mark + 1, &end, 10) : 0;
    return end && *end == ';' ? (size_t)number : SIZE_MAX;
}

static bool find_joint_by_name(void *user, const struct aiBone *bone, rtk_model_anchor *joint) {
    size_t count;
    const rtk_named_node *namesakes = rtk_assimp_find_nodes(user, &bone->mName, &count);
    if (count) {
        *joint = (rtk_model_anchor){(int32_t)namesakes->node, rtk_assimp_matrix(&bone->mOffsetMatrix)};
    }
    return count > 0;
}

/* For formats of which only Assimp knows anything. */
static bool add_meshes_of(rtk_model_builder *builder, const struct aiNode *holder, int32_t node) {
    const struct aiScene *scene = builder->nodes.scene;
    rtk_mesh_use use = {.name = holder->mName.data,
                        .holder = {node, RTK_AFFINE_IDENTITY},
                        .user = &builder->nodes,
                        .find_joint = find_joint_by_name};
    for (unsigned i = 0; i < holder->mNumMeshes; i++) {
        if (!rtk_mesh_use_add_part(builder, &use, scene->mMeshes[holder->mMeshes[i]])) {
            return false;
        }
    }
    for (uint32_t i = 0; use.parts.count && i < use.parts.items->mesh->mNumAnimMeshes; i++) {
        const char *name = use.parts.items->mesh->mAnimMeshes[i]->mName.data;
        if (!rtk_mesh_use_add_shape(builder, &use, (rtk_model_shape){name, name, i, 1})) {
            return false;
        }
        for (const rtk_mesh_part *part = use.parts.items; part < use.parts.items + use.parts.count; part++) {
            const struct aiAnimMesh *shape =
                i < part->mesh->mNumAnimMeshes ? part->mesh->mAnimMeshes[i] : NULL;
            if (shape && shape->mNumVertices == part->mesh->mNumVertices) {
                part->shapes.items[i] = (rtk_shaped_part){shape->mVertices, shape->mNormals};
            }
        }
    }
    return rtk_model_add_use(builder, &use);
}

static bool build_from_other(rtk_model_builder *builder) {
    rtk_conversion *nodes = &builder->nodes;
    nodes->scene = rtk_assimp_import(builder->files, RTK_COLLADA_BY_NAME);
    if (!nodes->scene) {
        return false;
    }
    bool skips_root = rtk_assimp_read_root(nodes, builder->files->request);
    bool done = rtk_assimp_describe_nodes(nodes, skips_root) &&
                (!skips_root || add_meshes_of(builder, nodes->scene->mRootNode, RTK_MODEL_NONE));
    for (size_t i = 0; done && i < nodes->source.count; i++) {
        done = add_meshes_of(builder, nodes->source.items[i], (int32_t)i);
    }
    return done;
}

bool rtk_model_build(rtk_files *files, rtk_model *model) {
    rtk_source_format format = files->request->format;
    rtk_model_builder builder = {
        .context = files->context,
        .arena = model->description.arena,
        .files = files,
        .model = model,
        .nodes = {.context = files->context, .description = &model->description, .format = format}};
    model->description.coordinates = rtk_coordinates_usual(RTK_AXIS_Y, 1); /* the scene's count, not these */
    bool done = format == RTK_SOURCE_FBX       ? rtk_model_from_fbx(&builder)
                : format == RTK_SOURCE_COLLADA ? rtk_model_from_collada(&builder)
                                               : build_from_other(&builder);
    rtk_model_warn_of_losses(&builder);
    return done;
}
