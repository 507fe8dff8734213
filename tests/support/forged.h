/* Writes a small .rtk field by field from docs/format.md, so that a test can put any one field on either side
 * of its limit. The numbers here are the format's, not the reader's constants. */
#ifndef RTK_TESTS_SUPPORT_FORGED_H
#define RTK_TESTS_SUPPORT_FORGED_H

#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

typedef struct bytes {
    size_t size;
    uint8_t data[1 << 15];
} bytes;

static inline void put(bytes *out, const void *data, size_t size) {
    ck_assert_uint_le(out->size + size, sizeof out->data);
    if (data) {
        memcpy(out->data + out->size, data, size);
    } else {
        memset(out->data + out->size, 0, size);
    }
    out->size += size;
}

#define PUT(out, type, ...) put(out, (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}))

/* Fields named `..._error` are added to the right value. */
typedef struct forged {
    char magic[8];
    uint16_t major;
    int size_error, checksum_error;
    const char *sections; /* a letter each: S, I and C, or ? for an empty one with `other_tag` */
    char other_tag[5];
    int last_section_size_error, trailing_bytes;

    double unit;
    int8_t up, front;
    uint8_t handedness, space;
    uint32_t node_count;
    int node_count_error, name_offset_error;
    int32_t parent; /* this, the rest pose and the name are the last node's */
    rtk_transform rest;
    const char *node_name;
    int skeleton_size_error;

    int index_size_error, index_offset_error;

    double start, duration, rate;
    uint32_t frame_count, step_count;
    struct {
        double position;
        uint32_t key;
    } steps[2];
    float bounds[3];
    uint8_t profile, channels;
    const char *clip_name;
    bytes tracks;
    int clip_size_error;
} forged;

/* Two nodes that hold the rest pose for three frames, in the runtime profile. */
static inline void forged_start(forged *f) {
    *f = (forged){.magic = {'\x89', 'R', 'T', 'K', '\r', '\n', '\x1A', '\n'},
                  .major = 1,
                  .sections = "SIC",
                  .unit = 1,
                  .up = 2,
                  .front = 3,
                  .handedness = 1,
                  .node_count = 2,
                  .rest = {{0, 0, 0, 1}, {0, 0, 0}, {1, 1, 1}},
                  .node_name = "n",
                  .duration = 2,
                  .rate = 1,
                  .frame_count = 3,
                  .profile = 1,
                  .channels = 2,
                  .clip_name = "c",
                  .tracks = {.size = 15 + 32, .data = {15}}};
}

static inline void resize(bytes *out, int change) {
    put(out, NULL, change > 0 ? (size_t)change : 0);
    out->size -= change < 0 ? (size_t)-change : 0;
}

static inline void put_each_node(bytes *out, const forged *f, const void *usual, const void *last,
                                 size_t size) {
    for (uint32_t node = 0; node < f->node_count; node++) {
        put(out, node + 1 < f->node_count ? usual : last, size);
    }
}

/* All nodes but the last are roots with empty names. */
static inline void put_skeleton(bytes *out, const forged *f) {
    PUT(out, double, f->unit);
    PUT(out, uint8_t, (uint8_t)f->up, (uint8_t)f->front, f->handedness, f->space);
    PUT(out, uint32_t, f->node_count + (uint32_t)f->node_count_error);
    put_each_node(out, f, &(int32_t){-1}, &f->parent, 4);
    for (uint32_t node = 0; node < f->node_count; node++) {
        PUT(out, uint32_t, node + (node + 1 == f->node_count ? (uint32_t)f->name_offset_error : 0));
    }
    put_each_node(out, f, (float[]){0, 0, 0, 1}, f->rest.rotation, 16);
    put_each_node(out, f, NULL, f->rest.translation, 12);
    put_each_node(out, f, NULL, f->rest.scale, 12);
    if (f->node_count) {
        put(out, NULL, f->node_count - 1);
        put(out, f->node_name, strlen(f->node_name) + 1);
    }
    resize(out, f->skeleton_size_error);
}

