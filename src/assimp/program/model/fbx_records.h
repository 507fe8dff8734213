/* An FBX file's own records, with what is connected to each. Assimp's objects lead back to them by the labels
 * of formats/fbx/stripped.h. */
#ifndef RTK_ASSIMP_PROGRAM_MODEL_FBX_RECORDS_H
#define RTK_ASSIMP_PROGRAM_MODEL_FBX_RECORDS_H

#include "assimp/program/model/builder.h"
#include "formats/fbx/arrays.h"
#include "formats/fbx/objects.h"

typedef struct rtk_fbx_entry {
    const rtk_fbx_object *object;
    RTK_LIST(struct rtk_fbx_entry *) sources; /* connected to it, in the file's order */
    int32_t node;                             /* a model's in the description */
    uint32_t material;                        /* a material's in Assimp's scene; UINT32_MAX: none */
    const struct rtk_fbx_entry *first_holder; /* of a geometry: the model whose materials Assimp gave it */
} rtk_fbx_entry;

typedef struct rtk_fbx_records {
    rtk_model_builder *builder;
    rtk_fbx_document document;
    rtk_fbx_graph graph;
    rtk_fbx_entry *entries; /* in the file's order */
    size_t count;
} rtk_fbx_records;

/* Fills the entries from the graph. */
bool rtk_fbx_index_records(rtk_fbx_records *records);

/* NULL if the label leads to none. */
rtk_fbx_entry *rtk_fbx_labelled(const rtk_fbx_records *records, const char *label);

/* In both, the entry may be NULL, and so may `subclass`, for any. The second gives the source of that kind
 * that follows `skipped` others, or NULL. */
bool rtk_fbx_entry_is(const rtk_fbx_entry *entry, const char *type, const char *subclass);
rtk_fbx_entry *rtk_fbx_source(const rtk_fbx_entry *entry, const char *type, const char *subclass,
                              size_t skipped);

/* Never NULL: a failure is in the context. */
const char *rtk_fbx_entry_name(const rtk_fbx_records *records, const rtk_fbx_entry *entry);

/* One of the entry's arrays. If it is absent, or damaged, which is a failure, the count is 0. */
const void *rtk_fbx_entry_array(rtk_fbx_records *records, const rtk_fbx_entry *entry, const char *name,
                                rtk_fbx_element element, size_t *count);

/* Lists the geometry's blend shapes in a use whose parts are complete. */
bool rtk_fbx_add_shapes(rtk_fbx_records *records, const rtk_fbx_entry *geometry, rtk_mesh_use *use);

#endif
