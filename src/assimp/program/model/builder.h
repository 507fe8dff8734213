/* From Assimp's scene to a model. Each format says which meshes its nodes show, and with which joints, shapes
 * and materials; the rest is common to all. */
#ifndef RTK_ASSIMP_PROGRAM_MODEL_BUILDER_H
#define RTK_ASSIMP_PROGRAM_MODEL_BUILDER_H

#include "assimp/model.h"
#include "assimp/program/describe.h"

/* The kinds of warning. Each is given once, with a count and a first name. */
typedef enum rtk_loss {
    RTK_LOSS_MISSING_TEXTURE,
    RTK_LOSS_NOT_AN_IMAGE,
    RTK_LOSS_UNREADABLE_IMAGE,
    RTK_LOSS_MAP,
    RTK_LOSS_TEXTURE_LAYERS,
    RTK_LOSS_TEXTURE_ROTATION,
    RTK_LOSS_TEXTURE_WITHOUT_UVS,
    RTK_LOSS_INSTANCE_MATERIAL,
    RTK_LOSS_MESH,
    RTK_LOSS_SURFACE,
    RTK_LOSS_SHAPE,
    RTK_LOSS_JOINT,
    RTK_LOSS_BIND_POSE,
    RTK_LOSS_NEGATIVE_WEIGHT,
    RTK_LOSS_SKIN_KIND,
    RTK_LOSS_DEFORMER,
    RTK_LOSS_HIDDEN,
    RTK_LOSS_CURVE, /* from here on they are notes */
    RTK_LOSS_CAMERA,
    RTK_LOSS_COUNT
} rtk_loss;

typedef struct rtk_model_builder {
    rtk_context *context;
    rtk_arena *arena; /* the model's */
    rtk_files *files;
    rtk_model *model;
    rtk_conversion nodes;
    const uint8_t *archive; /* a .zae, in which textures are looked for first; NULL: none */
    size_t archive_size;
    RTK_LIST(struct rtk_mesh_origin) mesh_origins;         /* one a mesh of the model */
    RTK_LIST(struct rtk_material_origin) material_origins; /* one a material */
    RTK_LIST(struct rtk_picture *) pictures;
    RTK_LIST(const char *) losses[RTK_LOSS_COUNT];
} rtk_model_builder;

/* Fills the model for the request of `files`. */
bool rtk_model_build(rtk_files *files, rtk_model *model);

/* Records that `name` suffers the loss. A failure stays in the context. */
void rtk_model_lose(rtk_model_builder *builder, rtk_loss loss, const char *name);
void rtk_model_warn_of_losses(const rtk_model_builder *builder);

/* The vertices of a part in one shape. Either may be NULL, if it does not change. */
typedef struct rtk_shaped_part {
    const struct aiVector3D *positions, *normals;
} rtk_shaped_part;

/* Assimp splits a mesh into parts, by material. */
typedef struct rtk_mesh_part {
    const struct aiMesh *mesh;
    uint32_t material; /* Assimp's index */
    const char *material_name;
    RTK_LIST(rtk_shaped_part) shapes; /* one a shape of the use */
    const uint32_t *shape_places;     /* each vertex's index in those; NULL: its own */
} rtk_mesh_part;

/* One mesh on one node. */
typedef struct rtk_mesh_use {
    const char *name;
    rtk_model_anchor holder;
    const void *origin; /* of its shapes: the same for uses whose shapes are the same */
    RTK_LIST(rtk_mesh_part) parts;
    RTK_LIST(rtk_model_shape) shapes;
    bool has_relative_shapes; /* they hold offsets, not positions */
    void *user;
    /* False if the bone is no node. */
    bool (*find_joint)(void *user, const struct aiBone *bone, rtk_model_anchor *joint);
} rtk_mesh_use;

/* Adds a part with Assimp's own choice of material. */
rtk_mesh_part *rtk_mesh_use_add_part(rtk_model_builder *builder, rtk_mesh_use *use,
                                     const struct aiMesh *mesh);
/* Adds a shape that changes no part yet. The parts come first. */
bool rtk_mesh_use_add_shape(rtk_model_builder *builder, rtk_mesh_use *use, rtk_model_shape shape);
/* Adds the instance, and its mesh unless an earlier use had the same. */
bool rtk_model_add_use(rtk_model_builder *builder, const rtk_mesh_use *use);

/* The number in a label "#NUMBER;" that a stripped copy gave Assimp for a name; SIZE_MAX if there is none. */
size_t rtk_label_number(const char *name);

/* Both give Assimp a copy of their own making. */
bool rtk_model_from_fbx(rtk_model_builder *builder);
bool rtk_model_from_collada(rtk_model_builder *builder);

/* Sets `*index` to the model's material for a part, or to RTK_MODEL_NONE. */
bool rtk_model_add_material(rtk_model_builder *builder, const rtk_mesh_part *part, uint32_t uv_sets,
                            int32_t *index);

#endif
