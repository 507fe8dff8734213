/* Tracks of single numbers, which float tracks and root motion both are.
 *
 * The packed codec holds them, three to a translation track, in units of each one's error bound. Clamping a
 * sample to its track's range lets the encoder make the lowest and highest values exact. */
#ifndef RTK_RUNTIME_SCALARS_H
#define RTK_RUNTIME_SCALARS_H

#include "runtime/time_map.h"

#include <float.h>

/* A scalar's range, as stored. */
enum {
    RTK_SCALAR_UNIT = 0,
    RTK_SCALAR_LOW = 4,
    RTK_SCALAR_HIGH = 8,
    RTK_SCALAR_IS_WHOLE = 12,
    RTK_SCALAR_RANGE_BYTES = 13
};

typedef struct rtk_scalars {
    const uint8_t *ranges, *keys;
    size_t size; /* of the keys */
    uint32_t count, key_count;
    rtk_profile profile; /* of the keys */
} rtk_scalars;

/* The keys of an archive or runtime profile as the packed codec sees them, unopened. */
struct rtk_tracks rtk_scalars_as_tracks(const rtk_scalars *scalars);

/* Returns NULL if they are sound, else what is wrong. An archive's keys are checked as they are unpacked. */
const char *rtk_scalars_check(const rtk_scalars *scalars);

/* Writes scalar i to `values[i]`, or with `slots` to the element that the i-th u32 there names. The keys are
 * raw, or else runtime or unpacked. `clip` lends its choice of sampler. */
void rtk_scalars_sample(const rtk_clip *clip, const rtk_scalars *scalars, rtk_key_blend at,
                        const uint8_t *slots, float *values);

/* The nearest finite float. */
static inline float rtk_saturate(double value) {
    return value > FLT_MAX ? FLT_MAX : value < -FLT_MAX ? -FLT_MAX : (float)value;
}

#endif
