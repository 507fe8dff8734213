/* Checks on the floats of an untrusted file. Each is false for NaN. */
#ifndef RTK_RUNTIME_FLOATS_H
#define RTK_RUNTIME_FLOATS_H

#include "portable/bytes.h"

#include <math.h>
#include <stdbool.h>

/* By its bits, which a host's fast-maths flags cannot assume away. */
static inline bool rtk_is_finite(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (bits >> 52 & 0x7FF) != 0x7FF;
}

static inline bool rtk_are_finite(const uint8_t *floats, size_t count) {
    bool all = true;
    for (size_t i = 0; i < count; i++) {
        all &= (rtk_read_u32(floats + i * sizeof(float)) >> 23 & 0xFF) != 0xFF;
    }
    return all;
}

static inline bool rtk_are_unit_quaternions(const uint8_t *quaternions, size_t count) {
    bool all = rtk_are_finite(quaternions, 4 * count);
    for (size_t i = 0; i < count; i++) {
        float q[4];
        memcpy(q, quaternions + i * sizeof q, sizeof q);
        all &= fabsf(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] - 1) < 1e-4F;
    }
    return all;
}

#endif
