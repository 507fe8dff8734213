/* What the parts of the glTF reader share. */
#ifndef RTK_FORMATS_GLTF_DOCUMENT_H
#define RTK_FORMATS_GLTF_DOCUMENT_H

#include "formats/gltf/gltf.h"

#include <cJSON.h>

#define RTK_GLTF_NONE SIZE_MAX

typedef struct rtk_gltf_item {
    const cJSON *json;
} rtk_gltf_item;

/* A JSON array with constant-time indexing, which cJSON's lists lack. */
typedef struct rtk_gltf_array {
    const char *name;
    rtk_gltf_item *items;
    size_t count;
} rtk_gltf_array;

typedef struct rtk_gltf_bytes {
    const uint8_t *data; /* NULL until loaded */
    size_t size;
} rtk_gltf_bytes;

typedef struct rtk_gltf {
    rtk_context *context;
    const rtk_request *request;
    rtk_gltf_file_reader *read_file;
    void *user;
    rtk_description *description;
    rtk_arena scratch;
    cJSON *root;
    rtk_gltf_bytes binary_chunk;
    rtk_gltf_array nodes, accessors, views, buffers;
    rtk_gltf_bytes *buffer_bytes;
    rtk_gltf_bytes *unpacked_views;            /* those that were compressed */
    RTK_LIST(const char *) unknown_extensions; /* of those that are required */
    RTK_LIST(rtk_buffer) files;
    size_t *described;    /* for each of the file's nodes, its index in the description, or RTK_GLTF_NONE */
    size_t *first_weight; /* for each of those and one more, where its morph weights start among the floats */
    double unpacked_bytes;
} rtk_gltf;

/* Needs `context` and `request`. Call rtk_gltf_close even after a failure. */
bool rtk_gltf_open(rtk_gltf *gltf);
void rtk_gltf_close(rtk_gltf *gltf);

/* All of these take a NULL object. A member that is absent or of another type is NULL. */
static inline const cJSON *rtk_gltf_member(const cJSON *object, const char *name) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}
static inline const char *rtk_gltf_text(const cJSON *object, const char *name) {
    return cJSON_GetStringValue(rtk_gltf_member(object, name));
}
/* The first element of an array; the others follow by `next`. */
static inline const cJSON *rtk_gltf_first(const cJSON *object, const char *name) {
    const cJSON *array = rtk_gltf_member(object, name);
    return cJSON_IsArray(array) ? array->child : NULL;
}
/* A count, offset or index: `fallback` if absent, RTK_GLTF_NONE if it is no whole number. */
size_t rtk_gltf_whole(const cJSON *number, size_t fallback);

static inline size_t rtk_gltf_whole_member(const cJSON *object, const char *name, size_t fallback) {
    return rtk_gltf_whole(rtk_gltf_member(object, name), fallback);
}
/* The index of `name`, which may be NULL, or else `count`. */
size_t rtk_gltf_find_name(const char *name, const char *const *names, size_t count);

bool rtk_gltf_index_array(rtk_gltf *gltf, const cJSON *object, const char *name, rtk_gltf_array *array);
/* Checks that `reference` is an index into `array`. `place` names what holds it. */
bool rtk_gltf_resolve(const rtk_gltf *gltf, const rtk_gltf_array *array, const cJSON *reference,
                      const char *place, size_t *index);

static inline bool rtk_gltf_fail(const rtk_gltf *gltf, const rtk_gltf_array *array, size_t index,
                                 const char *cause) {
    return rtk_fail(gltf->context, RTK_ERROR_MALFORMED, "%s[%zu]: %s; export the file again", array->name,
                    index, cause);
}

/* An object's name, or else such as "node3". */
const char *rtk_gltf_name(const rtk_gltf *gltf, const cJSON *object, const char *kind, size_t index);

/* glTF's matrices are column-major. */
static inline rtk_affine rtk_gltf_matrix(const float m[16]) {
    return (rtk_affine){{rtk_dvec3_load(m), rtk_dvec3_load(m + 4), rtk_dvec3_load(m + 8)},
                        rtk_dvec3_load(m + 12)};
}

const cJSON *rtk_gltf_shown_scene(const rtk_gltf *gltf);

/* Refuses a required extension that is unknown, unless it is used only in what is not read. Call it first. */
bool rtk_gltf_check_extensions(rtk_gltf *gltf);
/* The same for an accessor, a buffer view or a buffer, at the time when it is read. */
bool rtk_gltf_check_extensions_of(const rtk_gltf *gltf, const rtk_gltf_array *array, size_t index);

/* The file that a URI names: beside the source, with percent escapes undone. NULL if out of memory. */
const char *rtk_gltf_path_of(rtk_gltf *gltf, const char *uri);

bool rtk_gltf_load_buffer(rtk_gltf *gltf, size_t index);
/* The bytes that `holder`, which is that buffer view or its extension, names by buffer, offset and length. */
bool rtk_gltf_find_range(rtk_gltf *gltf, size_t view, const cJSON *holder, rtk_gltf_bytes *bytes);
/* A buffer view's bytes, decompressed if need be. */
bool rtk_gltf_load_view(rtk_gltf *gltf, size_t index, rtk_gltf_bytes *bytes);

typedef struct rtk_gltf_floats {
    float *values;
    size_t count; /* of elements */
} rtk_gltf_floats;

/* Reads the accessor that `reference` names, whose elements must have `width` components, into `arena`. */
bool rtk_gltf_read_accessor(rtk_gltf *gltf, const cJSON *reference, const char *place, size_t width,
                            rtk_arena *arena, rtk_gltf_floats *read);

/* What a channel animates, by its target or by KHR_animation_pointer. */
typedef struct rtk_gltf_target {
    bool has_node;
    size_t node;      /* which may not exist */
    const char *path; /* within the node, such as "rotation" or "weights/2"; never NULL */
    bool is_pointer;
    rtk_keyed_part part; /* RTK_KEYED_PART_COUNT if the path is no part of a transform */
} rtk_gltf_target;

rtk_gltf_target rtk_gltf_channel_target(const cJSON *channel);

/* Lists the morph weights of every described node. */
bool rtk_gltf_describe_weights(rtk_gltf *gltf);
/* The floats that a target names, `*count` from `*first`. One for a node's extra is added when first met. */
bool rtk_gltf_find_floats(rtk_gltf *gltf, const rtk_gltf_target *target, const cJSON *sampler, size_t *first,
                          size_t *count);

bool rtk_gltf_describe_nodes(rtk_gltf *gltf);
bool rtk_gltf_describe_clips(rtk_gltf *gltf);
bool rtk_gltf_describe_skins(rtk_gltf *gltf);

#endif
