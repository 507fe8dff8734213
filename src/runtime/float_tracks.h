/* A clip's floats. They have frames and steps of their own, so that a face costs the body no keys. */
#ifndef RTK_RUNTIME_FLOAT_TRACKS_H
#define RTK_RUNTIME_FLOAT_TRACKS_H

#include "runtime/container.h"
#include "runtime/scalars.h"

enum {
    RTK_FLOATS_FRAME_COUNT = 8,
    RTK_FLOATS_STEP_COUNT = 12,
    RTK_FLOATS_PRECISION = 16,
    RTK_FLOATS_CONSTANT_COUNT = 20,
    RTK_FLOATS_MOVING_COUNT = 24,
    RTK_FLOATS_HEAD_BYTES = 28,

    RTK_CONSTANT_FLOAT_BYTES = 8
};

/* The parts of the section. */
typedef struct rtk_float_tracks {
    double rate;
    rtk_time_map map;
    const uint8_t *constants; /* each a u32 float and its f32 value */
    uint32_t constant_count;
    const uint8_t *moving_floats; /* a u32 for each of `moving` */
    rtk_scalars moving;
} rtk_float_tracks;

/* NULL if the file has no floats. */
const uint8_t *rtk_float_rests_of(const rtk_file *file);

/* False if the clip leaves every float at rest. */
bool rtk_float_tracks_of(const rtk_clip *clip, rtk_float_tracks *tracks);

/* Both return NULL if the bytes are sound, else what is wrong. The first adds to the clip's `unpack_size`,
 * and the second unpacks into that end of `buffer`. */
const char *rtk_float_tracks_read(rtk_clip *clip, const rtk_section *section);
const char *rtk_float_tracks_unpack(rtk_clip *clip, uint8_t *buffer);

#endif
