#include "model.h"

#include <assimp/cimport.h>
#include <assimp/scene.h>
#include <cglm/cglm.h>
#include <stdlib.h>
#include <string.h>

static const char *bind_joints(skinned_mesh *mesh, const rtk_file *file) {
    const char *names[MOST_JOINTS];
    for (size_t joint = 0; joint < mesh->source->mNumBones; joint++) {
        const struct aiBone *bone = mesh->source->mBones[joint];
        names[joint] = bone->mName.data;
        memcpy(mesh->inverse_binds[joint], &bone->mOffsetMatrix, sizeof(mat4));
        glm_mat4_transpose(mesh->inverse_binds[joint]); /* Assimp's are row-major */
    }
    size_t missing = rtk_map_joints(file, names, mesh->source->mNumBones, mesh->joint_nodes);
    return missing ? "the .rtk lacks some of its joints" : NULL;
}

/* A float is named NODE.SHAPE. Assimp puts more before a shape's name. */
static void bind_shapes(skinned_mesh *mesh, const char *node, const rtk_file *file) {
    for (size_t shape = 0; shape < mesh->source->mNumAnimMeshes; shape++) {
        const char *whole = mesh->source->mAnimMeshes[shape]->mName.data;
        const char *dot = strrchr(whole, '.');
        char name[2 * sizeof(struct aiString)];
        snprintf(name, sizeof name, "%s.%s", node, dot ? dot + 1 : whole);
        mesh->shape_floats[shape] = rtk_float_find(file, name);
    }
}

static const char *add_mesh(model *self, const struct aiMesh *source, const char *node,
                            const rtk_file *file) {
    if (self->mesh_count == MOST_MESHES || source->mNumBones > MOST_JOINTS ||
        source->mNumAnimMeshes > MOST_SHAPES) {
        return "too many meshes, joints or blend shapes for this sample";
    }
    skinned_mesh *mesh = &self->meshes[self->mesh_count++];
    mesh->source = source;
    mesh->morphed = calloc(source->mNumVertices, sizeof(vec3));
    mesh->posed = calloc(source->mNumVertices, sizeof(vec3));
    bind_shapes(mesh, node, file);
    return mesh->morphed && mesh->posed ? bind_joints(mesh, file) : "out of memory";
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the tree that Assimp has just walked */
static const char *add_meshes_below(model *self, const struct aiNode *node, const rtk_file *file) {
    const char *problem = NULL;
    for (size_t i = 0; !problem && i < node->mNumMeshes; i++) {
        const struct aiMesh *source = self->scene->mMeshes[node->mMeshes[i]];
        problem = source->mNumBones ? add_mesh(self, source, node->mName.data, file) : NULL;
    }
    for (size_t i = 0; !problem && i < node->mNumChildren; i++) {
        problem = add_meshes_below(self, node->mChildren[i], file);
    }
    return problem;
}

const char *model_load(model *self, const char *path, const rtk_file *file) {
    self->scene = aiImportFile(path, 0);
    if (!self->scene) {
        return aiGetErrorString();
    }
    const char *problem = add_meshes_below(self, self->scene->mRootNode, file);
    return problem || self->mesh_count ? problem : "it has no skinned mesh";
}

static void morph(skinned_mesh *mesh, const float *floats) {
    const struct aiMesh *source = mesh->source;
    memcpy(mesh->morphed, source->mVertices, source->mNumVertices * sizeof(vec3));
    for (size_t shape = 0; shape < source->mNumAnimMeshes; shape++) {
        float weight = mesh->shape_floats[shape] < 0 ? 0 : floats[mesh->shape_floats[shape]];
        for (size_t vertex = 0; weight != 0 && vertex < source->mNumVertices; vertex++) {
            const struct aiVector3D *from = &source->mVertices[vertex];
            const struct aiVector3D *to = &source->mAnimMeshes[shape]->mVertices[vertex];
            glm_vec3_muladds((vec3){to->x - from->x, to->y - from->y, to->z - from->z}, weight,
                             mesh->morphed[vertex]);
        }
    }
}

static void skin(skinned_mesh *mesh, mat4 *world) {
    const struct aiMesh *source = mesh->source;
    mat4 skinning[MOST_JOINTS];
    rtk_skinning_matrices(world, mesh->joint_nodes, mesh->inverse_binds, source->mNumBones, skinning);
    memset(mesh->posed, 0, source->mNumVertices * sizeof(vec3));
    for (size_t joint = 0; joint < source->mNumBones; joint++) {
        for (size_t i = 0; i < source->mBones[joint]->mNumWeights; i++) {
            const struct aiVertexWeight *weight = &source->mBones[joint]->mWeights[i];
            vec3 moved;
            glm_mat4_mulv3(skinning[joint], mesh->morphed[weight->mVertexId], 1, moved);
            glm_vec3_muladds(moved, weight->mWeight, mesh->posed[weight->mVertexId]);
        }
    }
}

void model_pose(model *self, mat4 *world, const float *floats) {
    for (size_t i = 0; i < self->mesh_count; i++) {
        morph(&self->meshes[i], floats);
        skin(&self->meshes[i], world);
    }
}

void model_write_obj(const model *self, FILE *out) {
    unsigned first = 1;
    for (const skinned_mesh *mesh = self->meshes; mesh < self->meshes + self->mesh_count; mesh++) {
        fprintf(out, "o %s\n", mesh->source->mName.data);
        for (size_t vertex = 0; vertex < mesh->source->mNumVertices; vertex++) {
            const float *v = mesh->posed[vertex];
            fprintf(out, "v %.6f %.6f %.6f\n", v[0], v[1], v[2]);
        }
        for (size_t i = 0; i < mesh->source->mNumFaces; i++) {
            const struct aiFace *face = &mesh->source->mFaces[i];
            fputc('f', out);
            for (size_t corner = 0; corner < face->mNumIndices; corner++) {
                fprintf(out, " %u", first + face->mIndices[corner]);
            }
            fputc('\n', out);
        }
        first += mesh->source->mNumVertices;
    }
}

void model_release(model *self) {
    for (size_t i = 0; i < self->mesh_count; i++) {
        free(self->meshes[i].morphed);
        free(self->meshes[i].posed);
    }
    aiReleaseImport(self->scene);
}
