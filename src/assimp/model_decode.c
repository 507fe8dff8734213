#include "assimp/model.h"
#include "assimp/wire.h"
#include "formats/images.h"

#include <float.h>
#include <string.h>

typedef rtk_wire_reader reader;

static const double WEIGHT_SUM_SLACK = 1e-4;

static uint32_t take_u32(reader *in, uint64_t most) {
    return (uint32_t)rtk_wire_take_below(in, most + 1);
}

static int32_t take_index_or_none(reader *in, size_t count) {
    return (int32_t)take_u32(in, count) - 1;
}

static void require_between(reader *in, const float *values, uint64_t count, float least, float most) {
    bool holds = true;
    for (size_t i = 0; in->ok && i < count; i++) {
        holds &= values[i] >= least && values[i] <= most;
    }
    rtk_wire_require(in, holds);
}

static float *take_floats(reader *in, uint64_t count, float least, float most) {
    float *values = rtk_wire_take_array(in, count, sizeof *values);
    require_between(in, values, count, least, most);
    return values;
}

static float *take_finite(reader *in, uint64_t count) {
    return take_floats(in, count, -FLT_MAX, FLT_MAX);
}

static float *take_optional_finite(reader *in, uint64_t count) {
    return take_u32(in, 1) ? take_finite(in, count) : NULL;
}

/* Room for elements of which each takes at least `least_size` bytes of the answer. */
static void *allocate_for(reader *in, size_t count, size_t size, size_t least_size) {
    if (!rtk_wire_require(in, count <= in->left / least_size)) {
        return NULL;
    }
    void *array = rtk_arena_allocate(in->context, in->arena, count, size);
    in->ok = array != NULL;
    return array;
}

static void take_image(reader *in, rtk_model *model) {
    rtk_model_image image = {.name = rtk_wire_take_text(in)};
    image.size = rtk_wire_take_count(in);
    image.data = rtk_wire_take_array(in, image.size, 1);
    rtk_wire_require(in, in->ok && rtk_image_media_type(image.data, image.size, false));
    RTK_WIRE_KEEP(in, &model->images, image);
}

static void take_material(reader *in, rtk_model *model) {
    rtk_model_material material = {.name = rtk_wire_take_text(in)};
    float factors[sizeof material.factors / sizeof(float)] = {0};
    rtk_wire_take(in, factors, sizeof factors);
    require_between(in, factors, RTK_COUNT_OF(factors), 0, 1);
    memcpy(&material.factors, factors, sizeof factors);
    material.alpha = (rtk_model_alpha)rtk_wire_take_below(in, RTK_ALPHA_COUNT);
    material.is_double_sided = take_u32(in, 1);
    rtk_wire_take(in, material.textures, sizeof material.textures);
    for (size_t slot = 0; slot < RTK_SLOT_COUNT; slot++) {
        const rtk_model_texture *texture = &material.textures[slot];
        rtk_wire_require(
            in, texture->image >= RTK_MODEL_NONE && texture->image < (int64_t)model->images.count &&
                    texture->wrap[0] < RTK_MODEL_WRAP_COUNT && texture->wrap[1] < RTK_MODEL_WRAP_COUNT);
        require_between(in, texture->offset, 2, -FLT_MAX, FLT_MAX);
        require_between(in, texture->scale, 2, -FLT_MAX, FLT_MAX);
    }
    RTK_WIRE_KEEP(in, &model->materials, material);
}

static rtk_model_offsets take_offsets(reader *in, const rtk_model_primitive *primitive) {
    rtk_model_offsets offsets = {.count = take_u32(in, primitive->vertex_count)};
    offsets.vertices = rtk_wire_take_array(in, offsets.count, sizeof *offsets.vertices);
    for (size_t i = 0; in->ok && i < offsets.count; i++) {
        rtk_wire_require(in, offsets.vertices[i] < primitive->vertex_count &&
                                 (i == 0 || offsets.vertices[i - 1] < offsets.vertices[i]));
    }
    offsets.positions = take_finite(in, 3 * (uint64_t)offsets.count);
    offsets.normals = take_optional_finite(in, 3 * (uint64_t)offsets.count);
    rtk_wire_require(in, !offsets.normals || primitive->normals);
    return offsets;
}

static void take_influences(reader *in, const rtk_model_mesh *mesh, rtk_model_primitive *primitive) {
    uint64_t set_size = 4 * (uint64_t)primitive->vertex_count;
    uint64_t count = set_size * primitive->influence_sets;
    primitive->joints = rtk_wire_take_array(in, count, sizeof *primitive->joints);
    primitive->weights = take_floats(in, count, 0, 1);
    for (size_t vertex = 0; in->ok && count && vertex < primitive->vertex_count; vertex++) {
        double sum = 0;
        for (size_t i = 0; i < 4 * (size_t)primitive->influence_sets; i++) {
            size_t at = (size_t)(i / 4 * set_size) + 4 * vertex + i % 4;
            rtk_wire_require(in, primitive->joints[at] < mesh->joint_count);
            sum += primitive->weights[at];
        }
        rtk_wire_require(in, fabs(sum - 1) < WEIGHT_SUM_SLACK);
    }
}