static inline void put_clip(bytes *out, const forged *f) {
    PUT(out, double, f->start, f->duration, f->rate);
    PUT(out, uint32_t, f->frame_count, f->step_count);
    put(out, f->bounds, sizeof f->bounds);
    PUT(out, uint8_t, f->profile, f->channels);
    put(out, f->clip_name, strlen(f->clip_name) + 1);
    for (uint32_t i = 0; i < f->step_count; i++) {
        PUT(out, double, f->steps[i].position);
        PUT(out, uint32_t, f->steps[i].key);
    }
    put(out, f->tracks.data, f->tracks.size);
    resize(out, f->clip_size_error);
}

static inline void put_file(bytes *out, const forged *f) {
    put(out, f->magic, 8);
    PUT(out, uint16_t, f->major, 0);
    put(out, NULL, 12);
    size_t index = 0;
    uint64_t clip = 0;
    for (const char *kind = f->sections; *kind; kind++) {
        size_t start = out->size;
        put(out, *kind == 'S' ? "SKEL" : *kind == 'I' ? "INDX" : *kind == 'C' ? "CLIP" : f->other_tag, 4);
        put(out, NULL, 4);
        if (*kind == 'S') {
            put_skeleton(out, f);
        } else if (*kind == 'I') {
            index = f->index_size_error >= 0 ? out->size : 0;
            resize(out, 8 + f->index_size_error);
        } else if (*kind == 'C') {
            clip = clip ? clip : start + (size_t)f->index_offset_error;
            put_clip(out, f);
        }
        uint32_t size =
            (uint32_t)(out->size - start - 8 + (size_t)(kind[1] ? 0 : f->last_section_size_error));
        memcpy(out->data + start + 4, &size, 4);
    }
    if (index) {
        memcpy(out->data + index, &clip, 8);
    }
    resize(out, f->trailing_bytes);
    memcpy(out->data + 16, &(uint64_t){out->size + (size_t)f->size_error}, 8);
    uLong sum = crc32(crc32(0, out->data, 12), out->data + 16, (uInt)(out->size - 16));
    memcpy(out->data + 12, &(uint32_t){(uint32_t)sum + (uint32_t)f->checksum_error}, 4);
}

/* All but an archive's coded part must have been checked with the file, and unpacking must stay in its
 * buffer. */
static inline void open_clip(const rtk_file *file, const rtk_clip_info *info, rtk_error *error) {
    static const uint8_t untouched[4096];
    uint8_t *buffer = calloc(info->unpack_size + sizeof untouched, 1);
    rtk_clip clip;
    rtk_status status = rtk_clip_open(&clip, file, 0, buffer, info->unpack_size, error);
    bool is_overrun = memcmp(buffer + info->unpack_size, untouched, sizeof untouched) != 0;
    free(buffer);
    ck_assert(!is_overrun);
    ck_assert(status == RTK_OK || info->unpack_size);
}

/* Opens the file's first `size` bytes, from a block of exact size for the sanitizers, and then its clip. The
 * message is empty if both open. */
static inline rtk_error verdict_on(const bytes *whole, size_t size) {
    uint8_t *data = memcpy(malloc(size + !size), whole->data, size);
    rtk_error error = {0};
    rtk_file file;
    rtk_clip_info info;
    if (rtk_file_open(&file, data, size, &error) == RTK_OK && rtk_clip_describe(&file, 0, &info)) {
        open_clip(&file, &info, &error);
    }
    free(data);
    return error;
}

static inline rtk_error verdict(const forged *f) {
    bytes file = {0};
    put_file(&file, f);
    return verdict_on(&file, file.size);
}

/* Each runs statements that change a sound file `f`, and then opens it. */
#define JUDGED(condition, ...)                                                                               \
    do {                                                                                                     \
        forged_start(&f);                                                                                    \
        __VA_ARGS__;                                                                                         \
        const rtk_error said = verdict(&f);                                                                  \
        ck_assert_msg(condition, "after %s the reader said \"%s\"", #__VA_ARGS__, said.message);             \
    } while (0)
#define ACCEPTED(...) JUDGED(said.status == RTK_OK, __VA_ARGS__)
#define REFUSED(words, ...) JUDGED(said.status != RTK_OK && strstr(said.message, words), __VA_ARGS__)

#endif
