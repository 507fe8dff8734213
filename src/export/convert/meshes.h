/* A bound model as glTF's meshes, skins and materials. */
#ifndef RTK_EXPORT_CONVERT_MESHES_H
#define RTK_EXPORT_CONVERT_MESHES_H

#include "export/convert/binding.h"

/* Writes the document's "meshes" and "skins", and puts them on the tree's nodes, adding any that glTF calls
 * for. Gives each morph its node, and says whether the joints of some skin lack a common root. */
bool rtk_put_instances(const rtk_binding *binding, const rtk_morphs *morphs, rtk_glb *glb, rtk_buffer *json,
                       bool *lacks_common_root);

/* Appends one element of "meshes". `morph` is NULL for a mesh without shapes, and else `rest` are its
 * weights. */
bool rtk_put_mesh(const rtk_model_mesh *mesh, const rtk_affine *matrix, const rtk_morph *morph,
                  const float *rest, rtk_glb *glb, rtk_buffer *json);

/* Writes "materials", "textures", "samplers", "images" and the extensions that they use. */
void rtk_put_materials(const rtk_model *model, rtk_glb *glb, rtk_buffer *json);

#endif
