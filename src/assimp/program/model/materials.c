/* Phong, Lambert and the physical materials of Maya and 3ds Max, as glTF's metal and roughness. */
#include "assimp/program/model/pictures.h"

#include <assimp/material.h>
#include <string.h>

typedef struct rtk_material_origin {
    uint32_t material, uv_sets;
} rtk_material_origin;

typedef struct material_job {
    rtk_model_builder *builder;
    const struct aiMaterial *source;
    uint32_t uv_sets;
    rtk_model_material made;
} material_job;

/* A picture, and how it is laid on. */
typedef struct map {
    rtk_picture *picture;
    rtk_model_texture texture;
} map;

static float share(float value) {
    return fminf(fmaxf(value, 0), 1);
}

/* Assimp's keys expand to these three arguments. `values` stay as they are if the material lacks it. */
static bool read_floats(const material_job *job, const char *key, unsigned type, unsigned index,
                        float *values, unsigned count) {
    return aiGetMaterialFloatArray(job->source, key, type, index, values, &count) == aiReturn_SUCCESS;
}

static uint32_t wrap_of(enum aiTextureMapMode mode) {
    return mode == aiTextureMapMode_Clamp    ? RTK_MODEL_CLAMP
           : mode == aiTextureMapMode_Mirror ? RTK_MODEL_MIRROR
                                             : RTK_MODEL_REPEAT;
}

static void read_uv_transform(const material_job *job, enum aiTextureType type, rtk_model_texture *texture) {
    float values[5] = {0, 0, 1, 1, 0}; /* as in aiUVTransform */
    if (!read_floats(job, AI_MATKEY_UVTRANSFORM(type, 0), values, 5) ||
        !isfinite(values[0] + values[1] + values[2] + values[3]) || values[2] == 0 || values[3] == 0) {
        return;
    }
    texture->offset[0] = values[0];
    texture->offset[1] = 1 - values[3] - values[1]; /* V points down in glTF */
    memcpy(texture->scale, values + 2, sizeof texture->scale);
    if (values[4] != 0) {
        rtk_model_lose(job->builder, RTK_LOSS_TEXTURE_ROTATION, job->made.name);
    }
}

static map read_map(const material_job *job, enum aiTextureType type) {
    map found = {.texture = {.image = RTK_MODEL_NONE, .scale = {1, 1}}};
    struct aiString path;
    unsigned uv_set = 0;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (aiGetMaterialTexture(job->source, type, 0, &path, NULL, &uv_set, NULL, NULL, modes, NULL) !=
            aiReturn_SUCCESS ||
        !path.data[0]) {
        return found;
    }
    if (!job->uv_sets) {
        rtk_model_lose(job->builder, RTK_LOSS_TEXTURE_WITHOUT_UVS, job->made.name);
        return found;
    }
    if (aiGetMaterialTextureCount(job->source, type) > 1) {
        rtk_model_lose(job->builder, RTK_LOSS_TEXTURE_LAYERS, job->made.name);
    }
    found.picture = rtk_picture_find(job->builder, path.data);
    found.texture.uv_set = uv_set < job->uv_sets ? uv_set : 0;
    found.texture.wrap[0] = wrap_of(modes[0]);
    found.texture.wrap[1] = wrap_of(modes[1]);
    read_uv_transform(job, type, &found.texture);
    return found;
}

static map read_either_map(const material_job *job, enum aiTextureType type, enum aiTextureType other_type) {
    map found = read_map(job, type);
    return found.picture ? found : read_map(job, other_type);
}

/* Returns whether the slot has an image. */
static bool fill_slot(material_job *job, rtk_model_slot slot, map chosen) {
    job->made.textures[slot] = chosen.texture;
    job->made.textures[slot].image = rtk_picture_image(job->builder, chosen.picture);
    return job->made.textures[slot].image != RTK_MODEL_NONE;
}

