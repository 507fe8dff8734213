/* A file to describe, and what is wanted of it. */
#ifndef RTK_FORMATS_KEYED_REQUEST_H
#define RTK_FORMATS_KEYED_REQUEST_H

#include "formats/format.h"

typedef enum rtk_request_flag {
    RTK_REQUEST_KEYS = 1,
    RTK_REQUEST_SKINS = 2,
    RTK_REQUEST_ASSIMP_CURVES = 4,
    RTK_REQUEST_MAY_READ_FILES = 8, /* those that the source refers to, found from its name */
    RTK_REQUEST_MODEL = 16          /* the answer is a model, in place of a description */
} rtk_request_flag;

typedef struct rtk_request {
    rtk_source_format format;
    uint32_t flags;
    const char *name;
    const uint8_t *data;
    size_t size;
} rtk_request;

#endif