static void take_counts(reader *in, const rtk_model *model, const rtk_model_mesh *mesh,
                        rtk_model_primitive *primitive) {
    primitive->corners = take_u32(in, 3);
    primitive->vertex_count = take_u32(in, UINT32_MAX - 1);
    primitive->index_count = take_u32(in, UINT32_MAX);
    primitive->uv_sets = take_u32(in, RTK_MODEL_MOST_SETS);
    primitive->colour_sets = take_u32(in, RTK_MODEL_MOST_SETS);
    primitive->influence_sets = take_u32(in, (mesh->joint_count + 3) / 4);
    primitive->material = take_index_or_none(in, model->materials.count);
    rtk_wire_require(in, primitive->corners && primitive->index_count &&
                             primitive->index_count % primitive->corners == 0 &&
                             !primitive->influence_sets == !mesh->joint_count);
    for (size_t slot = 0; in->ok && primitive->material != RTK_MODEL_NONE && slot < RTK_SLOT_COUNT; slot++) {
        const rtk_model_texture *texture = &model->materials.items[primitive->material].textures[slot];
        rtk_wire_require(in, texture->image == RTK_MODEL_NONE || texture->uv_set < primitive->uv_sets);
    }
}

static void take_primitive(reader *in, const rtk_model *model, rtk_model_mesh *mesh) {
    rtk_model_primitive primitive = {0};
    take_counts(in, model, mesh, &primitive);
    uint64_t vertices = primitive.vertex_count;
    primitive.indices = rtk_wire_take_array(in, primitive.index_count, sizeof *primitive.indices);
    for (size_t i = 0; in->ok && i < primitive.index_count; i++) {
        rtk_wire_require(in, primitive.indices[i] < vertices);
    }
    primitive.positions = take_finite(in, 3 * vertices);
    primitive.normals = take_optional_finite(in, 3 * vertices);
    primitive.uvs = take_finite(in, 2 * vertices * primitive.uv_sets);
    primitive.colours = take_floats(in, 4 * vertices * primitive.colour_sets, 0, 1);
    take_influences(in, mesh, &primitive);
    primitive.offsets = allocate_for(in, mesh->shapes.count, sizeof *primitive.offsets, 2 * sizeof(uint64_t));
    for (size_t i = 0; in->ok && i < mesh->shapes.count; i++) {
        primitive.offsets[i] = take_offsets(in, &primitive);
    }
    RTK_WIRE_KEEP(in, &mesh->primitives, primitive);
}

static void take_mesh(reader *in, rtk_model *model) {
    rtk_model_mesh mesh = {.name = rtk_wire_take_text(in)};
    mesh.joint_count = take_u32(in, RTK_MODEL_MOST_JOINTS);
    for (size_t left = rtk_wire_take_count(in); left && in->ok; left--) {
        rtk_model_shape shape = {.name = rtk_wire_take_text(in)};
        shape.channel_name = rtk_wire_take_text(in);
        shape.channel = take_u32(in, UINT32_MAX);
        rtk_wire_take(in, &shape.full_weight, sizeof shape.full_weight);
        require_between(in, &shape.full_weight, 1, -FLT_MAX, FLT_MAX);
        RTK_WIRE_KEEP(in, &mesh.shapes, shape);
    }
    for (size_t left = rtk_wire_take_count(in); left && in->ok; left--) {
        take_primitive(in, model, &mesh);
    }
    rtk_wire_require(in, mesh.primitives.count > 0);
    RTK_WIRE_KEEP(in, &model->meshes, mesh);
}

static rtk_model_anchor take_anchor(reader *in, const rtk_model *model) {
    rtk_model_anchor anchor = {.node = take_index_or_none(in, model->description.nodes.count)};
    rtk_wire_take(in, &anchor.from_mesh, sizeof anchor.from_mesh);
    rtk_wire_require(in, rtk_model_anchor_is_finite(&anchor));
    return anchor;
}

static void take_instance(reader *in, rtk_model *model) {
    rtk_model_instance instance = {.mesh = (uint32_t)rtk_wire_take_below(in, model->meshes.count)};
    instance.holder = take_anchor(in, model);
    size_t joint_count = in->ok ? model->meshes.items[instance.mesh].joint_count : 0;
    instance.joints = allocate_for(in, joint_count, sizeof *instance.joints, sizeof(rtk_affine));
    for (size_t i = 0; in->ok && i < joint_count; i++) {
        instance.joints[i] = take_anchor(in, model);
    }
    RTK_WIRE_KEEP(in, &model->instances, instance);
}

static void take_list(reader *in, rtk_model *model, void (*take_item)(reader *, rtk_model *)) {
    for (size_t left = rtk_wire_take_count(in); left && in->ok; left--) {
        take_item(in, model);
    }
}

bool rtk_model_decode(rtk_context *context, const uint8_t *data, size_t size, rtk_model *model) {
    reader *in = &(reader){context, model->description.arena, data, size, true};
    size_t description_size = rtk_wire_take_count(in);
    if (!rtk_wire_require(in, description_size <= in->left) ||
        !rtk_description_decode(context, in->at, description_size, &model->description) ||
        !rtk_within_limit(context, RTK_LIMIT_NODES, (double)model->description.nodes.count,
                          "the node tree")) {
        return false;
    }
    in->at += description_size;
    in->left -= description_size;
    take_list(in, model, take_image);
    take_list(in, model, take_material);
    take_list(in, model, take_mesh);
    take_list(in, model, take_instance);
    return rtk_wire_require(in, in->left == 0);
}
