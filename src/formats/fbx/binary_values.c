/* The values of a binary record: each is a letter for its type, and then its bytes. */
#include "formats/fbx/binary_fields.h"
#include "formats/fbx/syntax.h"

enum {
    ARRAY_HEADER_SIZE = 13 /* type, count, encoding, stored size */
};

static rtk_fbx_value read_number(const rtk_fbx_document *document, char type, const char *at) {
    uint64_t bits = rtk_fbx_field(document, at, rtk_fbx_type_size(type));
    switch (type) {
    case 'i':
        return rtk_fbx_integer((int32_t)bits);
    case 'l':
        return rtk_fbx_integer((int64_t)bits);
    case 'f':
        return rtk_fbx_real(rtk_read_f32((const uint8_t *)&bits));
    default:
        return rtk_fbx_real(rtk_read_f64((const uint8_t *)&bits));
    }
}

/* Returns the size of what follows the type letter; 0 if it is an array, unknown or cut short. */
static size_t read_value(const rtk_fbx_document *document, char type, rtk_fbx_text rest,
                         rtk_fbx_value *value) {
    const uint8_t *bytes = (const uint8_t *)rest.start;
    char array_type = (char)(type - 'A' + 'a');
    size_t size = rtk_fbx_type_size(array_type);
    if (size && rest.length >= size) {
        *value = read_number(document, array_type, rest.start);
        return size;
    }
    if ((type == 'C' || type == 'B' || type == 'Z') && rest.length >= 1) {
        *value = rtk_fbx_integer(bytes[0]);
        value->text = (rtk_fbx_text){rest.start, 1};
        return 1;
    }
    if (type == 'Y' && rest.length >= 2) {
        size_t high = document->is_big_endian ? 0 : 1;
        *value = rtk_fbx_integer((int16_t)(bytes[high] << 8 | bytes[1 - high]));
        return 2;
    }
    if ((type == 'S' || type == 'R') && rest.length >= 4) {
        size = (size_t)rtk_fbx_field(document, rest.start, 4);
        if (size <= rest.length - 4) {
            *value = (rtk_fbx_value){.kind = RTK_FBX_STRING, .text = {rest.start + 4, size}};
            return 4 + size;
        }
    }
    return 0;
}

bool rtk_fbx_binary_next_value(const rtk_fbx_document *document, rtk_fbx_text *rest, rtk_fbx_value *value) {
    if (!rest->length) {
        return false;
    }
    rtk_fbx_text after_type = {rest->start + 1, rest->length - 1};
    *value = (rtk_fbx_value){0};
    size_t size = read_value(document, *rest->start, after_type, value);
    *rest = (rtk_fbx_text){after_type.start + size, size ? after_type.length - size : 0};
    return true;
}

static bool fail_array(const rtk_fbx_document *document, const rtk_fbx_array *array, const char *fault) {
    return rtk_fail(document->context, RTK_ERROR_MALFORMED, "%s: the array %.*s %s; " RTK_FBX_EXPORT_AGAIN,
                    rtk_fbx_place_of(document, array->record->name.start).text,
                    RTK_FBX_SHOW(array->record->name), fault);
}

bool rtk_fbx_binary_find_array(const rtk_fbx_document *document, rtk_fbx_array *array) {
    rtk_fbx_text values = array->record->values;
    if (values.length < ARRAY_HEADER_SIZE || !rtk_fbx_type_size(values.start[0])) {
        return fail_array(document, array, "does not hold numbers");
    }
    uint64_t count = rtk_fbx_field(document, values.start + 1, 4);
    uint64_t encoding = rtk_fbx_field(document, values.start + 5, 4);
    uint64_t stored_size = rtk_fbx_field(document, values.start + 9, 4);
    array->type = values.start[0];
    if (encoding > 1) {
        return fail_array(document, array, "has an unknown encoding");
    }
    if (stored_size > values.length - ARRAY_HEADER_SIZE ||
        (!encoding && stored_size != count * rtk_fbx_type_size(array->type))) {
        return fail_array(document, array, "has a count that disagrees with its size");
    }
    array->count = (size_t)count;
    array->is_compressed = encoding;
    array->bytes = (rtk_fbx_text){values.start + ARRAY_HEADER_SIZE, (size_t)stored_size};
    return true;
}

static bool unpack(rtk_fbx_document *document, const rtk_fbx_array *array, void *out) {
    size_t size = array->count * rtk_fbx_type_size(array->type);
    if (!array->is_compressed) {
        memcpy(out, array->bytes.start, size);
        return true;
    }
    rtk_status status = rtk_fbx_inflate(document->context, &document->inflater, array->bytes.start,
                                        (uint32_t)array->bytes.length, out, size);
    if (status == RTK_ERROR_MALFORMED) {
        return fail_array(document, array, "is damaged, or does not decompress to its stated count");
    }
    return status == RTK_OK;
}

static bool convert(const rtk_fbx_document *document, const rtk_fbx_array *array, const char *stored,
                    rtk_fbx_element element, void *out) {
    for (size_t i = 0; i < array->count; i++) {
        rtk_fbx_value number =
            read_number(document, array->type, stored + i * rtk_fbx_type_size(array->type));
        if (!rtk_fbx_store_element(&number, element, out, i)) {
            return fail_array(document, array, "holds a number that is not a finite integer");
        }
    }
    return true;
}

bool rtk_fbx_binary_decode_array(rtk_fbx_document *document, const rtk_fbx_array *array,
                                 rtk_fbx_element element, void *out) {
    static const char usual_types[] = {
        [RTK_FBX_INT64] = 'l', [RTK_FBX_UINT32] = 'i', [RTK_FBX_FLOAT] = 'f', [RTK_FBX_FLOAT_BITS] = 'f'};
    if (array->type == usual_types[element] && !document->is_big_endian) {
        return unpack(document, array, out);
    }
    char *stored = rtk_allocate_unzeroed(document->context, array->count, rtk_fbx_type_size(array->type));
    bool ok = stored && unpack(document, array, stored) && convert(document, array, stored, element, out);
    rtk_release(document->context, stored);
    return ok;
}
