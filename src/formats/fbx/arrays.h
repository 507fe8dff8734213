/* Records that hold an array of numbers. */
#ifndef RTK_FORMATS_FBX_ARRAYS_H
#define RTK_FORMATS_FBX_ARRAYS_H

#include "formats/fbx/document.h"

typedef enum rtk_fbx_element {
    RTK_FBX_INT64,
    RTK_FBX_UINT32,
    RTK_FBX_FLOAT,
    RTK_FBX_FLOAT_BITS /* floats that may be written as the integers with the same bits */
} rtk_fbx_element;

typedef struct rtk_fbx_array {
    const rtk_fbx_record *record;
    size_t count;
    rtk_fbx_text bytes; /* the elements as they stand in the file */
    char type;          /* binary only: i, l, f or d */
    bool is_compressed;
} rtk_fbx_array;

/* Reads the array's header only. A NULL record gives an empty array. */
bool rtk_fbx_find_array(const rtk_fbx_document *document, const rtk_fbx_record *record, rtk_fbx_array *array);

/* Checks the limit on decompressed bytes, then decodes into `arena`. With a NULL arena the caller frees the
 * result with rtk_release. */
void *rtk_fbx_decode_array(rtk_fbx_document *document, const rtk_fbx_array *array, rtk_fbx_element element,
                           rtk_arena *arena);

static inline size_t rtk_fbx_element_size(rtk_fbx_element element) {
    return element == RTK_FBX_INT64 ? 8 : 4;
}

/* The size of a number of that binary type; 0 for any other type. */
static inline size_t rtk_fbx_type_size(char type) {
    return type == 'l' || type == 'd' ? 8 : type == 'i' || type == 'f' ? 4 : 0;
}

#endif
