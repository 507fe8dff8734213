/* Tells formats apart by their content. */
#ifndef RTK_FORMATS_DETECT_H
#define RTK_FORMATS_DETECT_H

#include "formats/format.h"

/* Fails for what is surely no source: an empty file, a Git LFS pointer, an .rtk, a DCC's own scene. */
bool rtk_detect_format(rtk_context *context, const uint8_t *data, size_t size, rtk_source_format *format);

/* Whether these bytes, which may be only a file's start, look like FBX, COLLADA, glTF or BVH. */
bool rtk_probe_format(const uint8_t *data, size_t size);

#endif