/* In these formats a texture replaces the colour, where in glTF it multiplies it. */
static void read_colour(material_job *job) {
    float *colour = job->made.factors.colour;
    float read[4] = {0.8F, 0.8F, 0.8F, 1};
    (void)(read_floats(job, AI_MATKEY_BASE_COLOR, read, 4) ||
           read_floats(job, AI_MATKEY_COLOR_DIFFUSE, read, 4));
    float opacity = 1;
    (void)read_floats(job, AI_MATKEY_OPACITY, &opacity, 1);
    map base = read_either_map(job, aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE);
    map mask = read_map(job, aiTextureType_OPACITY);
    bool is_textured = base.picture != NULL;
    if (mask.picture) {
        base.texture = base.picture ? base.texture : mask.texture;
        base.picture = rtk_picture_with_opacity(job->builder, base.picture, mask.picture);
    }
    if (mask.picture && base.picture) {
        job->made.alpha = rtk_picture_alpha_mode(job->builder, base.picture);
    }
    is_textured &= fill_slot(job, RTK_SLOT_BASE_COLOUR, base);
    for (size_t i = 0; i < 3; i++) {
        colour[i] = is_textured ? 1 : share(read[i]);
    }
    /* Exporters disagree on which end of the scale is opaque, and nobody means a material to be invisible. */
    colour[3] = opacity > 0 && !mask.picture ? share(opacity) : 1;
    job->made.alpha = colour[3] < 0.999F ? RTK_ALPHA_BLEND : job->made.alpha;
}

static void read_metal_roughness(material_job *job) {
    rtk_model_factors *factors = &job->made.factors;
    float shininess = 0;
    float specular[4] = {0};
    float strength = 1;
    bool is_physical = read_floats(job, AI_MATKEY_METALLIC_FACTOR, &factors->metalness, 1);
    (void)read_floats(job, AI_MATKEY_SHININESS, &shininess, 1);
    (void)read_floats(job, AI_MATKEY_COLOR_SPECULAR, specular, 4);
    (void)read_floats(job, AI_MATKEY_SHININESS_STRENGTH, &strength, 1);
    /* A Blinn-Phong exponent n matches a Beckmann slope of sqrt(2 / (n + 2)), which is glTF's roughness
     * squared. See Walter et al., "Microfacet Models for Refraction through Rough Surfaces". */
    bool shines = shininess > 0 && strength * (specular[0] + specular[1] + specular[2]) > 0;
    factors->roughness = shines ? powf(2 / (shininess + 2), 0.25F) : 1;
    if (is_physical) {
        (void)read_floats(job, AI_MATKEY_ROUGHNESS_FACTOR, &factors->roughness, 1);
    }
    map metal = read_map(job, aiTextureType_METALNESS);
    map rough = read_map(job, aiTextureType_DIFFUSE_ROUGHNESS);
    const map both = {rtk_picture_metal_roughness(job->builder, metal.picture, rough.picture),
                      rough.picture ? rough.texture : metal.texture};
    bool is_textured = fill_slot(job, RTK_SLOT_METAL_ROUGHNESS, both);
    factors->metalness = is_textured && metal.picture ? 1 : share(factors->metalness);
    factors->roughness = is_textured && rough.picture ? 1 : share(factors->roughness);
}

/* Many exporters put a normal map where a bump map belongs. */
static bool has_normal_map_as_bump(const material_job *job) {
    static const char *const marks[] = {"ormal", "ORMAL", "nrm", "NRM", "_n.", "_N."};
    struct aiString path = {0};
    (void)aiGetMaterialString(job->source, AI_MATKEY_TEXTURE_HEIGHT(0), &path);
    const rtk_picture *embedded = path.data[0] == '*' ? rtk_picture_find(job->builder, path.data) : NULL;
    for (size_t i = 0; i < RTK_COUNT_OF(marks); i++) {
        if (strstr(embedded ? embedded->name : rtk_texture_file_name(path.data), marks[i])) {
            return true;
        }
    }
    return false;
}

