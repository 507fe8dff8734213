/* The vector layer for WebAssembly's 128-bit SIMD. portable.c says what each operation does. */
#include "runtime/packed/kernels.h"

#ifdef RTK_HAS_WASM_SIMD
#include <wasm_simd128.h>

#define VEC_KERNEL rtk_kernel_128
#define VEC_LANES 4
#define VEC_INLINE RTK_INLINE
#define VEC_FUNCTION static

typedef v128_t vec_f32;
typedef v128_t vec_i32;
typedef struct vec_weights {
    v128_t low, high;
} vec_weights;

VEC_INLINE vec_f32 vec_splat(float value) {
    return wasm_f32x4_splat(value);
}

VEC_INLINE vec_f32 vec_add(vec_f32 a, vec_f32 b) {
    return wasm_f32x4_add(a, b);
}

VEC_INLINE vec_f32 vec_sub(vec_f32 a, vec_f32 b) {
    return wasm_f32x4_sub(a, b);
}

VEC_INLINE vec_f32 vec_mul(vec_f32 a, vec_f32 b) {
    return wasm_f32x4_mul(a, b);
}

VEC_INLINE vec_f32 vec_div(vec_f32 a, vec_f32 b) {
    return wasm_f32x4_div(a, b);
}

VEC_INLINE vec_f32 vec_max(vec_f32 a, vec_f32 b) {
    return wasm_f32x4_pmax(b, a);
}

VEC_INLINE vec_f32 vec_sqrt(vec_f32 a) {
    return wasm_f32x4_sqrt(a);
}

VEC_INLINE vec_i32 vec_less(vec_f32 a, vec_f32 b) {
    return wasm_f32x4_lt(a, b);
}

VEC_INLINE vec_f32 vec_keep(vec_i32 mask, vec_f32 a) {
    return wasm_v128_and(mask, a);
}

VEC_INLINE vec_f32 vec_select(vec_i32 mask, vec_f32 a, vec_f32 b) {
    return wasm_v128_bitselect(a, b, mask);
}

VEC_INLINE vec_i32 vec_splat_i32(int32_t value) {
    return wasm_i32x4_splat(value);
}

VEC_INLINE vec_i32 vec_add_i32(vec_i32 a, vec_i32 b) {
    return wasm_i32x4_add(a, b);
}

VEC_INLINE vec_i32 vec_shift_left(vec_i32 a, int bits) {
    return wasm_i32x4_shl(a, (uint32_t)bits);
}

VEC_INLINE vec_i32 vec_shift_right(vec_i32 a, int bits) {
    return wasm_i32x4_shr(a, (uint32_t)bits);
}

VEC_INLINE vec_i32 vec_evens(vec_i32 a, vec_i32 b) {
    return wasm_i32x4_shuffle(a, b, 0, 2, 4, 6);
}

VEC_INLINE vec_i32 vec_odds(vec_i32 a, vec_i32 b) {
    return wasm_i32x4_shuffle(a, b, 1, 3, 5, 7);
}

VEC_INLINE vec_f32 vec_to_float(vec_i32 a) {
    return wasm_f32x4_convert_i32x4(a);
}

VEC_INLINE vec_f32 vec_as_float(vec_i32 a) {
    return a;
}

VEC_INLINE vec_i32 vec_load(const void *bytes) {
    return wasm_v128_load(bytes);
}

VEC_INLINE vec_i32 vec_widen_bytes(const uint8_t *bytes) {
    return wasm_u32x4_extend_low_u16x8(wasm_u16x8_load8x8(bytes));
}

VEC_INLINE void vec_store(void *out, vec_f32 a) {
    wasm_v128_store(out, a);
}

VEC_INLINE void vec_store_lane(float *out, const vec_f32 rows[4], size_t lane, size_t count) {
    vec_f32 a = rows[lane];

    if (count == 4) {
        wasm_v128_store(out, a);
    } else {
        wasm_v128_store64_lane(out, a, 0);
        wasm_v128_store32_lane(out + 2, a, 2);
    }
}

