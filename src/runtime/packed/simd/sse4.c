/* The vector layer for SSE4.1. portable.c says what each operation does. */
#include "runtime/packed/kernels.h"

#ifdef RTK_HAS_SSE4
#include "portable/x86.h"

#define VEC_KERNEL rtk_kernel_128
#define VEC_LANES 4
#define VEC_INLINE RTK_TARGET("sse4.1") RTK_INLINE
#define VEC_FUNCTION RTK_TARGET("sse4.1") static

typedef __m128 vec_f32;
typedef __m128i vec_i32;
typedef struct vec_weights {
    __m128i low, high;
} vec_weights;

VEC_INLINE vec_f32 vec_splat(float value) {
    return _mm_set1_ps(value);
}

VEC_INLINE vec_f32 vec_add(vec_f32 a, vec_f32 b) {
    return _mm_add_ps(a, b);
}

VEC_INLINE vec_f32 vec_sub(vec_f32 a, vec_f32 b) {
    return _mm_sub_ps(a, b);
}

VEC_INLINE vec_f32 vec_mul(vec_f32 a, vec_f32 b) {
    return _mm_mul_ps(a, b);
}

VEC_INLINE vec_f32 vec_div(vec_f32 a, vec_f32 b) {
    return _mm_div_ps(a, b);
}

VEC_INLINE vec_f32 vec_max(vec_f32 a, vec_f32 b) {
    return _mm_max_ps(a, b);
}

VEC_INLINE vec_f32 vec_sqrt(vec_f32 a) {
    return _mm_sqrt_ps(a);
}

VEC_INLINE vec_i32 vec_less(vec_f32 a, vec_f32 b) {
    return _mm_castps_si128(_mm_cmplt_ps(a, b));
}

VEC_INLINE vec_f32 vec_keep(vec_i32 mask, vec_f32 a) {
    return _mm_and_ps(_mm_castsi128_ps(mask), a);
}

VEC_INLINE vec_f32 vec_select(vec_i32 mask, vec_f32 a, vec_f32 b) {
    return _mm_blendv_ps(b, a, _mm_castsi128_ps(mask));
}

VEC_INLINE vec_i32 vec_splat_i32(int32_t value) {
    return _mm_set1_epi32(value);
}

VEC_INLINE vec_i32 vec_add_i32(vec_i32 a, vec_i32 b) {
    return _mm_add_epi32(a, b);
}

VEC_INLINE vec_i32 vec_shift_left(vec_i32 a, int bits) {
    return _mm_slli_epi32(a, bits);
}

VEC_INLINE vec_i32 vec_shift_right(vec_i32 a, int bits) {
    return _mm_srai_epi32(a, bits);
}

VEC_INLINE vec_i32 vec_evens(vec_i32 a, vec_i32 b) {
    return _mm_castps_si128(_mm_shuffle_ps(_mm_castsi128_ps(a), _mm_castsi128_ps(b), 0x88));
}

VEC_INLINE vec_i32 vec_odds(vec_i32 a, vec_i32 b) {
    return _mm_castps_si128(_mm_shuffle_ps(_mm_castsi128_ps(a), _mm_castsi128_ps(b), 0xDD));
}

VEC_INLINE vec_f32 vec_to_float(vec_i32 a) {
    return _mm_cvtepi32_ps(a);
}

VEC_INLINE vec_f32 vec_as_float(vec_i32 a) {
    return _mm_castsi128_ps(a);
}

VEC_INLINE vec_i32 vec_load(const void *bytes) {
    return _mm_loadu_si128((const vec_i32 *)bytes);
}

VEC_INLINE vec_i32 vec_widen_bytes(const uint8_t *bytes) {
    return _mm_cvtepu8_epi32(_mm_cvtsi32_si128(rtk_read_i32(bytes)));
}

VEC_INLINE void vec_store(void *out, vec_f32 a) {
    _mm_storeu_ps((float *)out, a);
}