static void read_other_maps(material_job *job) {
    static const enum aiTextureType lost[] = {aiTextureType_SPECULAR, aiTextureType_SHININESS,
                                              aiTextureType_REFLECTION, aiTextureType_DISPLACEMENT};
    map normal = read_either_map(job, aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA);
    bool loses_map = !normal.picture && aiGetMaterialTextureCount(job->source, aiTextureType_HEIGHT) > 0;
    if (loses_map && has_normal_map_as_bump(job)) {
        normal = read_map(job, aiTextureType_HEIGHT);
        loses_map = false;
    }
    (void)fill_slot(job, RTK_SLOT_NORMAL, normal);
    (void)fill_slot(job, RTK_SLOT_OCCLUSION, read_map(job, aiTextureType_AMBIENT_OCCLUSION));
    float emission[4] = {0};
    (void)read_floats(job, AI_MATKEY_COLOR_EMISSIVE, emission, 4);
    bool glows = fill_slot(job, RTK_SLOT_EMISSION,
                           read_either_map(job, aiTextureType_EMISSIVE, aiTextureType_EMISSION_COLOR));
    for (size_t i = 0; i < 3; i++) {
        job->made.factors.emission[i] = glows ? 1 : share(emission[i]);
    }
    for (size_t i = 0; i < RTK_COUNT_OF(lost); i++) {
        loses_map |= aiGetMaterialTextureCount(job->source, lost[i]) > 0;
    }
    if (loses_map) {
        rtk_model_lose(job->builder, RTK_LOSS_MAP, job->made.name);
    }
}

static bool has_textures(const struct aiMaterial *material) {
    for (unsigned i = 0; i < material->mNumProperties; i++) {
        if (material->mProperties[i]->mSemantic != aiTextureType_NONE) {
            return true;
        }
    }
    return false;
}

/* Of two materials from one source, only these can differ. */
static bool are_alike(const rtk_model_material *a, const rtk_model_material *b) {
    bool is_same = true;
    for (size_t slot = 0; slot < RTK_SLOT_COUNT; slot++) {
        is_same &= a->textures[slot].image == b->textures[slot].image &&
                   a->textures[slot].uv_set == b->textures[slot].uv_set;
    }
    return is_same;
}

bool rtk_model_add_material(rtk_model_builder *builder, const rtk_mesh_part *part, uint32_t uv_sets,
                            int32_t *index) {
    const struct aiScene *scene = builder->nodes.scene;
    rtk_model *model = builder->model;
    *index = RTK_MODEL_NONE;
    if (part->material >= scene->mNumMaterials) {
        return true;
    }
    material_job job = {builder, scene->mMaterials[part->material], uv_sets, {.name = part->material_name}};
    job.uv_sets = has_textures(job.source) ? uv_sets : 0;
    for (size_t i = 0; i < model->materials.count; i++) {
        const rtk_material_origin *origin = &builder->material_origins.items[i];
        if (origin->material == part->material && origin->uv_sets == job.uv_sets) {
            *index = (int32_t)i;
            return true;
        }
    }
    struct aiString name = {0};
    int is_double_sided = 0;
    (void)aiGetMaterialString(job.source, AI_MATKEY_NAME, &name);
    (void)aiGetMaterialIntegerArray(job.source, AI_MATKEY_TWOSIDED, &is_double_sided, NULL);
    job.made.name = job.made.name
                        ? job.made.name
                        : rtk_arena_copy_text(builder->context, builder->arena, name.data, name.length);
    job.made.is_double_sided = is_double_sided != 0;
    if (!job.made.name) {
        return false;
    }
    read_colour(&job);
    read_metal_roughness(&job);
    read_other_maps(&job);
    for (*index = 0; (size_t)*index < model->materials.count; ++*index) { /* the UV sets made no difference */
        if (builder->material_origins.items[*index].material == part->material &&
            are_alike(&model->materials.items[*index], &job.made)) {
            return true;
        }
    }
    return builder->context->error.status == RTK_OK &&
           RTK_PUSH(builder->context, builder->arena, &model->materials, job.made) &&
           RTK_PUSH(builder->context, builder->arena, &builder->material_origins,
                    (rtk_material_origin){part->material, job.uv_sets});
}
