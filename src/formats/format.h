#ifndef RTK_FORMATS_FORMAT_H
#define RTK_FORMATS_FORMAT_H

#include "base/context.h"

typedef enum rtk_source_format {
    RTK_SOURCE_OTHER, /* for Assimp to recognise */
    RTK_SOURCE_FBX,
    RTK_SOURCE_COLLADA,
    RTK_SOURCE_GLTF,
    RTK_SOURCE_BVH
} rtk_source_format;

/* The format that a name's extension claims, in any case. `name` may be NULL. */
rtk_source_format rtk_format_of_name(const char *name);

const char *rtk_format_title(rtk_source_format format);

/* 3 if the bytes start with UTF-8's byte order mark; else 0. */
size_t rtk_byte_order_mark_size(const uint8_t *data, size_t size);

#endif
