#include "assimp/program/describe.h"

#include <assimp/mesh.h>

static rtk_dvec3 vertex_of(const struct aiMesh *mesh, unsigned index) {
    return (rtk_dvec3){mesh->mVertices[index].x, mesh->mVertices[index].y, mesh->mVertices[index].z};
}

/* Cramer's rule. A collapsed matrix gives a point that is not finite, which reaches nothing. */
static rtk_dvec3 into_space_of(const rtk_affine *m, rtk_dvec3 point) {
    rtk_dvec3 v = rtk_dvec3_sub(point, m->origin);
    rtk_dvec3 yz = rtk_dvec3_cross(m->axes[1], m->axes[2]);
    rtk_dvec3 scaled = {rtk_dvec3_dot(v, yz), rtk_dvec3_dot(v, rtk_dvec3_cross(m->axes[2], m->axes[0])),
                        rtk_dvec3_dot(v, rtk_dvec3_cross(m->axes[0], m->axes[1]))};
    return rtk_dvec3_scale(scaled, 1 / rtk_dvec3_dot(m->axes[0], yz));
}

/* Where nodes share the bone's name, each gets its vertices: too large a shell only costs bytes. */
static void reach_bone(const rtk_conversion *job, const rtk_affine *world, const struct aiMesh *mesh,
                       const struct aiBone *bone) {
    rtk_affine mesh_to_bone = rtk_assimp_matrix(&bone->mOffsetMatrix);
    /* In a document that is not a stripped copy, Assimp takes COLLADA's optional bind_shape_matrix as zero
     * when it is absent, and so loses the bind pose. The rest pose stands in. */
    bool has_bind_pose = bone->mOffsetMatrix.d4 != 0;
    size_t count;
    const rtk_named_node *namesakes = rtk_assimp_find_nodes(job, &bone->mName, &count);
    for (unsigned i = 0; bone->mWeights && i < bone->mNumWeights; i++) {
        const struct aiVertexWeight *weight = &bone->mWeights[i];
        for (size_t k = 0; k < count && weight->mWeight > 0 && weight->mVertexId < mesh->mNumVertices; k++) {
            uint32_t node = namesakes[k].node;
            rtk_dvec3 vertex = vertex_of(mesh, weight->mVertexId);
            vertex =
                has_bind_pose ? rtk_affine_point(&mesh_to_bone, vertex) : into_space_of(&world[node], vertex);
            rtk_description_reach(job->description, world, node, vertex);
        }
    }
}

static void reach_rigid_meshes(const rtk_conversion *job, const rtk_affine *world, size_t node) {
    const struct aiNode *holder = job->source.items[node];
    for (unsigned i = 0; i < holder->mNumMeshes; i++) {
        const struct aiMesh *mesh =
            holder->mMeshes[i] < job->scene->mNumMeshes ? job->scene->mMeshes[holder->mMeshes[i]] : NULL;
        for (unsigned k = 0; mesh && mesh->mVertices && !mesh->mNumBones && k < mesh->mNumVertices; k++) {
            rtk_description_reach_rigidly(job->description, world, node, vertex_of(mesh, k));
        }
    }
}

bool rtk_assimp_describe_skins(rtk_conversion *job) {
    rtk_affine *world = rtk_description_rest_world(job->context, job->description);
    if (!world) {
        return false;
    }
    for (unsigned i = 0; i < job->scene->mNumMeshes; i++) {
        const struct aiMesh *mesh = job->scene->mMeshes[i];
        for (unsigned k = 0; mesh->mVertices && k < mesh->mNumBones; k++) {
            reach_bone(job, world, mesh, mesh->mBones[k]);
        }
    }
    for (size_t node = 0; node < job->source.count; node++) {
        reach_rigid_meshes(job, world, node);
    }
    rtk_release(job->context, world);
    return true;
}
