/* A copy of an FBX file without its curves and media, and without its geometry unless that is kept. Assimp
 * spends most of its time and memory on those even when told not to read them. */
#ifndef RTK_FORMATS_FBX_STRIPPED_H
#define RTK_FORMATS_FBX_STRIPPED_H

#include "base/buffer.h"
#include "formats/fbx/document.h"

/* Both return false for the other encoding, or a damaged file. */
bool rtk_fbx_strip_binary(const uint8_t *data, size_t size, bool keeps_geometry, rtk_buffer *stripped);
bool rtk_fbx_strip_ascii(const uint8_t *data, size_t size, bool keeps_geometry, rtk_buffer *stripped);

static inline bool rtk_fbx_strips_object(rtk_fbx_text object, bool keeps_geometry) {
    return rtk_fbx_starts_with(object, "Animation") || rtk_fbx_is(object, "Video") ||
           rtk_fbx_is(object, "Audio") || (!keeps_geometry && rtk_fbx_is(object, "Geometry"));
}

#endif
