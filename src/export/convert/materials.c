#include "export/convert/meshes.h"

#include "formats/images.h"
#include "text/json.h"

#include <string.h>

#define TRANSFORM_EXTENSION "KHR_texture_transform"

typedef struct material_writer {
    rtk_glb *glb;
    rtk_buffer *json;
    RTK_LIST(rtk_model_texture) textures; /* each with the sampler of its own index */
    bool uses_transform;
} material_writer;

static size_t texture_index(material_writer *self, const rtk_model_texture *texture) {
    size_t index = 0;
    while (index < self->textures.count &&
           (self->textures.items[index].image != texture->image ||
            memcmp(self->textures.items[index].wrap, texture->wrap, sizeof texture->wrap) != 0)) {
        index++;
    }
    (void)(index < self->textures.count ||
           RTK_PUSH(self->glb->context, &self->glb->arena, &self->textures, *texture));
    return index;
}

static void put_slot(material_writer *self, const char *key, const rtk_model_texture *texture) {
    rtk_buffer *json = self->json;
    if (texture->image == RTK_MODEL_NONE) {
        return;
    }
    rtk_json_open(json, key, '{');
    rtk_json_integer(json, "index", (int64_t)texture_index(self, texture));
    if (texture->uv_set) {
        rtk_json_integer(json, "texCoord", texture->uv_set);
    }
    if (texture->offset[0] != 0 || texture->offset[1] != 0 || texture->scale[0] != 1 ||
        texture->scale[1] != 1) {
        self->uses_transform = true;
        rtk_json_open(json, "extensions", '{');
        rtk_json_open(json, TRANSFORM_EXTENSION, '{');
        rtk_json_floats(json, "offset", texture->offset, 2);
        rtk_json_floats(json, "scale", texture->scale, 2);
        rtk_json_close(json, '}');
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, '}');
}

static void put_material(material_writer *self, const rtk_model_material *material) {
    static const char *const alpha_modes[RTK_ALPHA_COUNT] = {"OPAQUE", "MASK", "BLEND"};
    rtk_buffer *json = self->json;
    rtk_json_open(json, NULL, '{');
    rtk_json_string(json, "name", material->name);
    rtk_json_open(json, "pbrMetallicRoughness", '{');
    rtk_json_floats(json, "baseColorFactor", material->factors.colour, 4);
    rtk_json_number(json, "metallicFactor", material->factors.metalness);
    rtk_json_number(json, "roughnessFactor", material->factors.roughness);
    put_slot(self, "baseColorTexture", &material->textures[RTK_SLOT_BASE_COLOUR]);
    put_slot(self, "metallicRoughnessTexture", &material->textures[RTK_SLOT_METAL_ROUGHNESS]);
    rtk_json_close(json, '}');
    put_slot(self, "normalTexture", &material->textures[RTK_SLOT_NORMAL]);
    put_slot(self, "occlusionTexture", &material->textures[RTK_SLOT_OCCLUSION]);
    put_slot(self, "emissiveTexture", &material->textures[RTK_SLOT_EMISSION]);
    rtk_json_floats(json, "emissiveFactor", material->factors.emission, 3);
    rtk_json_string(json, "alphaMode", alpha_modes[material->alpha]);
    rtk_json_bool(json, "doubleSided", material->is_double_sided);
    rtk_json_close(json, '}');
}

static void put_textures(const material_writer *self) {
    static const int wrap_modes[RTK_MODEL_WRAP_COUNT] = {10497, 33071, 33648}; /* as in OpenGL */
    rtk_buffer *json = self->json;
    rtk_json_open(json, "textures", '[');
    for (size_t i = 0; i < self->textures.count; i++) {
        rtk_json_open(json, NULL, '{');
        rtk_json_integer(json, "source", self->textures.items[i].image);
        rtk_json_integer(json, "sampler", (int64_t)i);
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, ']');
    rtk_json_open(json, "samplers", '[');
    for (size_t i = 0; i < self->textures.count; i++) {
        rtk_json_open(json, NULL, '{');
        rtk_json_integer(json, "wrapS", wrap_modes[self->textures.items[i].wrap[0]]);
        rtk_json_integer(json, "wrapT", wrap_modes[self->textures.items[i].wrap[1]]);
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, ']');
}

static void put_images(const rtk_model *model, rtk_glb *glb, rtk_buffer *json) {
    rtk_json_open(json, "images", '[');
    for (size_t i = 0; i < model->images.count; i++) {
        const rtk_model_image *image = &model->images.items[i];
        rtk_json_open(json, NULL, '{');
        rtk_json_string(json, "name", image->name);
        rtk_json_string(json, "mimeType", rtk_image_media_type(image->data, image->size, false));
        rtk_json_integer(json, "bufferView",
                         (int64_t)rtk_glb_add_view(glb, image->data, image->size, RTK_GLB_OTHER));
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, ']');
}

void rtk_put_materials(const rtk_model *model, rtk_glb *glb, rtk_buffer *json) {
    material_writer self = {.glb = glb, .json = json};
    if (!model->materials.count) {
        return;
    }
    rtk_json_open(json, "materials", '[');
    for (size_t i = 0; i < model->materials.count; i++) {
        put_material(&self, &model->materials.items[i]);
    }
    rtk_json_close(json, ']');
    if (self.textures.count) {
        put_textures(&self);
        put_images(model, glb, json);
    }
    if (self.uses_transform) {
        rtk_json_open(json, "extensionsUsed", '[');
        rtk_json_string(json, NULL, TRANSFORM_EXTENSION);
        rtk_json_close(json, ']');
    }
}
