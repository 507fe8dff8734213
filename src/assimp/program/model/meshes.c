#include "assimp/program/model/primitives.h"

typedef struct rtk_mesh_origin {
    rtk_mesh_use use;
    rtk_bone_list bones;
} rtk_mesh_origin;

rtk_mesh_part *rtk_mesh_use_add_part(rtk_model_builder *builder, rtk_mesh_use *use,
                                     const struct aiMesh *mesh) {
    rtk_mesh_part part = {.mesh = mesh, .material = mesh->mMaterialIndex};
    return RTK_PUSH(builder->context, builder->arena, &use->parts, part)
               ? &use->parts.items[use->parts.count - 1]
               : NULL;
}

bool rtk_mesh_use_add_shape(rtk_model_builder *builder, rtk_mesh_use *use, rtk_model_shape shape) {
    bool done = RTK_PUSH(builder->context, builder->arena, &use->shapes, shape);
    for (size_t i = 0; done && i < use->parts.count; i++) {
        done = RTK_PUSH(builder->context, builder->arena, &use->parts.items[i].shapes, (rtk_shaped_part){0});
    }
    return done;
}

static bool show_one_mesh(const rtk_mesh_use *a, const rtk_mesh_use *b) {
    bool is_same = a->parts.count == b->parts.count && a->origin == b->origin;
    for (size_t i = 0; is_same && i < a->parts.count; i++) {
        const rtk_mesh_part *one = &a->parts.items[i];
        const rtk_mesh_part *other = &b->parts.items[i];
        is_same = one->mesh == other->mesh && one->material == other->material;
    }
    return is_same;
}

static bool has_weights(const rtk_mesh_use *use) {
    for (size_t i = 0; i < use->parts.count; i++) {
        const struct aiMesh *mesh = use->parts.items[i].mesh;
        for (unsigned bone = 0; bone < mesh->mNumBones; bone++) {
            if (mesh->mBones[bone]->mNumWeights) {
                return true;
            }
        }
    }
    return false;
}

/* Adds nothing for a mesh without faces. */
static bool add_mesh(rtk_model_builder *builder, const rtk_mesh_use *use) {
    rtk_mesh_origin origin = {.use = *use};
    rtk_model_mesh mesh = {.name = use->name, .shapes = {use->shapes.items, use->shapes.count, 0}};
    bool is_skinned = has_weights(use);
    bool done = true;
    for (size_t i = 0; done && i < use->parts.count; i++) {
        const rtk_mesh_part *part = &use->parts.items[i];
        rtk_arena scratch = {0};
        rtk_influences influences;
        done = !part->mesh->mVertices ||
               ((!is_skinned || rtk_gather_influences(builder, &scratch, use->name, part->mesh, &origin.bones,
                                                      &influences)) &&
                rtk_model_add_primitives(builder, use, part, is_skinned ? &influences : NULL, &mesh));
        rtk_arena_release(builder->context, &scratch);
    }
    mesh.joint_count = (uint32_t)origin.bones.count;
    return done && (!mesh.primitives.count ||
                    (RTK_PUSH(builder->context, builder->arena, &builder->model->meshes, mesh) &&
                     RTK_PUSH(builder->context, builder->arena, &builder->mesh_origins, origin)));
}

static bool check_anchor(rtk_model_builder *builder, const rtk_mesh_use *use,
                         const rtk_model_anchor *anchor) {
    return rtk_model_anchor_is_finite(anchor) ||
           rtk_fail(builder->context, RTK_ERROR_NOT_FINITE,
                    "mesh '%.200s': a bind matrix or its geometric transform is NaN or infinite; bind it "
                    "again, and export again",
                    use->name);
}

bool rtk_model_add_use(rtk_model_builder *builder, const rtk_mesh_use *use) {
    rtk_model *model = builder->model;
    rtk_model_instance instance = {.holder = use->holder};
    while (instance.mesh < model->meshes.count &&
           !show_one_mesh(&builder->mesh_origins.items[instance.mesh].use, use)) {
        instance.mesh++;
    }
    if (instance.mesh == model->meshes.count && !add_mesh(builder, use)) {
        return false;
    }
    if (instance.mesh == model->meshes.count) {
        return true;
    }
    const rtk_bone_list *bones = &builder->mesh_origins.items[instance.mesh].bones;
    instance.joints =
        rtk_arena_allocate(builder->context, builder->arena, bones->count, sizeof *instance.joints);
    bool done = instance.joints && check_anchor(builder, use, &use->holder);
    for (size_t i = 0; done && i < bones->count; i++) {
        instance.joints[i] = use->holder;
        if (bones->items[i] && !use->find_joint(use->user, bones->items[i], &instance.joints[i]) &&
            bones->items[i]->mNumWeights) {
            rtk_model_lose(builder, RTK_LOSS_JOINT, bones->items[i]->mName.data);
        }
        done = check_anchor(builder, use, &instance.joints[i]);
    }
    return done && RTK_PUSH(builder->context, builder->arena, &model->instances, instance);
}
