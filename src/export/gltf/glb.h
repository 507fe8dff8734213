/* The binary side of a .glb being written: its buffer, views and accessors. */
#ifndef RTK_EXPORT_GLTF_GLB_H
#define RTK_EXPORT_GLTF_GLB_H

#include "base/buffer.h"

/* As glTF numbers them. */
typedef enum rtk_glb_component {
    RTK_GLB_U8 = 5121,
    RTK_GLB_I16 = 5122, /* always normalised */
    RTK_GLB_U16 = 5123,
    RTK_GLB_U32 = 5125,
    RTK_GLB_FLOAT = 5126
} rtk_glb_component;

typedef enum rtk_glb_use {
    RTK_GLB_OTHER = 0,
    RTK_GLB_KEYS = 1, /* all share one view */
    RTK_GLB_VERTICES = 34962,
    RTK_GLB_INDICES = 34963
} rtk_glb_use;

typedef struct rtk_glb_array {
    const void *data;
    size_t count, width; /* elements, and components of each: 1 to 4, or 16 */
    rtk_glb_component component;
    rtk_glb_use use;
    bool has_bounds; /* state the least and the most of these floats, of at most 4 components */
} rtk_glb_array;

/* A list of JSON objects. In a document that has some already, new ones take the `spare` indices first, and
 * then those from `first_new`. */
typedef struct rtk_glb_table {
    rtk_buffer json;
    size_t count, first_new;
    RTK_LIST(size_t) spare;
} rtk_glb_table;

/* A failure stays in the context, so one test, by rtk_glb_pack, is enough. */
typedef struct rtk_glb {
    rtk_context *context;
    rtk_arena arena;
    rtk_buffer binary, keys;
    rtk_glb_table views, accessors;
    struct rtk_glb_stored *stored; /* a hash table of the accessors */
    size_t stored_count, stored_capacity;
} rtk_glb;

void rtk_glb_begin(rtk_context *context, rtk_glb *glb);
void rtk_glb_release(rtk_glb *glb);

/* The index of the object that was added to a table after `place` others. */
size_t rtk_glb_index(const rtk_glb_table *table, size_t place);

/* Appends bytes to the buffer, aligned, and returns their offset. */
size_t rtk_glb_append(rtk_glb *glb, const void *data, size_t size);

/* Each returns the index of what it adds. Arrays that are alike share one accessor. */
size_t rtk_glb_add_view(rtk_glb *glb, const void *data, size_t size, rtk_glb_use use);
size_t rtk_glb_add_accessor(rtk_glb *glb, const rtk_glb_array *array);
/* Of `count` vectors that are zero but for `listed` ones, at the rising `places`. */
size_t rtk_glb_add_sparse_vectors(rtk_glb *glb, size_t count, const uint32_t *places, const float *vectors,
                                  size_t listed);

/* Makes the view of the keys, which must be the last things added. */
void rtk_glb_close_keys(rtk_glb *glb);

/* Opens the document's object, with its "asset". */
void rtk_glb_open_document(rtk_buffer *json);
/* Adds "accessors", "bufferViews" and "buffers", and closes the document. */
void rtk_glb_close_document(rtk_glb *glb, rtk_buffer *json);

/* Writes the elements in `items` as an array, unless there are none: glTF has no empty arrays. */
void rtk_glb_put_array(rtk_buffer *json, const char *key, const rtk_buffer *items);

/* Fills the empty `file`. */
bool rtk_glb_pack(rtk_glb *glb, rtk_buffer *json, rtk_buffer *file);

#endif
