/* What the loader program reports of a file's meshes: indexed vertices, skins, shapes, materials and images,
 * in glTF's terms but in the source's axes and unit. Both sides build one in memory. */
#ifndef RTK_ASSIMP_MODEL_H
#define RTK_ASSIMP_MODEL_H

#include "assimp/protocol.h"

enum {
    RTK_MODEL_NONE = -1,
    RTK_MODEL_MOST_SETS = 8,      /* of texture coordinates, and of colours */
    RTK_MODEL_MOST_JOINTS = 65535 /* of one skin */
};

/* How one shape moves a primitive's vertices. Those that it leaves alone are not listed. */
typedef struct rtk_model_offsets {
    uint32_t count;
    uint32_t *vertices; /* rising */
    float *positions;   /* 3 a listed vertex */
    float *normals;     /* the same; NULL if the shape turns none */
} rtk_model_offsets;

/* Faces of one kind with one material. Arrays of sets hold one whole set after another. */
typedef struct rtk_model_primitive {
    uint32_t corners; /* of a face: 1, 2 or 3 */
    int32_t material; /* or RTK_MODEL_NONE */
    uint32_t vertex_count, index_count;
    uint32_t uv_sets, colour_sets, influence_sets;
    uint32_t *indices;
    float *positions, *normals; /* 3 a vertex; the normals may be NULL */
    float *uvs;                 /* 2 a vertex, with V pointing down */
    float *colours;             /* 4 a vertex, from 0 to 1 */
    uint16_t *joints;           /* 4 a vertex, the heaviest first */
    float *weights;             /* the same; a vertex's add up to 1 */
    rtk_model_offsets *offsets; /* one a shape of the mesh */
} rtk_model_primitive;

typedef struct rtk_model_shape {
    const char *name;
    const char *channel_name; /* of the weight that drives it */
    uint32_t channel;         /* that weight's place among the mesh's */
    float full_weight;        /* at which the shape is whole: below 1 for an in-between */
} rtk_model_shape;

typedef struct rtk_model_mesh {
    const char *name;
    uint32_t joint_count; /* 0: it has no skin */
    RTK_LIST(rtk_model_shape) shapes;
    RTK_LIST(rtk_model_primitive) primitives; /* at least one */
} rtk_model_mesh;

/* Vertices that move with a node. */
typedef struct rtk_model_anchor {
    int32_t node;         /* a described node, or RTK_MODEL_NONE for the world */
    rtk_affine from_mesh; /* into the node's space: a bind matrix, or a geometric transform */
} rtk_model_anchor;

static inline bool rtk_model_anchor_is_finite(const rtk_model_anchor *anchor) {
    const rtk_affine *m = &anchor->from_mesh;
    return isfinite(rtk_dvec3_length(m->axes[0]) + rtk_dvec3_length(m->axes[1]) +
                    rtk_dvec3_length(m->axes[2]) + rtk_dvec3_length(m->origin));
}

typedef struct rtk_model_instance {
    uint32_t mesh;
    rtk_model_anchor holder;
    rtk_model_anchor *joints; /* as many as the mesh says */
} rtk_model_instance;

typedef enum rtk_model_slot {
    RTK_SLOT_BASE_COLOUR,
    RTK_SLOT_METAL_ROUGHNESS,
    RTK_SLOT_NORMAL,
    RTK_SLOT_OCCLUSION,
    RTK_SLOT_EMISSION,
    RTK_SLOT_COUNT
} rtk_model_slot;

typedef enum rtk_model_wrap {
    RTK_MODEL_REPEAT,
    RTK_MODEL_CLAMP,
    RTK_MODEL_MIRROR,
    RTK_MODEL_WRAP_COUNT
} rtk_model_wrap;

typedef struct rtk_model_texture {
    int32_t image; /* or RTK_MODEL_NONE */
    uint32_t uv_set;
    uint32_t wrap[2]; /* rtk_model_wrap */
    float offset[2], scale[2];
} rtk_model_texture;

typedef enum rtk_model_alpha {
    RTK_ALPHA_OPAQUE,
    RTK_ALPHA_MASK,
    RTK_ALPHA_BLEND,
    RTK_ALPHA_COUNT
} rtk_model_alpha;

/* Each from 0 to 1. */
typedef struct rtk_model_factors {
    float colour[4], emission[3], metalness, roughness;
} rtk_model_factors;

typedef struct rtk_model_material {
    const char *name;
    rtk_model_factors factors;
    rtk_model_alpha alpha;
    bool is_double_sided;
    rtk_model_texture textures[RTK_SLOT_COUNT];
} rtk_model_material;

/* A whole PNG or JPEG file. */
typedef struct rtk_model_image {
    const char *name;
    const uint8_t *data;
    size_t size;
} rtk_model_image;

/* Starts zeroed but for the description's arena, which holds all of it. */
typedef struct rtk_model {
    rtk_description description; /* nodes, dependencies and remarks; no keys */
    RTK_LIST(rtk_model_image) images;
    RTK_LIST(rtk_model_material) materials;
    RTK_LIST(rtk_model_mesh) meshes;
    RTK_LIST(rtk_model_instance) instances;
} rtk_model;

void rtk_model_encode(const rtk_model *model, rtk_byte_sink *sink, void *user);

/* Checks every count, index and number against what this header promises. */
bool rtk_model_decode(rtk_context *context, const uint8_t *data, size_t size, rtk_model *model);

#endif