VEC_INLINE void vec_transpose(vec_f32 rows[4]) {
    vec_f32 xy_low = wasm_i32x4_shuffle(rows[0], rows[1], 0, 4, 1, 5);
    vec_f32 xy_high = wasm_i32x4_shuffle(rows[0], rows[1], 2, 6, 3, 7);
    vec_f32 zw_low = wasm_i32x4_shuffle(rows[2], rows[3], 0, 4, 1, 5);
    vec_f32 zw_high = wasm_i32x4_shuffle(rows[2], rows[3], 2, 6, 3, 7);
    rows[0] = wasm_i64x2_shuffle(xy_low, zw_low, 0, 2);
    rows[1] = wasm_i64x2_shuffle(xy_low, zw_low, 1, 3);
    rows[2] = wasm_i64x2_shuffle(xy_high, zw_high, 0, 2);
    rows[3] = wasm_i64x2_shuffle(xy_high, zw_high, 1, 3);
}

VEC_INLINE uint32_t vec_find(const uint8_t *bytes, uint8_t value) {
    v128_t values = wasm_i8x16_splat((int8_t)value);
    return (uint32_t)wasm_i8x16_bitmask(wasm_i8x16_eq(vec_load(bytes), values)) |
           (uint32_t)wasm_i8x16_bitmask(wasm_i8x16_eq(vec_load(bytes + 16), values)) << 16;
}

VEC_INLINE vec_i32 vec_read_anchors(const uint8_t *row, size_t first, size_t width) {
    const uint8_t *bytes = row + first / 4 * (width / 2);
    const rtk_anchor_lanes *lanes = &rtk_anchors_by_half_width[width / 2];
    vec_i32 words = wasm_i8x16_swizzle(vec_load(bytes), vec_load(lanes->shuffle));
    return vec_shift_right(wasm_i32x4_mul(words, vec_load(lanes->factor)), lanes->lower[0] & 31);
}

VEC_INLINE v128_t blend_half(const int16_t *from, const int16_t *to, int16_t share) {
    v128_t shares = wasm_i16x8_splat(share);
    v128_t kept = wasm_i16x8_sub(vec_load(from), wasm_i16x8_q15mulr_sat(vec_load(from), shares));
    return wasm_i16x8_add(kept, wasm_i16x8_q15mulr_sat(vec_load(to), shares));
}

VEC_INLINE vec_weights vec_blend_weights(const int16_t *from, const int16_t *to, int16_t share) {
    return (vec_weights){blend_half(from, to, share), blend_half(from + 8, to + 8, share)};
}

/* The only high half of a product is doubled and rounded. The low half's top bit undoes the rounding. */
VEC_INLINE v128_t read_coefficients(const uint8_t *bytes, const rtk_allocation_lanes *allocation,
                                    size_t first) {
    v128_t windows = wasm_i8x16_swizzle(vec_load(bytes), vec_load(allocation->shuffle + first));
    v128_t raised = wasm_i16x8_mul(windows, vec_load(allocation->raise + first));
    v128_t lower = vec_load(allocation->lower + first);
    v128_t rounded = wasm_i16x8_q15mulr_sat(raised, wasm_u16x8_shr(lower, 1));
    return wasm_i16x8_add(rounded, wasm_i16x8_shr(wasm_i16x8_mul(raised, lower), 15));
}

VEC_INLINE vec_i32 vec_weigh(const uint8_t *middle, const rtk_allocation_lanes *allocation,
                             const vec_weights *weights) {
    return vec_add_i32(wasm_i32x4_dot_i16x8(read_coefficients(middle - 16, allocation, 0), weights->low),
                       wasm_i32x4_dot_i16x8(read_coefficients(middle, allocation, 8), weights->high));
}

VEC_INLINE vec_i32 vec_join_ones(vec_i32 a, vec_i32 b) {
    return vec_add_i32(wasm_i32x4_shuffle(a, b, 0, 4, 1, 5), wasm_i32x4_shuffle(a, b, 2, 6, 3, 7));
}

VEC_INLINE vec_i32 vec_join_twos(vec_i32 a, vec_i32 b) {
    return vec_add_i32(wasm_i64x2_shuffle(a, b, 0, 2), wasm_i64x2_shuffle(a, b, 1, 3));
}

#include "runtime/packed/kernel/kernel.h"
#endif
