#include "assimp/program/model/primitives.h"

#include <cglm/vec3.h>
#include <string.h>

/* Shapes that differ from the mesh by less are taken to leave a normal alone. */
static const float LEAST_NORMAL_OFFSET = 1e-4F;

typedef struct welder {
    rtk_model_builder *builder;
    const rtk_mesh_use *use;
    const rtk_mesh_part *part;
    const struct aiMesh *mesh;
    const rtk_influences *influences;
    rtk_arena scratch;
    rtk_model_primitive made;
    uint32_t *origins; /* for each vertex made, the first of Assimp's that it stands for */
} welder;

static uint64_t mix(uint64_t hash, const void *words, size_t size) {
    for (size_t at = 0; at < size; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const uint8_t *)words + at, sizeof word);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return hash;
}

static void mix_column(const welder *self, uint64_t *prints, const void *column, size_t size) {
    for (size_t vertex = 0; column && vertex < self->mesh->mNumVertices; vertex++) {
        prints[vertex] = mix(prints[vertex], (const uint8_t *)column + vertex * size, size);
    }
}

/* 64 bits that stand for all that a vertex has. */
static uint64_t *take_fingerprints(welder *self) {
    const struct aiMesh *mesh = self->mesh;
    uint64_t *prints =
        rtk_arena_allocate(self->builder->context, &self->scratch, mesh->mNumVertices, sizeof *prints);
    if (!prints) {
        return NULL;
    }
    mix_column(self, prints, mesh->mVertices, sizeof *mesh->mVertices);
    mix_column(self, prints, mesh->mNormals, sizeof *mesh->mNormals);
    for (size_t set = 0; set < RTK_MODEL_MOST_SETS; set++) {
        mix_column(self, prints, mesh->mTextureCoords[set], sizeof(struct aiVector3D));
        mix_column(self, prints, mesh->mColors[set], sizeof(struct aiColor4D));
    }
    mix_column(self, prints, self->part->shape_places, sizeof(uint32_t));
    for (size_t i = 0; !self->part->shape_places && i < self->use->shapes.count; i++) {
        mix_column(self, prints, self->part->shapes.items[i].positions, sizeof(struct aiVector3D));
        mix_column(self, prints, self->part->shapes.items[i].normals, sizeof(struct aiVector3D));
    }
    const rtk_influences *all = self->influences;
    for (size_t vertex = 0; all && vertex < mesh->mNumVertices; vertex++) {
        prints[vertex] =
            mix(prints[vertex], all->items + all->starts[vertex], all->counts[vertex] * sizeof *all->items);
    }
    return prints;
}

static void load(const struct aiVector3D *vector, vec3 out) {
    glm_vec3_copy((vec3){vector->x, vector->y, vector->z}, out);
}

static bool are_alike(const welder *self, const uint64_t *prints, uint32_t a, uint32_t b) {
    vec3 first;
    vec3 second;
    load(&self->mesh->mVertices[a], first);
    load(&self->mesh->mVertices[b], second);
    return prints[a] == prints[b] && glm_vec3_eqv(first, second);
}

static bool fail_mesh(const welder *self, rtk_status status, const char *cause) {
    return rtk_fail(self->builder->context, status, "mesh '%.200s': %s; mend the mesh, and export it again",
                    self->use->name, cause);
}

/* Fills the indices and `origins`, through a hash table of vertices made, each plus 1. */
static bool weld(welder *self, const uint64_t *prints) {
    rtk_context *context = self->builder->context;
    rtk_model_primitive *made = &self->made;
    const struct aiMesh *mesh = self->mesh;
    size_t mask = 1;
    while (mask < 2 * (size_t)mesh->mNumVertices) {
        mask = 2 * mask + 1;
    }
    uint32_t *table = rtk_arena_allocate(context, &self->scratch, mask + 1, sizeof *table);
    self->origins = rtk_arena_allocate(context, &self->scratch, mesh->mNumVertices, sizeof *self->origins);
    made->indices =
        rtk_arena_allocate(context, self->builder->arena, made->index_count, sizeof *made->indices);
    if (!table || !self->origins || !made->indices) {
        return false;
    }
    uint32_t *index = made->indices;
    for (const struct aiFace *face = mesh->mFaces; face < mesh->mFaces + mesh->mNumFaces; face++) {
        for (unsigned corner = 0; face->mNumIndices == made->corners && corner < made->corners; corner++) {
            uint32_t vertex = face->mIndices[corner];
            if (vertex >= mesh->mNumVertices) {
                return fail_mesh(self, RTK_ERROR_MALFORMED, "a face names a vertex that does not exist");
            }
            const struct aiVector3D *position = &mesh->mVertices[vertex];
            if (!isfinite(position->x + position->y + position->z)) {
                return fail_mesh(self, RTK_ERROR_NOT_FINITE, "a vertex is NaN or infinite");
            }
            size_t slot = (size_t)prints[vertex] & mask;
            while (table[slot] && !are_alike(self, prints, self->origins[table[slot] - 1], vertex)) {
                slot = (slot + 1) & mask;
            }
            if (!table[slot]) {
                self->origins[made->vertex_count] = vertex;
                table[slot] = ++made->vertex_count;
            }
            *index++ = table[slot] - 1;
        }
    }
    return true;
}

