/* The file's list of floats: a count, the rest values, where each name starts, and the names. */
#include "portable/utf8.h"
#include "runtime/float_tracks.h"
#include "runtime/floats.h"

enum {
    FLOAT_NAMES_HEAD_BYTES = sizeof(uint32_t),
    FLOAT_NAMES_BYTES_A_FLOAT = sizeof(float) + sizeof(uint32_t)
};

uint32_t rtk_float_count(const rtk_file *file) {
    return file->internal.floats.names ? rtk_read_u32(file->internal.floats.names) : 0;
}

const uint8_t *rtk_float_rests_of(const rtk_file *file) {
    return file->internal.floats.names ? file->internal.floats.names + FLOAT_NAMES_HEAD_BYTES : NULL;
}

static size_t float_name_offset(const rtk_file *file, size_t index) {
    return rtk_read_u32(rtk_float_rests_of(file) + rtk_float_count(file) * sizeof(float) +
                        index * sizeof(uint32_t));
}

static const uint8_t *float_name_texts(const rtk_file *file) {
    return rtk_float_rests_of(file) + (size_t)rtk_float_count(file) * FLOAT_NAMES_BYTES_A_FLOAT;
}

const char *rtk_float_names_open(rtk_file *file, const rtk_section *section) {
    if (section->size < FLOAT_NAMES_HEAD_BYTES ||
        rtk_read_u32(section->body) > (section->size - FLOAT_NAMES_HEAD_BYTES) / FLOAT_NAMES_BYTES_A_FLOAT) {
        return "a float count that does not fit its section";
    }
    file->internal.floats.names = section->body;
    const uint8_t *texts = float_name_texts(file);
    size_t size = (size_t)(section->body + section->size - texts);
    size_t at = 0;
    for (uint32_t index = 0; index < rtk_float_count(file); index++) {
        const uint8_t *end = (const uint8_t *)memchr(texts + at, 0, size - at);
        if (float_name_offset(file, index) != at || !end) {
            return "a float name out of place";
        }
        at = (size_t)(end - texts) + 1;
    }
    if (at != size || !rtk_utf8_is_valid(texts, size)) {
        return "float names that are not UTF-8, or bytes after them";
    }
    return rtk_are_finite(rtk_float_rests_of(file), rtk_float_count(file)) ? NULL
                                                                           : "a bad rest value of a float";
}

const char *rtk_float_name(const rtk_file *file, uint32_t index) {
    if (index >= rtk_float_count(file)) {
        return NULL;
    }
    return (const char *)float_name_texts(file) + float_name_offset(file, index);
}

int32_t rtk_float_find(const rtk_file *file, const char *name) {
    for (uint32_t index = 0; name && index < rtk_float_count(file); index++) {
        if (strcmp(rtk_float_name(file, index), name) == 0) {
            return (int32_t)index;
        }
    }
    return -1;
}

void rtk_floats_rest(const rtk_file *file, float *values) {
    if (rtk_float_count(file)) {
        memcpy(values, rtk_float_rests_of(file), rtk_float_count(file) * sizeof *values);
    }
}
