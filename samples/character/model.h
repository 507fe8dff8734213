/* The engine's side: meshes, their joints and their blend shapes. Here Assimp loads them, and the processor
 * skins them. */
#ifndef SAMPLE_MODEL_H
#define SAMPLE_MODEL_H

#include <rotrack/pose.h>

#include <stdio.h>

enum {
    MOST_MESHES = 8,
    MOST_JOINTS = 128,
    MOST_SHAPES = 64
};

typedef struct skinned_mesh {
    const struct aiMesh *source;
    int32_t joint_nodes[MOST_JOINTS];
    mat4 inverse_binds[MOST_JOINTS];
    int32_t shape_floats[MOST_SHAPES]; /* -1 for a shape that the .rtk has no float for */
    vec3 *morphed, *posed;             /* one a vertex */
} skinned_mesh;

/* Starts zeroed. */
typedef struct model {
    const struct aiScene *scene;
    skinned_mesh meshes[MOST_MESHES];
    size_t mesh_count;
} model;

/* Ties the skinned meshes to the nodes and floats of `file`. Returns NULL, or what went wrong. */
const char *model_load(model *self, const char *path, const rtk_file *file);

/* `world` has a matrix for each node, and `floats` a value for each float. */
void model_pose(model *self, mat4 *world, const float *floats);

void model_write_obj(const model *self, FILE *out);
void model_release(model *self);

#endif
