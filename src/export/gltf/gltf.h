/* Writes a .rtk's skeleton and clips as binary glTF 2.0. */
#ifndef RTK_EXPORT_GLTF_GLTF_H
#define RTK_EXPORT_GLTF_GLTF_H

#include "base/buffer.h"

#include <rotrack/runtime.h>

/* Fills the empty buffer `glb`, and warns of poses that glTF cannot express. With `has_skin` the nodes are
 * the joints of a skin. */
bool rtk_export_gltf(rtk_context *context, const rtk_file *file, bool has_skin, rtk_buffer *glb);

#endif
