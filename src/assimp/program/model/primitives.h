/* Assimp gives each corner of each face a vertex of its own. Here those that are alike become one. */
#ifndef RTK_ASSIMP_PROGRAM_MODEL_PRIMITIVES_H
#define RTK_ASSIMP_PROGRAM_MODEL_PRIMITIVES_H

#include "assimp/program/model/influences.h"

/* Adds a primitive to `mesh` for each kind of face in the part. `influences` is NULL without a skin. */
bool rtk_model_add_primitives(rtk_model_builder *builder, const rtk_mesh_use *use, const rtk_mesh_part *part,
                              const rtk_influences *influences, rtk_model_mesh *mesh);

#endif
