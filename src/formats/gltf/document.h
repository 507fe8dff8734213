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
    RTK_LIST(rtk_buffer) files;
    size_t *described; /* for each of the file's nodes, its index in the description, or RTK_GLTF_NONE */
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

bool rtk_gltf_load_buffer(rtk_gltf *gltf, size_t index);

typedef struct rtk_gltf_floats {
    float *values;
    size_t count; /* of elements */
} rtk_gltf_floats;

/* Reads the accessor that `reference` names, whose elements must have `width` components, into `arena`. */
bool rtk_gltf_read_accessor(rtk_gltf *gltf, const cJSON *reference, const char *place, size_t width,
                            rtk_arena *arena, rtk_gltf_floats *read);

/* The node and part that a channel moves; false if it is no node's transform. The node may not exist. */
bool rtk_gltf_channel_target(const cJSON *channel, size_t *node, rtk_keyed_part *part);

bool rtk_gltf_describe_nodes(rtk_gltf *gltf);
bool rtk_gltf_describe_clips(rtk_gltf *gltf);
bool rtk_gltf_describe_skins(rtk_gltf *gltf);

#endif
