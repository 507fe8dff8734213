#ifndef RTK_FORMATS_FBX_BINARY_FIELDS_H
#define RTK_FORMATS_FBX_BINARY_FIELDS_H

#include "formats/fbx/document.h"
#include "portable/bytes.h"

/* An unsigned field of 4 or 8 bytes, in the file's byte order. */
static inline uint64_t rtk_fbx_field(const rtk_fbx_document *document, const char *at, size_t size) {
    const uint8_t *bytes = (const uint8_t *)at;
    if (!document->is_big_endian) {
        return size == 8 ? rtk_read_u64(bytes) : rtk_read_u32(bytes);
    }
    uint64_t field = 0;
    for (size_t i = 0; i < size; i++) {
        field = field << 8 | bytes[i];
    }
    return field;
}

#endif
