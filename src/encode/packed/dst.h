/* The sine transform of one track's segment, and whole coefficients near it that meet the goal. */
#ifndef RTK_ENCODE_PACKED_DST_H
#define RTK_ENCODE_PACKED_DST_H

#include "encode/packed/records.h"

typedef struct rtk_spectrum {
    const rtk_piece_task *task;
    uint32_t channel_count, length; /* the coefficients of a channel */
    float progress[RTK_LANES];
    rtk_lane_values coefficients; /* that hit the aim, in quantiser steps */
    /* Each channel's mean squared error, in limits, if one coefficient is off by one quantiser step. */
    float weights[4];
    /* The segment scale at which rounding every coefficient would make that error 1 in all. */
    float unit_scale;
} rtk_spectrum;

/* How to quantise a spectrum. */
typedef struct rtk_quantisation {
    uint8_t segment_scale;
    float rounding;        /* added to a magnitude before its fraction is dropped */
    rtk_lane_values range; /* a coefficient is at least minus this, and less than it; or else zero */
} rtk_quantisation;

/* Each of these has the batch adopt the piece that it finds, and returns whether that meets the goal. */
bool rtk_fit_straight_line(const rtk_piece_task *task, rtk_piece *piece);
bool rtk_fit_coefficients(const rtk_spectrum *spectrum, const rtk_quantisation *how, rtk_piece *piece);

void rtk_transform_segment(const rtk_piece_task *task, rtk_spectrum *spectrum);

/* The whole number near `value` that a coefficient of this range can be. */
static inline int32_t rtk_quantise(float value, float range, float rounding) {
    value = rtk_lesser(rtk_greater(value, -range), rtk_greater(range - 1, 0));
    return (int32_t)(value + copysignf(rounding, value));
}

#endif
