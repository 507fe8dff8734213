/* For each joint, the farthest vertex that it moves: every weighted vertex is taken into the joint's
 * space by its inverse bind matrix. */
#include "formats/gltf/document.h"

#include <stdio.h>

enum {
    JOINTS_PER_SET = 4
};

typedef struct skin_reader {
    rtk_gltf *gltf;
    rtk_gltf_array meshes, skins;
    const rtk_affine *world;
    rtk_arena arena; /* for one node's mesh */
    char place[48];
    bool has_met_draco;
} skin_reader;

typedef struct joint {
    size_t node; /* in the description, or RTK_GLTF_NONE */
    rtk_affine mesh_to_joint;
} joint;

typedef RTK_LIST(joint) joint_list;

static bool read_floats(skin_reader *reader, const cJSON *reference, size_t width, rtk_gltf_floats *read) {
    return rtk_gltf_read_accessor(reader->gltf, reference, reader->place, width, &reader->arena, read);
}

static bool read_joints(skin_reader *reader, const cJSON *reference, joint_list *joints) {
    rtk_gltf *gltf = reader->gltf;
    size_t index;
    if (!rtk_gltf_resolve(gltf, &reader->skins, reference, reader->place, &index)) {
        return false;
    }
    const cJSON *skin = reader->skins.items[index].json;
    const cJSON *binding = rtk_gltf_member(skin, "inverseBindMatrices");
    rtk_gltf_floats matrices = {0};
    if (binding && !read_floats(reader, binding, 16, &matrices)) {
        return false;
    }
    for (const cJSON *item = rtk_gltf_first(skin, "joints"); item; item = item->next) {
        size_t node = rtk_gltf_whole(item, RTK_GLTF_NONE);
        if (node >= gltf->nodes.count || (binding && joints->count >= matrices.count)) {
            return rtk_gltf_fail(gltf, &reader->skins, index,
                                 "a joint lacks its node or its inverse bind matrix");
        }
        rtk_affine matrix =
            binding ? rtk_gltf_matrix(matrices.values + joints->count * 16) : RTK_AFFINE_IDENTITY;
        if (!RTK_PUSH(gltf->context, &reader->arena, joints, (joint){gltf->described[node], matrix})) {
            return false;
        }
    }
    return true;
}

static void reach_joints(const skin_reader *reader, const joint_list *joints,
                         const rtk_gltf_floats *positions, const rtk_gltf_floats *indices,
                         const rtk_gltf_floats *weights) {
    for (size_t vertex = 0; vertex < positions->count && vertex < indices->count && vertex < weights->count;
         vertex++) {
        for (size_t i = vertex * JOINTS_PER_SET; i < (vertex + 1) * JOINTS_PER_SET; i++) {
            double index = indices->values[i];
            const joint *bone =
                index >= 0 && index < (double)joints->count ? &joints->items[(size_t)index] : NULL;
            if (weights->values[i] > 0 && bone && bone->node != RTK_GLTF_NONE) {
                rtk_dvec3 position = rtk_dvec3_load(positions->values + vertex * 3);
                rtk_description_reach(reader->gltf->description, reader->world, bone->node,
                                      rtk_affine_point(&bone->mesh_to_joint, position));
            }
        }
    }
}

static const cJSON *attribute_of_set(const cJSON *attributes, const char *kind, unsigned set) {
    char name[32];
    snprintf(name, sizeof name, "%s_%u", kind, set);
    return rtk_gltf_member(attributes, name);
}

static bool read_primitive(skin_reader *reader, const cJSON *primitive, size_t node,
                           const joint_list *joints) {
    rtk_description *description = reader->gltf->description;
    const cJSON *attributes = rtk_gltf_member(primitive, "attributes");
    rtk_gltf_floats positions = {0};
    if (rtk_gltf_member(rtk_gltf_member(primitive, "extensions"), "KHR_draco_mesh_compression")) {
        if (!reader->has_met_draco) {
            rtk_warn(reader->gltf->context,
                     "node '%s': Draco meshes are not read, so they set no shell; export without Draco",
                     description->nodes.items[node].name);
        }
        reader->has_met_draco = true;
        return true;
    }
    const cJSON *position = rtk_gltf_member(attributes, "POSITION");
    if (position && !read_floats(reader, position, 3, &positions)) {
        return false;
    }
    for (size_t i = 0; !joints->count && i < positions.count; i++) {
        rtk_description_reach_rigidly(description, reader->world, node,
                                      rtk_dvec3_load(positions.values + i * 3));
    }
    for (unsigned set = 0; joints->count && attribute_of_set(attributes, "JOINTS", set); set++) {
        rtk_gltf_floats indices;
        rtk_gltf_floats weights;
        if (!read_floats(reader, attribute_of_set(attributes, "JOINTS", set), JOINTS_PER_SET, &indices) ||
            !read_floats(reader, attribute_of_set(attributes, "WEIGHTS", set), JOINTS_PER_SET, &weights)) {
            return false;
        }
        reach_joints(reader, joints, &positions, &indices, &weights);
    }
    return true;
}

static bool read_mesh(skin_reader *reader, size_t index) {
    rtk_gltf *gltf = reader->gltf;
    const cJSON *node = gltf->nodes.items[index].json;
    const cJSON *skin = rtk_gltf_member(node, "skin");
    snprintf(reader->place, sizeof reader->place, "the mesh of nodes[%zu]", index);
    joint_list joints = {0};
    size_t mesh;
    if (!rtk_gltf_resolve(gltf, &reader->meshes, rtk_gltf_member(node, "mesh"), reader->place, &mesh) ||
        (skin && !read_joints(reader, skin, &joints))) {
        return false;
    }
    for (const cJSON *part = rtk_gltf_first(reader->meshes.items[mesh].json, "primitives"); part;
         part = part->next) {
        if (!read_primitive(reader, part, gltf->described[index], &joints)) {
            return false;
        }
    }
    return true;
}

bool rtk_gltf_describe_skins(rtk_gltf *gltf) {
    rtk_affine *world = rtk_description_rest_world(gltf->context, gltf->description);
    skin_reader reader = {.gltf = gltf, .world = world};
    bool ok = world && rtk_gltf_index_array(gltf, gltf->root, "meshes", &reader.meshes) &&
              rtk_gltf_index_array(gltf, gltf->root, "skins", &reader.skins);
    for (size_t i = 0; ok && i < gltf->nodes.count; i++) {
        if (gltf->described[i] != RTK_GLTF_NONE && rtk_gltf_member(gltf->nodes.items[i].json, "mesh")) {
            ok = read_mesh(&reader, i);
            rtk_arena_release(gltf->context, &reader.arena);
        }
    }
    rtk_release(gltf->context, world);
    return ok;
}