static void *allocate(const welder *self, size_t per_vertex, size_t size) {
    return rtk_arena_allocate(self->builder->context, self->builder->arena, self->made.vertex_count,
                              per_vertex * size);
}

static float finite_or_zero(float value) {
    return isfinite(value) ? value : 0;
}

static bool make_unit(vec3 normal) {
    float length = glm_vec3_norm(normal);
    bool has_direction = length > 1e-15F && isfinite(length);
    glm_vec3_scale(normal, has_direction ? 1 / length : 0, normal);
    return has_direction;
}

/* glTF wants unit normals, so one without a direction takes a face's. */
static void mend_normals(const rtk_model_primitive *made) {
    for (size_t i = 0; i < made->index_count; i++) {
        float *normal = made->normals + 3 * (size_t)made->indices[i];
        if (fabsf(glm_vec3_norm2(normal) - 1) < 1e-6F || make_unit(normal)) {
            continue;
        }
        const uint32_t *face = made->indices + i / 3 * 3;
        vec3 sides[2];
        for (size_t side = 0; side < 2; side++) {
            glm_vec3_sub(made->positions + 3 * (size_t)face[side + 1], made->positions + 3 * (size_t)face[0],
                         sides[side]);
        }
        glm_vec3_cross(sides[0], sides[1], normal);
        if (!make_unit(normal)) {
            glm_vec3_copy(GLM_YUP, normal);
        }
    }
}

static bool copy_attributes(welder *self) {
    const struct aiMesh *mesh = self->mesh;
    rtk_model_primitive *made = &self->made;
    bool has_normals = mesh->mNormals && made->corners == 3;
    made->positions = allocate(self, 3, sizeof(float));
    made->normals = has_normals ? allocate(self, 3, sizeof(float)) : NULL;
    made->uvs = allocate(self, 2 * (size_t)made->uv_sets, sizeof(float));
    made->colours = allocate(self, 4 * (size_t)made->colour_sets, sizeof(float));
    if (!made->positions || (has_normals && !made->normals) || !made->uvs || !made->colours) {
        return false;
    }
    for (size_t vertex = 0; vertex < made->vertex_count; vertex++) {
        uint32_t origin = self->origins[vertex];
        load(&mesh->mVertices[origin], made->positions + 3 * vertex);
        if (has_normals) {
            load(&mesh->mNormals[origin], made->normals + 3 * vertex);
        }
        for (size_t set = 0; set < made->uv_sets; set++) {
            float *uv = made->uvs + 2 * (set * made->vertex_count + vertex);
            uv[0] = finite_or_zero(mesh->mTextureCoords[set][origin].x);
            uv[1] = finite_or_zero(1 - mesh->mTextureCoords[set][origin].y);
        }
        for (size_t set = 0; set < made->colour_sets; set++) {
            const struct aiColor4D *colour = &mesh->mColors[set][origin];
            const float parts[] = {colour->r, colour->g, colour->b, colour->a};
            for (size_t i = 0; i < 4; i++) {
                made->colours[4 * (set * made->vertex_count + vertex) + i] = fminf(fmaxf(parts[i], 0), 1);
            }
        }
    }
    if (has_normals) {
        mend_normals(made);
    }
    return true;
}

static bool copy_influences(welder *self) {
    const rtk_influences *all = self->influences;
    rtk_model_primitive *made = &self->made;
    made->influence_sets = (all->most + 3) / 4;
    made->joints = allocate(self, 4 * (size_t)made->influence_sets, sizeof *made->joints);
    made->weights = allocate(self, 4 * (size_t)made->influence_sets, sizeof *made->weights);
    for (size_t vertex = 0; made->joints && made->weights && vertex < made->vertex_count; vertex++) {
        const rtk_influence *own = all->items + all->starts[self->origins[vertex]];
        for (size_t i = 0; i < all->counts[self->origins[vertex]]; i++) {
            size_t at = 4 * (i / 4 * made->vertex_count + vertex) + i % 4;
            made->joints[at] = (uint16_t)own[i].joint;
            made->weights[at] = own[i].weight;
        }
    }
    return made->joints && made->weights;
}

