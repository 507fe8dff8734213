/* From channels to quaternions. A track's channels are its rotation away from a centre, so they stay small,
 * and three of them do for most joints.
 *
 * The vector code does the same operations in the same order, and the encoder
 * calls these, so all agree to the bit. */
#ifndef RTK_RUNTIME_PACKED_ROTATION_H
#define RTK_RUNTIME_PACKED_ROTATION_H

#include <math.h>
#include <stdint.h>

/* A squared length that only forged bytes fall below. */
#define RTK_VANISHING (1.0F / (1 << 30))

/* How the fourth channel of a track of three falls with the others. This makes them nearly proportional to
 * the angle from the centre. */
#define RTK_FOURTH_FALL 0.3125F
#define RTK_LEAST_FOURTH (-1.0F) /* only forged bytes get here, and would overflow beyond */

static inline float rtk_packed_fourth(float x, float y, float z) {
    float fourth = 1 - (x * x + y * y + z * z) * RTK_FOURTH_FALL;
    return fourth > RTK_LEAST_FOURTH ? fourth : RTK_LEAST_FOURTH;
}

static inline float rtk_packed_norm(const float q[4]) {
    return (q[0] * q[0] + q[1] * q[1]) + (q[2] * q[2] + q[3] * q[3]);
}

static inline void rtk_packed_normalize(const float q[4], float unit[4]) {
    float norm = rtk_packed_norm(q);
    float lift = norm < RTK_VANISHING ? 1.0F : 0.0F;
    float factor = 1 / sqrtf(norm + lift);
    for (int i = 0; i < 3; i++) {
        unit[i] = q[i] * factor;
    }
    unit[3] = (q[3] + lift) * factor;
}

static inline void rtk_packed_multiply(const float a[4], const float b[4], float out[4]) {
    out[0] = (a[3] * b[0] + a[0] * b[3]) + (a[1] * b[2] - a[2] * b[1]);
    out[1] = (a[3] * b[1] + a[1] * b[3]) + (a[2] * b[0] - a[0] * b[2]);
    out[2] = (a[3] * b[2] + a[2] * b[3]) + (a[0] * b[1] - a[1] * b[0]);
    out[3] = (a[3] * b[3] - a[0] * b[0]) - (a[1] * b[1] + a[2] * b[2]);
}

static inline void rtk_packed_rotation(const int8_t centre[4], const float channels[4], float unit[4]) {
    const float from[4] = {(float)centre[0], (float)centre[1], (float)centre[2], (float)centre[3]};
    float product[4];
    rtk_packed_multiply(from, channels, product);
    rtk_packed_normalize(product, unit);
}

#endif
