/* Checks on the floats of an untrusted file. Each is false for NaN. */
#ifndef RTK_RUNTIME_FLOATS_H
#define RTK_RUNTIME_FLOATS_H

#include "portable/bytes.h"

#include <math.h>
#include <stdbool.h>

static inline bool rtk_are_finite(const uint8_t *floats, size_t count) {
    bool all = true;
    for (size_t i = 0; i < count; i++) {
        all &= isfinite(rtk_read_f32(floats + i * sizeof(float))) != 0;
    }
    return all;
}

static inline bool rtk_are_unit_quaternions(const uint8_t *quaternions, size_t count) {
    bool all = true;
    for (size_t i = 0; i < count; i++) {
        float q[4];
        memcpy(q, quaternions + i * sizeof q, sizeof q);
        all &= fabsf(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] - 1) < 1e-4F;
    }
    return all;
}

#endif
