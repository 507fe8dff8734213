/* Writes small binary FBX files. */
#ifndef RTK_TESTS_FORMATS_FBX_BINARY_WRITER_H
#define RTK_TESTS_FORMATS_FBX_BINARY_WRITER_H

#include <check.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <zlib.h>

/* Set the first three fields, and zero the rest. */
typedef struct binary_writer {
    uint32_t version;
    bool is_big_endian, compresses;
    uint8_t bytes[4096];
    size_t size;
    size_t open[8], depth; /* where the unfinished records start */
} binary_writer;

static inline size_t field_size(const binary_writer *writer) {
    return writer->version >= 7500 ? 8 : 4;
}

static inline void store(const binary_writer *writer, uint8_t *at, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++) {
        at[writer->is_big_endian ? size - 1 - i : i] = (uint8_t)(value >> 8 * i);
    }
}

static inline void put_bytes(binary_writer *writer, const void *bytes, size_t size) {
    ck_assert_uint_le(writer->size + size, sizeof writer->bytes);
    memcpy(writer->bytes + writer->size, bytes, size);
    writer->size += size;
}

static inline void put(binary_writer *writer, uint64_t value, size_t size) {
    uint8_t bytes[8];
    store(writer, bytes, value, size);
    put_bytes(writer, bytes, size);
}

static inline void put_file_header(binary_writer *writer) {
    put_bytes(writer, "Kaydara FBX Binary  \0\x1A", 22);
    put(writer, writer->is_big_endian, 1);
    put(writer, writer->version, 4);
}

/* With an empty name, this closes a list of records. */
static inline void put_record_header(binary_writer *writer, const char *name) {
    for (int i = 0; i < 3; i++) {
        put(writer, 0, field_size(writer));
    }
    put(writer, strlen(name), 1);
    put_bytes(writer, name, strlen(name));
}

static inline void begin_record(binary_writer *writer, const char *name) {
    writer->open[writer->depth++] = writer->size;
    put_record_header(writer, name);
}

/* Where the open record's values start. */
static inline size_t values_start(const binary_writer *writer) {
    size_t name = writer->open[writer->depth - 1] + 3 * field_size(writer);
    return name + 1 + writer->bytes[name];
}

static inline void end_values(binary_writer *writer, size_t count) {
    uint8_t *header = writer->bytes + writer->open[writer->depth - 1];
    store(writer, header + field_size(writer), count, field_size(writer));
    store(writer, header + 2 * field_size(writer), writer->size - values_start(writer), field_size(writer));
}

static inline void end_record(binary_writer *writer, bool has_children) {
    if (has_children) {
        put_record_header(writer, "");
    }
    store(writer, writer->bytes + writer->open[--writer->depth], writer->size, field_size(writer));
}

/* `type` is i, l, f or d. */
static inline size_t store_number(const binary_writer *writer, uint8_t *at, char type, double value) {
    uint64_t bits = (uint64_t)(int64_t)value;
    float narrow = (float)value;
    if (type == 'f') {
        memcpy(&bits, &narrow, sizeof narrow);
    } else if (type == 'd') {
        memcpy(&bits, &value, sizeof value);
    }
    size_t size = type == 'l' || type == 'd' ? 8 : 4;
    store(writer, at, bits, size);
    return size;
}

static inline void put_number(binary_writer *writer, char type, double value) {
    uint8_t bytes[9] = {(uint8_t)(type - 'a' + 'A')};
    put_bytes(writer, bytes, 1 + store_number(writer, bytes + 1, type, value));
}

/* A `~` stands for the two bytes between a name and its class. */
static inline void put_string(binary_writer *writer, const char *text) {
    put(writer, 'S', 1);
    put(writer, strlen(text) + (strchr(text, '~') != NULL), 4);
    for (; *text; text++) {
        put_bytes(writer, *text == '~' ? "\0\1" : text, *text == '~' ? 2 : 1);
    }
}

/* A whole record. Returns where the array's count is. */
static inline size_t put_array(binary_writer *writer, const char *name, char type, const double *values,
                               size_t count) {
    uint8_t plain[256];
    uint8_t packed[512];
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += store_number(writer, plain + size, type, values[i]);
    }
    uLongf packed_size = sizeof packed;
    ck_assert_int_eq(compress(packed, &packed_size, plain, (uLong)size), Z_OK);
    size = writer->compresses ? packed_size : size;
    begin_record(writer, name);
    put(writer, (uint8_t)type, 1);
    size_t count_offset = writer->size;
    put(writer, count, 4);
    put(writer, writer->compresses, 4);
    put(writer, size, 4);
    put_bytes(writer, writer->compresses ? packed : plain, size);
    end_values(writer, 1);
    end_record(writer, false);
    return count_offset;
}

#endif
