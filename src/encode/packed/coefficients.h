/* The sine transform of one track's segment, and whole coefficients near it. */
#ifndef RTK_ENCODE_PACKED_COEFFICIENTS_H
#define RTK_ENCODE_PACKED_COEFFICIENTS_H

#include "encode/packed/records.h"

enum {
    RTK_WIDEST_ALLOCATION = RTK_BIT_ALLOCATIONS - 1
};

typedef struct rtk_spectrum {
    const rtk_piece_task *task;
    uint32_t channel_count;
    float progress[RTK_LANES];
    float coefficients[4][RTK_LANES]; /* that hit the aim, in steps */
    float peak;
} rtk_spectrum;

typedef struct rtk_rounded_spectrum {
    uint8_t segment_scale, allocation;
    int16_t coefficients[4][RTK_LANES];
    rtk_lane_values values; /* as the sampler will give them */
} rtk_rounded_spectrum;

/* The spectrum of a straight line. */
void rtk_spectrum_start(const rtk_piece_task *task, rtk_spectrum *spectrum);
void rtk_spectrum_transform(rtk_spectrum *spectrum);

/* Rounds the coefficients at `segment_scale`, and holds them within the widths of `allocation`. If that
 * misses the goal by at most `most_excess`, tries rounding some the other way. Returns whether the goal is
 * met. */
bool rtk_spectrum_round(const rtk_spectrum *spectrum, uint8_t segment_scale, uint8_t allocation,
                        float most_excess, rtk_rounded_spectrum *rounded);

rtk_piece rtk_piece_from(const rtk_rounded_spectrum *rounded);

/* The value nearest to `value` that a field of `width` bits can reach. */
static inline float rtk_held_in_field(float value, uint32_t width) {
    int32_t least = -((1 << width) / 2);
    int32_t most = ((1 << width) - 1) / 2;
    value = value > (float)least ? value : (float)least;
    return value < (float)most ? value : (float)most;
}

#endif