VEC_INLINE void vec_store_lane(float *out, const vec_f32 rows[4], size_t lane, size_t count) {
    vec_f32 a = rows[lane];

    if (count == 4) {
        _mm_storeu_ps(out, a);
    } else {
        _mm_storel_pi((__m64 *)out, a);
        _mm_store_ss(out + 2, _mm_movehl_ps(a, a));
    }
}

VEC_INLINE void vec_transpose(vec_f32 rows[4]) {
    vec_f32 xy_low = _mm_unpacklo_ps(rows[0], rows[1]);
    vec_f32 xy_high = _mm_unpackhi_ps(rows[0], rows[1]);
    vec_f32 zw_low = _mm_unpacklo_ps(rows[2], rows[3]);
    vec_f32 zw_high = _mm_unpackhi_ps(rows[2], rows[3]);
    rows[0] = _mm_shuffle_ps(xy_low, zw_low, 0x44);
    rows[1] = _mm_shuffle_ps(xy_low, zw_low, 0xEE);
    rows[2] = _mm_shuffle_ps(xy_high, zw_high, 0x44);
    rows[3] = _mm_shuffle_ps(xy_high, zw_high, 0xEE);
}

VEC_INLINE uint32_t vec_find(const uint8_t *bytes, uint8_t value) {
    __m128i values = _mm_set1_epi8((char)value);
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(vec_load(bytes), values)) |
           (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(vec_load(bytes + 16), values)) << 16;
}

VEC_INLINE vec_i32 load_aligned(const void *bytes) {
    return _mm_load_si128((const __m128i *)bytes);
}

VEC_INLINE vec_i32 vec_read_anchors(const uint8_t *row, size_t first, size_t width) {
    const uint8_t *bytes = row + first / 4 * (width / 2);
    const rtk_anchor_lanes *lanes = &rtk_anchors_by_half_width[width / 2];
    vec_i32 words = _mm_shuffle_epi8(vec_load(bytes), load_aligned(lanes->shuffle));
    return _mm_sra_epi32(_mm_mullo_epi32(words, load_aligned(lanes->factor)),
                         _mm_cvtsi32_si128(lanes->lower[0]));
}

VEC_INLINE __m128i blend_half(const int16_t *from, const int16_t *to, int16_t share) {
    __m128i shares = _mm_set1_epi16(share);
    __m128i kept = _mm_sub_epi16(vec_load(from), _mm_mulhrs_epi16(vec_load(from), shares));
    return _mm_add_epi16(kept, _mm_mulhrs_epi16(vec_load(to), shares));
}

VEC_INLINE vec_weights vec_blend_weights(const int16_t *from, const int16_t *to, int16_t share) {
    return (vec_weights){blend_half(from, to, share), blend_half(from + 8, to + 8, share)};
}

VEC_INLINE __m128i read_coefficients(const uint8_t *bytes, const rtk_allocation_lanes *allocation,
                                     size_t first) {
    __m128i windows = _mm_shuffle_epi8(vec_load(bytes), load_aligned(allocation->shuffle + first));
    return _mm_mulhi_epi16(_mm_mullo_epi16(windows, load_aligned(allocation->raise + first)),
                           load_aligned(allocation->lower + first));
}

VEC_INLINE vec_i32 vec_weigh(const uint8_t *middle, const rtk_allocation_lanes *allocation,
                             const vec_weights *weights) {
    return vec_add_i32(_mm_madd_epi16(read_coefficients(middle - 16, allocation, 0), weights->low),
                       _mm_madd_epi16(read_coefficients(middle, allocation, 8), weights->high));
}

VEC_INLINE vec_i32 vec_join_ones(vec_i32 a, vec_i32 b) {
    return vec_add_i32(vec_evens(a, b), vec_odds(a, b));
}

VEC_INLINE vec_i32 vec_join_twos(vec_i32 a, vec_i32 b) {
    return vec_join_ones(a, b);
}

#include "runtime/packed/kernel/kernel.h"
#endif
