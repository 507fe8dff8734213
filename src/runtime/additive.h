/* Additive clips. The tracks hold whole poses, which the encoder can bound in world space like any other's,
 * and sampling takes the reference pose off them. */
#ifndef RTK_RUNTIME_ADDITIVE_H
#define RTK_RUNTIME_ADDITIVE_H

#include "runtime/container.h"

/* Where one channel's reference comes from. A node's byte has two bits for each of its rotation, translation
 * and scale, from the lowest up. */
typedef enum rtk_reference_form {
    RTK_REFERENCE_UNUSED = 0, /* the channel never differs from its reference */
    RTK_REFERENCE_REST = 1,
    RTK_REFERENCE_STORED = 2
} rtk_reference_form;

enum {
    RTK_REFERENCE_CHANNELS = 3,
    RTK_REFERENCE_FORM_BITS = 2
};

static inline size_t rtk_reference_bytes(uint32_t channel) {
    return channel == 0 ? sizeof(float[4]) : sizeof(float[3]);
}

/* Goes through the nodes of an additive clip in order. */
typedef struct rtk_reference_cursor {
    const struct rtk_tracks *tracks;
    const uint8_t *forms, *stored;
    size_t node;
} rtk_reference_cursor;

rtk_reference_cursor rtk_reference_begin(const rtk_clip *clip);

/* Points at the next node's rotation, translation and scale; NULL for each that is unused. */
void rtk_reference_next(rtk_reference_cursor *cursor, const uint8_t *channels[RTK_REFERENCE_CHANNELS]);

/* What --additive was given: "first", "rest" or a clip's name; NULL for a clip of whole poses. */
const char *rtk_additive_reference_name(const rtk_clip *clip);

/* Returns NULL if the bytes are sound, else what is wrong. */
const char *rtk_additive_read(rtk_clip *clip, const rtk_section *section);

/* Turn what the tracks of an additive clip gave into differences. */
void rtk_additive_subtract(const rtk_clip *clip, const rtk_pose *pose);
void rtk_additive_subtract_node(const rtk_clip *clip, uint32_t node, rtk_transform *transform);

#endif
