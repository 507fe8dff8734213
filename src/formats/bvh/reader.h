/* What the two halves of the BVH reader share: the hierarchy, and then the frames. */
#ifndef RTK_FORMATS_BVH_READER_H
#define RTK_FORMATS_BVH_READER_H

#include "formats/keyed/description.h"

#include <float.h>

typedef struct rtk_bvh_channel {
    uint32_t node;
    rtk_keyed_part part;
    unsigned axis;
} rtk_bvh_channel;

typedef struct rtk_bvh_reader {
    rtk_context *context;
    rtk_scene *scene;
    const char *start, *at, *end;
    rtk_description description;        /* in the scene's arena */
    RTK_LIST(rtk_bvh_channel) channels; /* as in a frame, and so by node */
} rtk_bvh_reader;

/* Control characters count, so padding and the end-of-file mark of DOS do no harm. */
static inline bool rtk_bvh_is_space(char c) {
    return (uint8_t)c <= ' ';
}

static inline bool rtk_bvh_is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* A number too large for a float becomes infinite, which is refused with its node's name. */
static inline float rtk_bvh_narrow(double number) {
    return fabs(number) <= FLT_MAX ? (float)number : INFINITY;
}

void rtk_bvh_skip_space(rtk_bvh_reader *in);

/* These pass over white space first. A keyword is in lower case, and matches in any. */
bool rtk_bvh_accept(rtk_bvh_reader *in, const char *keyword);
bool rtk_bvh_read_number(rtk_bvh_reader *in, const char *meaning, double *value);
bool rtk_bvh_read_count(rtk_bvh_reader *in, const char *meaning, double *count);
/* Always false. Quotes the next word. */
bool rtk_bvh_fail_expecting(rtk_bvh_reader *in, const char *wanted);
/* It counts lines, so it is for messages only. */
size_t rtk_bvh_line_of(const rtk_bvh_reader *in, const char *at);

/* Reads up to and with the word MOTION. */
bool rtk_bvh_read_hierarchy(rtk_bvh_reader *in);
bool rtk_bvh_read_motion(rtk_bvh_reader *in);

#endif
