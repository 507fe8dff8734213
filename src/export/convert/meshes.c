#include "export/convert/meshes.h"

#include "text/json.h"

#include <cglm/mat3.h>
#include <cglm/mat4.h>
#include <stdio.h>
#include <string.h>

typedef struct mesh_writer {
    const rtk_model_mesh *mesh;
    rtk_glb *glb;
    rtk_buffer *json;
    mat4 for_points;
    mat3 for_normals;
    bool is_mirrored;
    float *room; /* for the largest array of a primitive */
} mesh_writer;

static void store(rtk_dvec3 v, vec3 out) {
    glm_vec3_copy((vec3){(float)v.x, (float)v.y, (float)v.z}, out);
}

/* Normals take the cofactors, which exist even where the matrix is flat. */
static void take_matrix(mesh_writer *self, const rtk_affine *matrix) {
    const rtk_dvec3 *a = matrix->axes;
    double size = rtk_affine_longest_axis(matrix);
    self->is_mirrored = rtk_dvec3_dot(a[0], rtk_dvec3_cross(a[1], a[2])) < 0;
    glm_mat4_identity(self->for_points);
    for (size_t i = 0; i < 3; i++) {
        store(a[i], self->for_points[i]);
        store(rtk_dvec3_scale(rtk_dvec3_cross(a[(i + 1) % 3], a[(i + 2) % 3]),
                              size > 0 ? (self->is_mirrored ? -1 : 1) / (size * size) : 0),
              self->for_normals[i]);
    }
    store(matrix->origin, self->for_points[3]);
}

static void turn_normal(mesh_writer *self, vec3 normal, vec3 out) {
    glm_mat3_mulv(self->for_normals, normal, out);
    float length = glm_vec3_norm(out);
    if (length > 1e-15F && isfinite(length)) {
        glm_vec3_divs(out, length, out);
    } else {
        glm_vec3_copy(GLM_YUP, out);
    }
}

/* `last` is 1 for points and 0 for offsets. */
static bool move_vectors(mesh_writer *self, float *vectors, size_t count, float last) {
    for (size_t i = 0; i < count; i++) {
        float *moved = self->room + 3 * i;
        glm_mat4_mulv3(self->for_points, vectors + 3 * i, last, moved);
        if (!glm_vec3_isvalid(moved)) {
            return rtk_fail(self->glb->context, RTK_ERROR_NOT_FINITE,
                            "mesh '%s': a vertex is beyond glTF's floats; check its scale and the unit",
                            self->mesh->name);
        }
    }
    return true;
}

/* `set` is SIZE_MAX for an attribute that has none. */
static void put_attribute(const mesh_writer *self, const char *name, size_t set, rtk_glb_array array) {
    char numbered[48];
    (void)snprintf(numbered, sizeof numbered, "%s_%lu", name, (unsigned long)set);
    array.use = RTK_GLB_VERTICES;
    rtk_json_integer(self->json, set == SIZE_MAX ? name : numbered,
                     (int64_t)rtk_glb_add_accessor(self->glb, &array));
}

static void put_influences(const mesh_writer *self, const rtk_model_primitive *primitive, size_t set) {
    size_t count = primitive->vertex_count;
    const uint16_t *joints = primitive->joints + 4 * set * count;
    bool is_narrow = self->mesh->joint_count <= UINT8_MAX + 1;
    for (size_t i = 0; is_narrow && i < 4 * count; i++) {
        ((uint8_t *)self->room)[i] = (uint8_t)joints[i];
    }
    put_attribute(self, "JOINTS", set,
                  (rtk_glb_array){is_narrow ? (const void *)self->room : joints, count, 4,
                                  .component = is_narrow ? RTK_GLB_U8 : RTK_GLB_U16});
    put_attribute(
        self, "WEIGHTS", set,
        (rtk_glb_array){primitive->weights + 4 * set * count, count, 4, .component = RTK_GLB_FLOAT});
}

static bool put_attributes(mesh_writer *self, const rtk_model_primitive *primitive) {
    size_t count = primitive->vertex_count;
    if (!move_vectors(self, primitive->positions, count, 1)) {
        return false;
    }
    rtk_json_open(self->json, "attributes", '{');
    put_attribute(self, "POSITION", SIZE_MAX,
                  (rtk_glb_array){self->room, count, 3, RTK_GLB_FLOAT, .has_bounds = true});
    if (primitive->normals) {
        for (size_t i = 0; i < count; i++) {
            turn_normal(self, primitive->normals + 3 * i, self->room + 3 * i);
        }
        put_attribute(self, "NORMAL", SIZE_MAX,
                      (rtk_glb_array){self->room, count, 3, .component = RTK_GLB_FLOAT});
    }
    for (size_t set = 0; set < primitive->uv_sets; set++) {
        put_attribute(
            self, "TEXCOORD", set,
            (rtk_glb_array){primitive->uvs + 2 * set * count, count, 2, .component = RTK_GLB_FLOAT});
    }
    for (size_t set = 0; set < primitive->colour_sets; set++) {
        put_attribute(
            self, "COLOR", set,
            (rtk_glb_array){primitive->colours + 4 * set * count, count, 4, .component = RTK_GLB_FLOAT});
    }
    for (size_t set = 0; set < primitive->influence_sets; set++) {
        put_influences(self, primitive, set);
    }
    rtk_json_close(self->json, '}');
    return true;
}

