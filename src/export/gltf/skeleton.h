/* The node tree in glTF. */
#ifndef RTK_EXPORT_GLTF_SKELETON_H
#define RTK_EXPORT_GLTF_SKELETON_H

#include "base/buffer.h"

#include <rotrack/runtime.h>

/* Writes the document's "nodes", "scenes", "scene" and, if asked, "skins". Nodes keep their indices. */
bool rtk_gltf_put_skeleton(rtk_context *context, const rtk_file *file, const rtk_transform *rest,
                           bool has_skin, rtk_buffer *json);

#endif
