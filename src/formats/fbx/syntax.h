/* What the binary and the ASCII syntax each provide, and the tree that both build. */
#ifndef RTK_FORMATS_FBX_SYNTAX_H
#define RTK_FORMATS_FBX_SYNTAX_H

#include "formats/fbx/arrays.h"

#include <math.h>

/* The deepest record that is read is FBX 6's Takes/Take/Model/Channel/Channel/Channel/Pre-Extrapolation/Type.
 */
#define RTK_FBX_TREE_DEPTH 8

typedef struct rtk_fbx_tree {
    rtk_fbx_document *document;
    size_t depth;                               /* 0 at the top level */
    rtk_fbx_record *newest[RTK_FBX_TREE_DEPTH]; /* at each depth, under the open parent */
} rtk_fbx_tree;

bool rtk_fbx_tree_add(rtk_fbx_tree *tree, rtk_fbx_text name, rtk_fbx_text values);
/* Goes down into the newest record, unless its children are to be skipped. */
bool rtk_fbx_tree_enter(rtk_fbx_tree *tree);

/* Fails unless the document's version is 6.x or 7.x. */
bool rtk_fbx_require_version(const rtk_fbx_document *document);

bool rtk_fbx_binary_probe(rtk_fbx_text file);
bool rtk_fbx_binary_parse(rtk_fbx_document *document);
bool rtk_fbx_binary_next_value(const rtk_fbx_document *document, rtk_fbx_text *rest, rtk_fbx_value *value);
bool rtk_fbx_binary_find_array(const rtk_fbx_document *document, rtk_fbx_array *array);
bool rtk_fbx_binary_decode_array(rtk_fbx_document *document, const rtk_fbx_array *array,
                                 rtk_fbx_element element, void *out);

bool rtk_fbx_ascii_probe(rtk_fbx_text file);
bool rtk_fbx_ascii_parse(rtk_fbx_document *document);
bool rtk_fbx_ascii_next_value(rtk_fbx_text *rest, rtk_fbx_value *value);
bool rtk_fbx_ascii_find_array(const rtk_fbx_document *document, rtk_fbx_array *array);
bool rtk_fbx_ascii_decode_array(const rtk_fbx_document *document, const rtk_fbx_array *array,
                                rtk_fbx_element element, void *out);

/* Returns false if the number cannot be an element of that kind. */
bool rtk_fbx_store_element(const rtk_fbx_value *number, rtk_fbx_element element, void *out, size_t index);

static inline rtk_fbx_value rtk_fbx_integer(int64_t integer) {
    return (rtk_fbx_value){.kind = RTK_FBX_INTEGER, .integer = integer, .real = (double)integer};
}

static inline rtk_fbx_value rtk_fbx_real(double real) {
    return (rtk_fbx_value){
        .kind = RTK_FBX_REAL, .integer = fabs(real) < 0x1p63 ? (int64_t)real : 0, .real = real};
}

#endif
