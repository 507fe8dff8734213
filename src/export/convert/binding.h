/* Ties the loader's model to the rig's nodes, in the output's axes and unit. */
#ifndef RTK_EXPORT_CONVERT_BINDING_H
#define RTK_EXPORT_CONVERT_BINDING_H

#include "assimp/model.h"
#include "bake/rig.h"
#include "export/convert/weights.h"

typedef struct rtk_bound_instance {
    const rtk_model_mesh *mesh;
    /* Their nodes are the tree's. The holder's matrix is for the vertices, and a joint's for the result. */
    rtk_model_anchor holder, *joints;
    int32_t morph; /* among the animations'; -1: the mesh has no shapes */
} rtk_bound_instance;

typedef struct rtk_binding {
    const rtk_model *model;
    rtk_bound_instance *instances; /* one for each of the model's */
} rtk_binding;

/* Also gives the tree's nodes their reach, and lists the morphs. All of it lives in the tree's arena. */
bool rtk_bind_model(const rtk_model *model, const rtk_rig *rig, rtk_gltf_tree *tree, rtk_morphs *morphs,
                    rtk_binding *binding);

#endif
