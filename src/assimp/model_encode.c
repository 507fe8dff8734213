#include "assimp/model.h"
#include "assimp/wire.h"

typedef const rtk_wire_writer writer;

static void put_floats(writer *out, const float *values, size_t count) {
    rtk_wire_put(out, values, count * sizeof *values);
}

static void put_optional_floats(writer *out, const float *values, size_t count) {
    rtk_wire_put_number(out, values != NULL);
    put_floats(out, values, values ? count : 0);
}

static void put_index_or_none(writer *out, int32_t index) {
    rtk_wire_put_number(out, (uint64_t)index + 1);
}

static void put_material(writer *out, const rtk_model_material *material) {
    rtk_wire_put_text(out, material->name);
    rtk_wire_put(out, &material->factors, sizeof material->factors);
    rtk_wire_put_number(out, material->alpha);
    rtk_wire_put_number(out, material->is_double_sided);
    rtk_wire_put(out, material->textures, sizeof material->textures);
}

static void put_offsets(writer *out, const rtk_model_offsets *offsets) {
    size_t count = offsets->count;
    rtk_wire_put_number(out, count);
    rtk_wire_put(out, offsets->vertices, count * sizeof *offsets->vertices);
    put_floats(out, offsets->positions, 3 * count);
    put_optional_floats(out, offsets->normals, 3 * count);
}

static void put_primitive(writer *out, const rtk_model_mesh *mesh, const rtk_model_primitive *primitive) {
    const uint32_t counts[] = {primitive->corners, primitive->vertex_count, primitive->index_count,
                               primitive->uv_sets, primitive->colour_sets,  primitive->influence_sets};
    for (size_t i = 0; i < RTK_COUNT_OF(counts); i++) {
        rtk_wire_put_number(out, counts[i]);
    }
    put_index_or_none(out, primitive->material);
    size_t vertices = primitive->vertex_count;
    size_t influences = 4 * vertices * primitive->influence_sets;
    rtk_wire_put(out, primitive->indices, primitive->index_count * sizeof *primitive->indices);
    put_floats(out, primitive->positions, 3 * vertices);
    put_optional_floats(out, primitive->normals, 3 * vertices);
    put_floats(out, primitive->uvs, 2 * vertices * primitive->uv_sets);
    put_floats(out, primitive->colours, 4 * vertices * primitive->colour_sets);
    rtk_wire_put(out, primitive->joints, influences * sizeof *primitive->joints);
    put_floats(out, primitive->weights, influences);
    for (size_t i = 0; i < mesh->shapes.count; i++) {
        put_offsets(out, &primitive->offsets[i]);
    }
}

static void put_mesh(writer *out, const rtk_model_mesh *mesh) {
    rtk_wire_put_text(out, mesh->name);
    rtk_wire_put_number(out, mesh->joint_count);
    rtk_wire_put_number(out, mesh->shapes.count);
    for (size_t i = 0; i < mesh->shapes.count; i++) {
        const rtk_model_shape *shape = &mesh->shapes.items[i];
        rtk_wire_put_text(out, shape->name);
        rtk_wire_put_text(out, shape->channel_name);
        rtk_wire_put_number(out, shape->channel);
        put_floats(out, &shape->full_weight, 1);
    }
    rtk_wire_put_number(out, mesh->primitives.count);
    for (size_t i = 0; i < mesh->primitives.count; i++) {
        put_primitive(out, mesh, &mesh->primitives.items[i]);
    }
}

static void put_anchor(writer *out, const rtk_model_anchor *anchor) {
    put_index_or_none(out, anchor->node);
    rtk_wire_put(out, &anchor->from_mesh, sizeof anchor->from_mesh);
}

void rtk_model_encode(const rtk_model *model, rtk_byte_sink *sink, void *user) {
    writer *out = &(writer){sink, user};
    uint64_t description_size = 0;
    rtk_description_encode(&model->description, rtk_wire_count_bytes, &description_size);
    rtk_wire_put_number(out, description_size);
    rtk_description_encode(&model->description, sink, user);
    rtk_wire_put_number(out, model->images.count);
    for (size_t i = 0; i < model->images.count; i++) {
        const rtk_model_image *image = &model->images.items[i];
        rtk_wire_put_text(out, image->name);
        rtk_wire_put_number(out, image->size);
        rtk_wire_put(out, image->data, image->size);
    }
    rtk_wire_put_number(out, model->materials.count);
    for (size_t i = 0; i < model->materials.count; i++) {
        put_material(out, &model->materials.items[i]);
    }
    rtk_wire_put_number(out, model->meshes.count);
    for (size_t i = 0; i < model->meshes.count; i++) {
        put_mesh(out, &model->meshes.items[i]);
    }
    rtk_wire_put_number(out, model->instances.count);
    for (size_t i = 0; i < model->instances.count; i++) {
        const rtk_model_instance *instance = &model->instances.items[i];
        rtk_wire_put_number(out, instance->mesh);
        put_anchor(out, &instance->holder);
        for (size_t k = 0; k < model->meshes.items[instance->mesh].joint_count; k++) {
            put_anchor(out, &instance->joints[k]);
        }
    }
}
