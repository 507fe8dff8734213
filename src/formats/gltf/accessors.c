/* An accessor becomes plain floats, as section 3.6.2 of glTF 2.0 defines: strided, normalised from
 * integers, and then patched by its sparse elements. */
#include "formats/gltf/document.h"

#include "portable/bytes.h"

#include <stdio.h>
#include <string.h>

enum {
    TYPE_I8 = 5120,
    TYPE_U8 = 5121,
    TYPE_I16 = 5122,
    TYPE_U16 = 5123,
    TYPE_U32 = 5125,
    TYPE_F32 = 5126,
    LONGEST_STRIDE = 252
};

/* Elements in a buffer. */
typedef struct layout {
    size_t type, width, count;
    bool is_normalized;
    const uint8_t *data;
    size_t stride;
} layout;

static size_t type_size(size_t type) {
    if (type == TYPE_I8 || type == TYPE_U8) {
        return 1;
    }
    if (type == TYPE_I16 || type == TYPE_U16) {
        return 2;
    }
    return type == TYPE_U32 || type == TYPE_F32 ? 4 : 0;
}

static double component(const layout *from, size_t element, size_t index) {
    const uint8_t *at = from->data + element * from->stride + index * type_size(from->type);
    switch (from->type) {
    case TYPE_I8:
        return from->is_normalized ? fmax((int8_t)*at / 127.0, -1) : (int8_t)*at;
    case TYPE_U8:
        return from->is_normalized ? *at / 255.0 : *at;
    case TYPE_I16:
        return from->is_normalized ? fmax((int16_t)rtk_read_u16(at) / 32767.0, -1)
                                   : (int16_t)rtk_read_u16(at);
    case TYPE_U16:
        return from->is_normalized ? rtk_read_u16(at) / 65535.0 : rtk_read_u16(at);
    case TYPE_U32:
        return rtk_read_u32(at);
    default:
        return rtk_read_f32(at);
    }
}

/* `holder` has the bufferView and byteOffset: an accessor, or its sparse indices or values. */
static bool locate(rtk_gltf *gltf, size_t accessor, const cJSON *holder, layout *found) {
    char place[48];
    snprintf(place, sizeof place, "accessors[%zu]", accessor);
    size_t view;
    rtk_gltf_bytes bytes = {0};
    if (!rtk_gltf_resolve(gltf, &gltf->views, rtk_gltf_member(holder, "bufferView"), place, &view) ||
        !rtk_gltf_load_view(gltf, view, &bytes)) {
        return false;
    }
    size_t element_size = found->width * type_size(found->type);
    size_t offset = rtk_gltf_whole_member(holder, "byteOffset", 0);
    size_t stride = rtk_gltf_whole_member(gltf->views.items[view].json, "byteStride", 0);
    found->stride = stride ? stride : element_size;
    if (!element_size || found->stride < element_size || found->stride > LONGEST_STRIDE) {
        return rtk_gltf_fail(gltf, &gltf->accessors, accessor,
                             "its componentType or byteStride is not valid");
    }
    if (offset > bytes.size || (found->count - 1) * found->stride + element_size > bytes.size - offset) {
        return rtk_gltf_fail(gltf, &gltf->accessors, accessor,
                             "its count runs past the end of its bufferView");
    }
    found->data = bytes.data + offset;
    return true;
}

static void copy_element(const layout *from, size_t element, float *out) {
    for (size_t i = 0; i < from->width; i++) {
        out[i] = (float)component(from, element, i);
    }
}

static bool apply_sparse(rtk_gltf *gltf, size_t accessor, const cJSON *sparse, const layout *dense,
                         float *out) {
    const cJSON *indices_json = rtk_gltf_member(sparse, "indices");
    layout values = *dense;
    values.count = rtk_gltf_whole_member(sparse, "count", 0);
    layout indices = {
        .type = rtk_gltf_whole_member(indices_json, "componentType", 0), .width = 1, .count = values.count};
    if (!values.count || values.count > dense->count) {
        return rtk_gltf_fail(gltf, &gltf->accessors, accessor, "its sparse count is not valid");
    }
    if (!locate(gltf, accessor, indices_json, &indices) ||
        !locate(gltf, accessor, rtk_gltf_member(sparse, "values"), &values)) {
        return false;
    }
    for (size_t i = 0; i < values.count; i++) {
        double element = component(&indices, i, 0);
        if (!(element >= 0 && element < (double)dense->count)) {
            return rtk_gltf_fail(gltf, &gltf->accessors, accessor, "a sparse index is past its count");
        }
        copy_element(&values, i, out + (size_t)element * dense->width);
    }
    return true;
}

static const char *type_of_width(size_t width) {
    return width == 1 ? "SCALAR" : width == 3 ? "VEC3" : width == 4 ? "VEC4" : "MAT4";
}

bool rtk_gltf_read_accessor(rtk_gltf *gltf, const cJSON *reference, const char *place, size_t width,
                            rtk_arena *arena, rtk_gltf_floats *read) {
    size_t index;
    if (!rtk_gltf_resolve(gltf, &gltf->accessors, reference, place, &index) ||
        !rtk_gltf_check_extensions_of(gltf, &gltf->accessors, index)) {
        return false;
    }
    const cJSON *accessor = gltf->accessors.items[index].json;
    const char *type = rtk_gltf_text(accessor, "type");
    layout dense = {.type = rtk_gltf_whole_member(accessor, "componentType", 0),
                    .width = width,
                    .count = rtk_gltf_whole_member(accessor, "count", RTK_GLTF_NONE),
                    .is_normalized = cJSON_IsTrue(rtk_gltf_member(accessor, "normalized"))};
    if (!type || strcmp(type, type_of_width(width)) != 0 || dense.count == RTK_GLTF_NONE) {
        return rtk_fail(gltf->context, RTK_ERROR_MALFORMED,
                        "%s: accessors[%zu] must be %s and have a count; export the file again", place, index,
                        type_of_width(width));
    }
    /* An accessor without a view is all zeros, so a tiny file can claim any count. */
    gltf->unpacked_bytes += (double)dense.count * (double)(width * sizeof(float));
    if ((dense.count && rtk_gltf_member(accessor, "bufferView") && !locate(gltf, index, accessor, &dense)) ||
        !rtk_within_limit(gltf->context, RTK_LIMIT_UNPACKED_BYTES, gltf->unpacked_bytes, place)) {
        return false;
    }
    *read = (rtk_gltf_floats){rtk_arena_allocate(gltf->context, arena, dense.count, width * sizeof(float)),
                              dense.count};
    if (!read->values) {
        return false;
    }
    for (size_t i = 0; dense.data && i < dense.count; i++) {
        copy_element(&dense, i, read->values + i * width);
    }
    const cJSON *sparse = rtk_gltf_member(accessor, "sparse");
    return !sparse || apply_sparse(gltf, index, sparse, &dense, read->values);
}
