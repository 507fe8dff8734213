/* The layout of a .rtk, as docs/format.md specifies it. Shared by the reader and the writer. */
#ifndef RTK_RUNTIME_CONTAINER_H
#define RTK_RUNTIME_CONTAINER_H

#include "portable/bytes.h"
#include "portable/compiler.h"

#include <rotrack/runtime.h>

#define RTK_MAGIC "\x89RTK\r\n\x1A\n"

/* A reader skips an unknown section whose tag starts in lower case, and refuses any other. */
#define RTK_TAG_SKELETON "SKEL"
#define RTK_TAG_INDEX "INDX"
#define RTK_TAG_CLIP "CLIP"
#define RTK_TAG_RECIPE "rcpe"
/* Since version 1.1. The last three directly follow their clip, in this order. */
#define RTK_TAG_FLOAT_NAMES "fnam"
#define RTK_TAG_ADDITIVE "ADDV"
#define RTK_TAG_ROOT_MOTION "root"
#define RTK_TAG_FLOATS "flts"

enum {
    RTK_HEADER_MAJOR = 8,
    RTK_HEADER_MINOR = 10,
    RTK_HEADER_CHECKSUM = 12,
    RTK_HEADER_FILE_SIZE = 16,
    RTK_HEADER_BYTES = 24,

    RTK_TAG_BYTES = 4,
    RTK_SECTION_HEAD_BYTES = 8,
    RTK_INDEX_ENTRY_BYTES = 8,

    RTK_SKELETON_UP = 8,
    RTK_SKELETON_FRONT = 9,
    RTK_SKELETON_HANDEDNESS = 10,
    RTK_SKELETON_SPACE = 11,
    RTK_SKELETON_NODE_COUNT = 12,
    RTK_SKELETON_HEAD_BYTES = 16,

    RTK_CLIP_DURATION = 8,
    RTK_CLIP_RATE = 16,
    RTK_CLIP_FRAME_COUNT = 24,
    RTK_CLIP_STEP_COUNT = 28,
    RTK_CLIP_PRECISION = 32,
    RTK_CLIP_SHELL = 36,
    RTK_CLIP_MAX_ANGLE = 40,
    RTK_CLIP_PROFILE = 44,
    RTK_CLIP_CHANNELS = 45,
    RTK_CLIP_HEAD_BYTES = 46
};

/* The skeleton's arrays follow one another: each value is the bytes a node of all the arrays before it. */
typedef enum rtk_node_array {
    RTK_NODE_PARENTS = 0,
    RTK_NODE_NAME_OFFSETS = 4,
    RTK_NODE_ROTATIONS = 8,
    RTK_NODE_TRANSLATIONS = 24,
    RTK_NODE_SCALES = 36,
    RTK_NODE_NAMES = 48
} rtk_node_array;

static inline const uint8_t *rtk_node_array_of(const rtk_file *file, rtk_node_array array) {
    return file->internal.nodes + (size_t)array * file->node_count;
}

typedef struct rtk_section {
    const uint8_t *tag, *body;
    size_t size;
} rtk_section;

static inline rtk_section rtk_section_at(const uint8_t *head) {
    return (rtk_section){head, head + RTK_SECTION_HEAD_BYTES, rtk_read_u32(head + RTK_TAG_BYTES)};
}

/* Reads the section at `*offset` and moves past it. False at the file's end, or if the section overruns it.
 */
static inline bool rtk_section_next(const rtk_file *file, size_t *offset, rtk_section *section) {
    size_t left = file->internal.size - *offset;
    if (left < RTK_SECTION_HEAD_BYTES) {
        return false;
    }
    *section = rtk_section_at(file->internal.data + *offset);
    if (section->size > left - RTK_SECTION_HEAD_BYTES) {
        return false;
    }
    *offset += RTK_SECTION_HEAD_BYTES + section->size;
    return true;
}

static inline bool rtk_section_is(const rtk_section *section, const char *tag) {
    return memcmp(section->tag, tag, RTK_TAG_BYTES) == 0;
}

/* Finds one of the sections that follow a checked clip. */
static inline bool rtk_clip_section(const rtk_clip *clip, const char *tag, rtk_section *section) {
    const uint8_t *head = clip->internal.extras.of.sections;
    for (uint32_t i = 0; i < clip->internal.extras.of.section_count; i++) {
        *section = rtk_section_at(head);
        if (rtk_section_is(section, tag)) {
            return true;
        }
        head = section->body + section->size;
    }
    return false;
}

/* Fills `clip` as rtk_clip_open does, but leaves its tracks unopened. False past the last clip. */
bool rtk_clip_read(const rtk_file *file, uint32_t index, rtk_clip *clip);

bool rtk_timing_is_sound(double duration, double rate, uint32_t frame_count);

/* The CRC-32 of a file of at least RTK_HEADER_BYTES, leaving out the checksum field. */
uint32_t rtk_file_checksum(const uint8_t *data, size_t size);

/* Each returns NULL if the bytes are sound, else what is wrong. */
const char *rtk_skeleton_open(rtk_file *file, const rtk_section *section);
const char *rtk_float_names_open(rtk_file *file, const rtk_section *section);
/* `*offset` is where the clip's section ends, and moves past the sections that belong to it. */
const char *rtk_clip_check(const rtk_file *file, const rtk_section *section, size_t *offset);

/* Fills `error`, unless it is NULL, and returns `status`. */
rtk_status rtk_runtime_error(rtk_error *error, rtk_status status, const char *format, ...)
#if defined(RTK_GNU_DIALECT) && !defined(__MINGW32__) /* there printf means Microsoft's */
    __attribute__((format(printf, 3, 4)))
#endif
    ;

#endif