/* A mirror turns triangles inside out, unless their corners go the other way round. */
static void put_indices(const mesh_writer *self, const rtk_model_primitive *primitive) {
    bool is_narrow = primitive->vertex_count <= UINT16_MAX; /* the largest number is reserved */
    bool turns = self->is_mirrored && primitive->corners == 3;
    uint8_t *out = (uint8_t *)self->room;
    for (size_t i = 0; i < primitive->index_count; i++) {
        uint32_t index = primitive->indices[turns ? i / 3 * 3 + (3 - i % 3) % 3 : i];
        uint16_t narrow = (uint16_t)index;
        size_t size = is_narrow ? sizeof narrow : sizeof index;
        memcpy(out + i * size, is_narrow ? (const void *)&narrow : &index, size);
    }
    const rtk_glb_array array = {
        out, primitive->index_count, 1, is_narrow ? RTK_GLB_U16 : RTK_GLB_U32, RTK_GLB_INDICES, false};
    rtk_json_integer(self->json, "indices", (int64_t)rtk_glb_add_accessor(self->glb, &array));
}

static void turn_normal_offsets(mesh_writer *self, const rtk_model_primitive *primitive,
                                const rtk_model_offsets *offsets) {
    for (size_t i = 0; offsets->normals && i < offsets->count; i++) {
        float *normal = primitive->normals + 3 * (size_t)offsets->vertices[i];
        vec3 shaped;
        vec3 plain;
        glm_vec3_add(normal, offsets->normals + 3 * i, shaped);
        turn_normal(self, shaped, self->room + 3 * i);
        turn_normal(self, normal, plain);
        glm_vec3_sub(self->room + 3 * i, plain, self->room + 3 * i);
    }
}

/* Players expect the same attributes in every target. */
static bool put_targets(mesh_writer *self, const rtk_model_primitive *primitive) {
    bool has_normals = false;
    for (size_t i = 0; i < self->mesh->shapes.count; i++) {
        has_normals |= primitive->offsets[i].normals != NULL;
    }
    rtk_json_open(self->json, "targets", '[');
    for (size_t i = 0; i < self->mesh->shapes.count; i++) {
        const rtk_model_offsets *offsets = &primitive->offsets[i];
        if (!move_vectors(self, offsets->positions, offsets->count, 0)) {
            return false;
        }
        rtk_json_open(self->json, NULL, '{');
        rtk_json_integer(self->json, "POSITION",
                         (int64_t)rtk_glb_add_sparse_vectors(self->glb, primitive->vertex_count,
                                                             offsets->vertices, self->room, offsets->count));
        if (has_normals) {
            turn_normal_offsets(self, primitive, offsets);
            rtk_json_integer(self->json, "NORMAL",
                             (int64_t)rtk_glb_add_sparse_vectors(self->glb, primitive->vertex_count,
                                                                 offsets->vertices, self->room,
                                                                 offsets->normals ? offsets->count : 0));
        }
        rtk_json_close(self->json, '}');
    }
    rtk_json_close(self->json, ']');
    return true;
}

static bool put_primitive(mesh_writer *self, const rtk_model_primitive *primitive) {
    size_t floats = 3 * (size_t)primitive->vertex_count;
    self->room = rtk_allocate_unzeroed(
        self->glb->context, floats > primitive->index_count ? floats : primitive->index_count, sizeof(float));
    rtk_json_open(self->json, NULL, '{');
    bool done = self->room && put_attributes(self, primitive) &&
                (!self->mesh->shapes.count || put_targets(self, primitive));
    if (done) {
        put_indices(self, primitive);
    }
    if (primitive->corners < 3) { /* glTF's modes for points and lines are 0 and 1 */
        rtk_json_integer(self->json, "mode", primitive->corners - 1);
    }
    if (primitive->material != RTK_MODEL_NONE) {
        rtk_json_integer(self->json, "material", primitive->material);
    }
    rtk_json_close(self->json, '}');
    rtk_release(self->glb->context, self->room);
    return done;
}

bool rtk_put_mesh(const rtk_model_mesh *mesh, const rtk_affine *matrix, const rtk_morph *morph,
                  const float *rest, rtk_glb *glb, rtk_buffer *json) {
    mesh_writer self = {.mesh = mesh, .glb = glb, .json = json};
    take_matrix(&self, matrix);
    rtk_json_open(json, NULL, '{');
    rtk_json_string(json, "name", mesh->name);
    rtk_json_open(json, "primitives", '[');
    bool done = true;
    for (size_t i = 0; done && i < mesh->primitives.count; i++) {
        done = put_primitive(&self, &mesh->primitives.items[i]);
    }
    rtk_json_close(json, ']');
    if (morph) {
        rtk_json_floats(json, "weights", rest, mesh->shapes.count);
        rtk_json_open(json, "extras", '{');
        rtk_json_open(json, "targetNames", '[');
        for (size_t i = 0; i < mesh->shapes.count; i++) {
            rtk_json_string(json, NULL, morph->targets[i].name);
        }
        rtk_json_close(json, ']');
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, '}');
    return done;
}
