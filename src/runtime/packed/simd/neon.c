/* The vector layer for AArch64's NEON. portable.c says what each operation does. */
#include "runtime/packed/kernels.h"

#ifdef RTK_HAS_NEON
#include <arm_neon.h>

#define VEC_KERNEL rtk_kernel_128
#define VEC_LANES 4
#define VEC_INLINE RTK_INLINE
#define VEC_FUNCTION static

typedef float32x4_t vec_f32;
typedef int32x4_t vec_i32;
typedef struct vec_weights {
    int16x8_t low, high;
} vec_weights;

VEC_INLINE vec_f32 vec_splat(float value) {
    return vdupq_n_f32(value);
}

VEC_INLINE vec_f32 vec_add(vec_f32 a, vec_f32 b) {
    return vaddq_f32(a, b);
}

VEC_INLINE vec_f32 vec_sub(vec_f32 a, vec_f32 b) {
    return vsubq_f32(a, b);
}

VEC_INLINE vec_f32 vec_mul(vec_f32 a, vec_f32 b) {
    return vmulq_f32(a, b);
}

VEC_INLINE vec_f32 vec_div(vec_f32 a, vec_f32 b) {
    return vdivq_f32(a, b);
}

VEC_INLINE vec_f32 vec_max(vec_f32 a, vec_f32 b) {
    return vmaxq_f32(a, b);
}

VEC_INLINE vec_f32 vec_sqrt(vec_f32 a) {
    return vsqrtq_f32(a);
}

VEC_INLINE vec_i32 vec_less(vec_f32 a, vec_f32 b) {
    return vreinterpretq_s32_u32(vcltq_f32(a, b));
}

VEC_INLINE vec_f32 vec_keep(vec_i32 mask, vec_f32 a) {
    return vreinterpretq_f32_s32(vandq_s32(mask, vreinterpretq_s32_f32(a)));
}

VEC_INLINE vec_f32 vec_select(vec_i32 mask, vec_f32 a, vec_f32 b) {
    return vbslq_f32(vreinterpretq_u32_s32(mask), a, b);
}

VEC_INLINE vec_i32 vec_splat_i32(int32_t value) {
    return vdupq_n_s32(value);
}

VEC_INLINE vec_i32 vec_add_i32(vec_i32 a, vec_i32 b) {
    return vreinterpretq_s32_u32(vaddq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)));
}

VEC_INLINE vec_i32 vec_shift_left(vec_i32 a, int bits) {
    return vshlq_s32(a, vdupq_n_s32(bits));
}

VEC_INLINE vec_i32 vec_shift_right(vec_i32 a, int bits) {
    return vshlq_s32(a, vdupq_n_s32(-bits));
}

VEC_INLINE vec_i32 vec_evens(vec_i32 a, vec_i32 b) {
    return vuzp1q_s32(a, b);
}

VEC_INLINE vec_i32 vec_odds(vec_i32 a, vec_i32 b) {
    return vuzp2q_s32(a, b);
}

VEC_INLINE vec_f32 vec_to_float(vec_i32 a) {
    return vcvtq_f32_s32(a);
}

VEC_INLINE vec_f32 vec_as_float(vec_i32 a) {
    return vreinterpretq_f32_s32(a);
}

VEC_INLINE vec_i32 vec_load(const void *bytes) {
    return vreinterpretq_s32_u8(vld1q_u8((const uint8_t *)bytes));
}

VEC_INLINE vec_i32 vec_widen_bytes(const uint8_t *bytes) {
    return vreinterpretq_s32_u32(vmovl_u16(vget_low_u16(vmovl_u8(vld1_u8(bytes)))));
}

VEC_INLINE void vec_store(void *out, vec_f32 a) {
    vst1q_u8((uint8_t *)out, vreinterpretq_u8_f32(a));
}

VEC_INLINE void vec_store_lane(float *out, const vec_f32 rows[4], size_t lane, size_t count) {
    vec_f32 a = rows[lane];

    if (count == 4) {
        vst1q_f32(out, a);
    } else {
        vst1_f32(out, vget_low_f32(a));
        vst1q_lane_f32(out + 2, a, 2);
    }
}