/* Returns whether the normal turns. */
static bool find_offset(const welder *self, const rtk_shaped_part *shape, size_t vertex, vec3 position,
                        vec3 normal) {
    const rtk_model_primitive *made = &self->made;
    bool is_relative = self->use->has_relative_shapes;
    uint32_t place =
        self->part->shape_places ? self->part->shape_places[self->origins[vertex]] : self->origins[vertex];
    glm_vec3_zero(position);
    if (shape->positions) {
        load(&shape->positions[place], position);
        glm_vec3_muladds(made->positions + 3 * vertex, is_relative ? 0 : -1, position);
    }
    bool turns = shape->normals && made->normals;
    if (turns) {
        load(&shape->normals[place], normal);
        glm_vec3_muladds(made->normals + 3 * vertex, is_relative ? 1 : 0, normal);
        turns = make_unit(normal);
        glm_vec3_sub(normal, made->normals + 3 * vertex, normal);
    }
    turns = turns && glm_vec3_norm(normal) > LEAST_NORMAL_OFFSET;
    if (!turns) {
        glm_vec3_zero(normal);
    }
    return turns;
}

static void *keep(const welder *self, const void *values, size_t size) {
    void *kept = rtk_arena_allocate(self->builder->context, self->builder->arena, size, 1);
    return kept ? memcpy(kept, values, size) : NULL;
}

static bool copy_shape(welder *self, const rtk_shaped_part *shape, rtk_model_offsets found,
                       rtk_model_offsets *offsets) {
    bool any_turns = false;
    for (uint32_t vertex = 0; (shape->positions || shape->normals) && vertex < self->made.vertex_count;
         vertex++) {
        float *position = found.positions + 3 * (size_t)found.count;
        bool turns = find_offset(self, shape, vertex, position, found.normals + 3 * (size_t)found.count);
        if (!isfinite(position[0] + position[1] + position[2])) {
            return fail_mesh(self, RTK_ERROR_NOT_FINITE, "a vertex of a blend shape is NaN or infinite");
        }
        any_turns |= turns;
        if (turns || !glm_vec3_eq(position, 0)) {
            found.vertices[found.count++] = vertex;
        }
    }
    size_t size = found.count * sizeof(vec3);
    *offsets = (rtk_model_offsets){found.count, keep(self, found.vertices, found.count * sizeof(uint32_t)),
                                   keep(self, found.positions, size),
                                   any_turns ? keep(self, found.normals, size) : NULL};
    return offsets->vertices && offsets->positions && (offsets->normals || !any_turns);
}

static bool copy_shapes(welder *self) {
    rtk_context *context = self->builder->context;
    size_t count = self->use->shapes.count;
    size_t room = count ? self->made.vertex_count : 0;
    const rtk_model_offsets found = {0, rtk_arena_allocate(context, &self->scratch, room, sizeof(uint32_t)),
                                     rtk_arena_allocate(context, &self->scratch, room, sizeof(vec3)),
                                     rtk_arena_allocate(context, &self->scratch, room, sizeof(vec3))};
    self->made.offsets = rtk_arena_allocate(context, self->builder->arena, count, sizeof *self->made.offsets);
    bool done = found.vertices && found.positions && found.normals && self->made.offsets;
    for (size_t i = 0; done && i < count; i++) {
        done = copy_shape(self, &self->part->shapes.items[i], found, &self->made.offsets[i]);
    }
    return done;
}

static rtk_model_primitive count_faces_and_sets(const struct aiMesh *mesh, uint32_t corners) {
    rtk_model_primitive made = {.corners = corners};
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        made.index_count += mesh->mFaces[i].mNumIndices == corners ? corners : 0;
    }
    while (made.uv_sets < RTK_MODEL_MOST_SETS && mesh->mTextureCoords[made.uv_sets]) {
        made.uv_sets++;
    }
    while (made.colour_sets < RTK_MODEL_MOST_SETS && mesh->mColors[made.colour_sets]) {
        made.colour_sets++;
    }
    return made;
}

bool rtk_model_add_primitives(rtk_model_builder *builder, const rtk_mesh_use *use, const rtk_mesh_part *part,
                              const rtk_influences *influences, rtk_model_mesh *mesh) {
    welder self = {
        .builder = builder, .use = use, .part = part, .mesh = part->mesh, .influences = influences};
    const uint64_t *prints = take_fingerprints(&self);
    bool done = prints != NULL;
    for (uint32_t corners = 3; done && corners > 0; corners--) {
        self.made = count_faces_and_sets(part->mesh, corners);
        done = !self.made.index_count ||
               (weld(&self, prints) && copy_attributes(&self) && (!influences || copy_influences(&self)) &&
                copy_shapes(&self) &&
                rtk_model_add_material(builder, part, self.made.uv_sets, &self.made.material) &&
                RTK_PUSH(builder->context, builder->arena, &mesh->primitives, self.made));
    }
    rtk_arena_release(builder->context, &self.scratch);
    return done;
}
