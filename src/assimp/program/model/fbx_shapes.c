/* Blend shapes from an FBX file's records. Assimp drops those without normals, ignores their masks and their
 * in-between weights, and copies the whole mesh for each. A shape moves control points, which Assimp does not
 * report, so its vertices are first traced back to them. */
#include "assimp/program/model/fbx_records.h"

#include <cglm/vec3.h>

typedef struct shaper {
    rtk_fbx_records *records;
    rtk_model_builder *builder;
    rtk_mesh_use *use;
    const float *points;
    const uint32_t *corners; /* a polygon's last one has its bits inverted */
    size_t point_count, corner_count;
} shaper;

static uint32_t point_of(uint32_t corner) {
    return corner > INT32_MAX ? ~corner : corner;
}

/* Text may be read a few bits apart. */
static bool lies_at(const shaper *self, uint32_t point, const struct aiVector3D *vertex) {
    vec3 own = {vertex->x, vertex->y, vertex->z};
    return point < self->point_count &&
           glm_vec3_distance2(own, (float *)self->points + 3 * (size_t)point) <= 1e-11F * glm_vec3_norm2(own);
}

/* A part's vertices are the corners of some of the polygons, in order. Leaves `shape_places` NULL if not. */
static bool trace_part(const shaper *self, rtk_mesh_part *part) {
    const struct aiMesh *mesh = part->mesh;
    uint32_t *places =
        rtk_arena_allocate(self->builder->context, self->builder->arena, mesh->mNumVertices, sizeof *places);
    size_t traced = 0;
    size_t next = 0; /* within the polygon at hand, while it fits */
    bool fits = true;
    for (size_t i = 0; places && i < self->corner_count && traced < mesh->mNumVertices; i++) {
        uint32_t point = point_of(self->corners[i]);
        fits = fits && next < mesh->mNumVertices && lies_at(self, point, &mesh->mVertices[next]);
        if (fits) {
            places[next++] = point;
        }
        if (point != self->corners[i]) {
            next = traced = fits ? next : traced;
            fits = true;
        }
    }
    part->shape_places = next == mesh->mNumVertices ? places : NULL;
    return places != NULL;
}

/* One offset a control point; NULL if the array moves none. `mask` is NULL, or has a percentage an index. */
static const struct aiVector3D *spread(const shaper *self, const rtk_fbx_entry *shape, const char *name,
                                       const uint32_t *indices, size_t index_count, const float *mask) {
    size_t count;
    const float *listed = rtk_fbx_entry_array(self->records, shape, name, RTK_FBX_FLOAT, &count);
    struct aiVector3D *offsets = NULL;
    for (size_t i = 0; i < index_count && i < count / 3; i++) {
        const float *offset = listed + 3 * i;
        if (indices[i] >= self->point_count || (offset[0] == 0 && offset[1] == 0 && offset[2] == 0)) {
            continue;
        }
        offsets = offsets ? offsets
                          : rtk_arena_allocate(self->builder->context, self->builder->arena,
                                               self->point_count, sizeof *offsets);
        if (!offsets) {
            return NULL;
        }
        float share = mask ? mask[i] / 100 : 1;
        offsets[indices[i]] = (struct aiVector3D){share * offset[0], share * offset[1], share * offset[2]};
    }
    return offsets;
}

/* FullWeights has a percentage for each shape. Blender writes a shape key's vertex group there instead. */
static bool add_channel(const shaper *self, const rtk_fbx_entry *channel, uint32_t place) {
    rtk_model_builder *builder = self->builder;
    size_t shape_count = 0;
    while (rtk_fbx_source(channel, "Geometry", "Shape", shape_count)) {
        shape_count++;
    }
    size_t count;
    const float *percentages =
        rtk_fbx_entry_array(self->records, channel, "FullWeights", RTK_FBX_FLOAT, &count);
    for (size_t i = 0; i < shape_count; i++) {
        const rtk_fbx_entry *shape = rtk_fbx_source(channel, "Geometry", "Shape", i);
        size_t index_count;
        const uint32_t *indices =
            rtk_fbx_entry_array(self->records, shape, "Indexes", RTK_FBX_UINT32, &index_count);
        bool is_stated = count == shape_count && isfinite(percentages[i]) && percentages[i] != 0;
        const float *mask = !is_stated && count == index_count ? percentages : NULL;
        const rtk_model_shape listed = {
            rtk_fbx_entry_name(self->records, shape), rtk_fbx_entry_name(self->records, channel), place,
            is_stated ? percentages[i] / 100 : (float)(i + 1) / (float)shape_count};
        const rtk_shaped_part offsets = {spread(self, shape, "Vertices", indices, index_count, mask),
                                         spread(self, shape, "Normals", indices, index_count, mask)};
        if (!rtk_mesh_use_add_shape(builder, self->use, listed)) {
            return false;
        }
        for (rtk_mesh_part *part = self->use->parts.items;
             part < self->use->parts.items + self->use->parts.count; part++) {
            if (part->shape_places) {
                part->shapes.items[part->shapes.count - 1] = offsets;
            } else {
                rtk_model_lose(builder, RTK_LOSS_SHAPE, listed.channel_name);
            }
        }
    }
    return true;
}

bool rtk_fbx_add_shapes(rtk_fbx_records *records, const rtk_fbx_entry *geometry, rtk_mesh_use *use) {
    if (!use->parts.count || !rtk_fbx_source(geometry, "Deformer", "BlendShape", 0)) {
        return true;
    }
    shaper self = {.records = records, .builder = records->builder, .use = use};
    self.points = rtk_fbx_entry_array(records, geometry, "Vertices", RTK_FBX_FLOAT, &self.point_count);
    self.point_count /= 3;
    self.corners =
        rtk_fbx_entry_array(records, geometry, "PolygonVertexIndex", RTK_FBX_UINT32, &self.corner_count);
    use->has_relative_shapes = true;
    bool done = true;
    for (size_t i = 0; done && i < use->parts.count; i++) {
        done = trace_part(&self, &use->parts.items[i]);
    }
    uint32_t place = 0;
    const rtk_fbx_entry *deformer;
    const rtk_fbx_entry *channel;
    for (size_t i = 0; done && (deformer = rtk_fbx_source(geometry, "Deformer", "BlendShape", i)); i++) {
        for (size_t k = 0; done && (channel = rtk_fbx_source(deformer, "Deformer", "BlendShapeChannel", k));
             k++) {
            done = add_channel(&self, channel, place++);
        }
    }
    return done;
}