VEC_INLINE void vec_transpose(vec_f32 rows[4]) {
    float32x4x2_t xz = vzipq_f32(rows[0], rows[2]);
    float32x4x2_t yw = vzipq_f32(rows[1], rows[3]);
    rows[0] = vzip1q_f32(xz.val[0], yw.val[0]);
    rows[1] = vzip2q_f32(xz.val[0], yw.val[0]);
    rows[2] = vzip1q_f32(xz.val[1], yw.val[1]);
    rows[3] = vzip2q_f32(xz.val[1], yw.val[1]);
}

VEC_INLINE uint32_t vec_find(const uint8_t *bytes, uint8_t value) {
    uint8x16_t bits = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    uint8x16_t low = vandq_u8(vceqq_u8(vld1q_u8(bytes), vdupq_n_u8(value)), bits);
    uint8x16_t high = vandq_u8(vceqq_u8(vld1q_u8(bytes + 16), vdupq_n_u8(value)), bits);
    uint8x16_t pairs = vpaddq_u8(low, high);
    uint8x16_t fours = vpaddq_u8(pairs, pairs);
    return vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)), 0);
}

VEC_INLINE uint8x16_t shuffled(const uint8_t *bytes, const void *order) {
    return vqtbl1q_u8(vld1q_u8(bytes), vld1q_u8((const uint8_t *)order));
}

VEC_INLINE vec_i32 vec_read_anchors(const uint8_t *row, size_t first, size_t width) {
    const uint8_t *bytes = row + first / 4 * (width / 2);
    const rtk_anchor_lanes *lanes = &rtk_anchors_by_half_width[width / 2];
    vec_i32 words = vreinterpretq_s32_u8(shuffled(bytes, lanes->shuffle));
    return vshlq_s32(vshlq_s32(words, vld1q_s32(lanes->raise)), vnegq_s32(vld1q_s32(lanes->lower)));
}

VEC_INLINE int16x8_t blend_half(const int16_t *from, const int16_t *to, int16_t share) {
    int16x8_t kept = vsubq_s16(vld1q_s16(from), vqrdmulhq_n_s16(vld1q_s16(from), share));
    return vaddq_s16(kept, vqrdmulhq_n_s16(vld1q_s16(to), share));
}

VEC_INLINE vec_weights vec_blend_weights(const int16_t *from, const int16_t *to, int16_t share) {
    return (vec_weights){blend_half(from, to, share), blend_half(from + 8, to + 8, share)};
}

/* NEON's high half of a product is doubled. */
VEC_INLINE int16x8_t read_coefficients(const uint8_t *bytes, const rtk_allocation_lanes *allocation,
                                       size_t first) {
    uint16x8_t windows = vreinterpretq_u16_u8(shuffled(bytes, allocation->shuffle + first));
    uint16x8_t raised = vmulq_u16(windows, vld1q_u16(allocation->raise + first));
    uint16x8_t half_lower = vshrq_n_u16(vld1q_u16(allocation->lower + first), 1);
    return vqdmulhq_s16(vreinterpretq_s16_u16(raised), vreinterpretq_s16_u16(half_lower));
}

VEC_INLINE vec_i32 vec_weigh(const uint8_t *middle, const rtk_allocation_lanes *allocation,
                             const vec_weights *weights) {
    int16x8_t low = read_coefficients(middle - 16, allocation, 0);
    int16x8_t high = read_coefficients(middle, allocation, 8);
    vec_i32 sums =
        vmlal_high_s16(vmull_s16(vget_low_s16(low), vget_low_s16(weights->low)), low, weights->low);
    return vmlal_high_s16(vmlal_s16(sums, vget_low_s16(high), vget_low_s16(weights->high)), high,
                          weights->high);
}

VEC_INLINE vec_i32 vec_join_ones(vec_i32 a, vec_i32 b) {
    return vpaddq_s32(a, b);
}

VEC_INLINE vec_i32 vec_join_twos(vec_i32 a, vec_i32 b) {
    return vpaddq_s32(a, b);
}

#include "runtime/packed/kernel/kernel.h"
#endif
