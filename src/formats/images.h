/* Telling image files from others, so that a source cannot have any other file read by naming it a texture.
 */
#ifndef RTK_FORMATS_IMAGES_H
#define RTK_FORMATS_IMAGES_H

#include "base/context.h"

/* "image/png" or "image/jpeg" by the first bytes; `with_extensions` adds the kinds that glTF's extensions
 * allow. NULL for anything else. */
const char *rtk_image_media_type(const uint8_t *data, size_t size, bool with_extensions);

/* Whether the name ends as an image file's does, in any case. */
bool rtk_is_image_name(const char *name);

/* Whether the path may be opened as a texture: it leads to an ordinary file on no other machine, and both
 * it and the file that any links lead to are named as images. */
bool rtk_is_image_file(const char *path);

#endif
