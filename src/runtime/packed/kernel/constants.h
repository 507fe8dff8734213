/* A bundle's constant tracks. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_CONSTANTS_H
#define RTK_RUNTIME_PACKED_KERNEL_CONSTANTS_H

#include "runtime/packed/kernel/quaternions.h"

/* Constants that are floats already. Returns the end of `values`. */
VEC_INLINE const uint8_t *copy_constants(const uint8_t *values, const uint8_t *nodes, size_t count,
                                         size_t size, float *out) {
    for (size_t i = 0; out && i < count; i++) {
        memcpy(out + nodes[i] * size, values + i * size * sizeof(float), size * sizeof(float));
    }
    return values + count * size * sizeof(float);
}

RTK_NO_INLINE VEC_FUNCTION void sample_constants(const rtk_bundle *bundle, const rtk_pose *pose) {
    const uint8_t *counts = bundle->counts;
    const uint8_t *nodes = bundle->data + RTK_BUNDLE_HEAD_BYTES;
    const uint8_t *values = bundle->data + bundle->constants;
    float *rotations = (float *)pose->rotations;
    size_t count = counts[RTK_FORM_ROTATION_I8];
    for (size_t i = 0; i < count; i += VEC_LANES) {
        scatter(normalized(load_i8_quaternions(values + 4 * i)), nodes + i, count - i, 4, rotations);
    }
    nodes += count;
    values += count * rtk_form_bytes(RTK_FORM_ROTATION_I8);
    count = counts[RTK_FORM_ROTATION_I16];
    for (size_t i = 0; i < count; i += VEC_LANES) {
        scatter(normalized(load_i16_quaternions(values + 8 * i, count - i)), nodes + i, count - i, 4,
                rotations);
    }
    nodes += count;
    values += count * rtk_form_bytes(RTK_FORM_ROTATION_I16);
    values = copy_constants(values, nodes, counts[RTK_FORM_ROTATION_F32], 4, rotations);
    nodes += counts[RTK_FORM_ROTATION_F32];
    values = copy_constants(values, nodes, counts[RTK_FORM_TRANSLATION_F32], 3, (float *)pose->translations);
    nodes += counts[RTK_FORM_TRANSLATION_F32];
    copy_constants(values, nodes, counts[RTK_FORM_SCALE_F32], 3, (float *)pose->scales);
}

#endif
