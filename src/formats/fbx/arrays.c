#include "formats/fbx/syntax.h"

#include <float.h>

/* The most that deflate can shrink anything. */
#define BEST_DEFLATE_RATIO 1032.0

bool rtk_fbx_find_array(const rtk_fbx_document *document, const rtk_fbx_record *record,
                        rtk_fbx_array *array) {
    *array = (rtk_fbx_array){.record = record};
    if (!record || !record->values.length) {
        return true;
    }
    return document->is_binary ? rtk_fbx_binary_find_array(document, array)
                               : rtk_fbx_ascii_find_array(document, array);
}

static bool may_unpack(rtk_fbx_document *document, const rtk_fbx_array *array) {
    double bytes = (double)array->count * (double)rtk_fbx_type_size(array->type);
    document->unpacked_bytes += bytes;
    if (document->unpacked_bytes <= (double)document->context->limits.unpacked_bytes &&
        bytes <= (double)array->bytes.length * BEST_DEFLATE_RATIO) {
        return true;
    }
    rtk_fbx_place place = rtk_fbx_place_of(document, array->record->name.start);
    return rtk_within_limit(document->context, RTK_LIMIT_UNPACKED_BYTES, document->unpacked_bytes,
                            place.text) &&
           rtk_fail(document->context, RTK_ERROR_MALFORMED,
                    "%s: %.*s claims %zu numbers, more than its %zu compressed bytes can "
                    "hold; " RTK_FBX_EXPORT_AGAIN,
                    place.text, RTK_FBX_SHOW(array->record->name), array->count, array->bytes.length);
}

void *rtk_fbx_decode_array(rtk_fbx_document *document, const rtk_fbx_array *array, rtk_fbx_element element,
                           rtk_arena *arena) {
    rtk_context *context = document->context;
    if (array->is_compressed && !may_unpack(document, array)) {
        return NULL;
    }
    size_t size = rtk_fbx_element_size(element);
    void *out = arena ? rtk_arena_allocate(context, arena, array->count, size)
                      : rtk_allocate(context, array->count, size);
    if (!out || !array->count ||
        (document->is_binary ? rtk_fbx_binary_decode_array(document, array, element, out)
                             : rtk_fbx_ascii_decode_array(document, array, element, out))) {
        return out;
    }
    if (!arena) {
        rtk_release(context, out);
    }
    return NULL;
}

bool rtk_fbx_store_element(const rtk_fbx_value *number, rtk_fbx_element element, void *out, size_t index) {
    if (element == RTK_FBX_FLOAT || (element == RTK_FBX_FLOAT_BITS && number->kind == RTK_FBX_REAL)) {
        ((float *)out)[index] = fabs(number->real) <= FLT_MAX ? (float)number->real : NAN;
        return rtk_fbx_is_number(number);
    }
    if (element == RTK_FBX_INT64) {
        ((int64_t *)out)[index] = number->integer;
    } else {
        uint32_t bits = (uint32_t)number->integer;
        memcpy((char *)out + index * sizeof bits, &bits, sizeof bits);
    }
    return rtk_fbx_is_number(number) && fabs(number->real) < 0x1p63;
}
