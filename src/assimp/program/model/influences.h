/* Assimp lists the vertices of each bone; glTF lists the joints of each vertex. */
#ifndef RTK_ASSIMP_PROGRAM_MODEL_INFLUENCES_H
#define RTK_ASSIMP_PROGRAM_MODEL_INFLUENCES_H

#include "assimp/program/model/builder.h"

typedef struct rtk_influence {
    uint32_t joint;
    float weight;
} rtk_influence;

/* Those of vertex `v` are `counts[v]` items from `starts[v]`: at least one, the heaviest first, each joint
 * once, and adding up to 1. */
typedef struct rtk_influences {
    rtk_influence *items;
    size_t *starts;
    uint32_t *counts;
    uint32_t most; /* of one vertex */
} rtk_influences;

/* The distinct bones of a use's parts. A NULL bone stands for the mesh's node, which moves the vertices that
 * no bone does. */
typedef RTK_LIST(const struct aiBone *) rtk_bone_list;

/* Adds the part's bones to `bones`, whose indices are the joints. The result lives in `scratch`. */
bool rtk_gather_influences(rtk_model_builder *builder, rtk_arena *scratch, const char *mesh_name,
                           const struct aiMesh *mesh, rtk_bone_list *bones, rtk_influences *influences);

#endif
