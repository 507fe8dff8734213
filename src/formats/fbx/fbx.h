/* The FBX curve reader: nodes, transform stacks and curves as authored. */
#ifndef RTK_FORMATS_FBX_FBX_H
#define RTK_FORMATS_FBX_FBX_H

#include "scene/scene.h"

/* Whether these bytes, which may be only a file's start, look like FBX of any version. */
bool rtk_fbx_probe(const uint8_t *data, size_t size);

/* Fills a zeroed scene, which does not point into `data`. A file without animation gives no clips. */
bool rtk_fbx_read(rtk_context *context, const uint8_t *data, size_t size, rtk_scene *scene);

#endif
