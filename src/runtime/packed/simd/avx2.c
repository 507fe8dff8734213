/* The vector layer for AVX2. portable.c says what each operation does. */
#include "runtime/packed/kernels.h"

#ifdef RTK_HAS_AVX2
#include "portable/x86.h"

#define VEC_KERNEL rtk_kernel_256
#define VEC_LANES 8
#define VEC_INLINE RTK_TARGET("avx2,bmi,bmi2") RTK_INLINE
#define VEC_FUNCTION RTK_TARGET("avx2,bmi,bmi2") static

typedef __m256 vec_f32;
typedef __m256i vec_i32;
typedef __m256i vec_weights;

VEC_INLINE vec_f32 vec_splat(float value) {
    return _mm256_set1_ps(value);
}

VEC_INLINE vec_f32 vec_add(vec_f32 a, vec_f32 b) {
    return _mm256_add_ps(a, b);
}

VEC_INLINE vec_f32 vec_sub(vec_f32 a, vec_f32 b) {
    return _mm256_sub_ps(a, b);
}

VEC_INLINE vec_f32 vec_mul(vec_f32 a, vec_f32 b) {
    return _mm256_mul_ps(a, b);
}

VEC_INLINE vec_f32 vec_div(vec_f32 a, vec_f32 b) {
    return _mm256_div_ps(a, b);
}

VEC_INLINE vec_f32 vec_max(vec_f32 a, vec_f32 b) {
    return _mm256_max_ps(a, b);
}

VEC_INLINE vec_f32 vec_sqrt(vec_f32 a) {
    return _mm256_sqrt_ps(a);
}

VEC_INLINE vec_i32 vec_less(vec_f32 a, vec_f32 b) {
    return _mm256_castps_si256(_mm256_cmp_ps(a, b, _CMP_LT_OQ));
}

VEC_INLINE vec_f32 vec_keep(vec_i32 mask, vec_f32 a) {
    return _mm256_and_ps(_mm256_castsi256_ps(mask), a);
}

VEC_INLINE vec_f32 vec_select(vec_i32 mask, vec_f32 a, vec_f32 b) {
    return _mm256_blendv_ps(b, a, _mm256_castsi256_ps(mask));
}

VEC_INLINE vec_i32 vec_splat_i32(int32_t value) {
    return _mm256_set1_epi32(value);
}

VEC_INLINE vec_i32 vec_add_i32(vec_i32 a, vec_i32 b) {
    return _mm256_add_epi32(a, b);
}

VEC_INLINE vec_i32 vec_shift_left(vec_i32 a, int bits) {
    return _mm256_slli_epi32(a, bits);
}

VEC_INLINE vec_i32 vec_shift_right(vec_i32 a, int bits) {
    return _mm256_srai_epi32(a, bits);
}

VEC_INLINE vec_i32 vec_evens(vec_i32 a, vec_i32 b) {
    return _mm256_permute4x64_epi64(
        _mm256_castps_si256(_mm256_shuffle_ps(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b), 0x88)), 0xD8);
}

VEC_INLINE vec_i32 vec_odds(vec_i32 a, vec_i32 b) {
    return _mm256_permute4x64_epi64(
        _mm256_castps_si256(_mm256_shuffle_ps(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b), 0xDD)), 0xD8);
}

VEC_INLINE vec_f32 vec_to_float(vec_i32 a) {
    return _mm256_cvtepi32_ps(a);
}

VEC_INLINE vec_f32 vec_as_float(vec_i32 a) {
    return _mm256_castsi256_ps(a);
}

VEC_INLINE vec_i32 vec_load(const void *bytes) {
    return _mm256_loadu_si256((const vec_i32 *)bytes);
}

VEC_INLINE vec_i32 vec_widen_bytes(const uint8_t *bytes) {
    return _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)(const void *)bytes));
}

VEC_INLINE void vec_store(void *out, vec_f32 a) {
    _mm256_storeu_ps((float *)out, a);
}

VEC_INLINE void vec_store_lane(float *out, const vec_f32 rows[4], size_t lane, size_t count) {
    vec_f32 a = rows[lane % 4];
    __m128 four = lane >= 4 ? _mm256_extractf128_ps(a, 1) : _mm256_castps256_ps128(a);
    if (count == 4) {
        _mm_storeu_ps(out, four);
    } else {
        _mm_storel_pi((__m64 *)out, four);
        _mm_store_ss(out + 2, _mm_movehl_ps(four, four));
    }
}

VEC_INLINE void vec_transpose(vec_f32 rows[4]) {
    vec_f32 xy_low = _mm256_unpacklo_ps(rows[0], rows[1]);
    vec_f32 xy_high = _mm256_unpackhi_ps(rows[0], rows[1]);
    vec_f32 zw_low = _mm256_unpacklo_ps(rows[2], rows[3]);
    vec_f32 zw_high = _mm256_unpackhi_ps(rows[2], rows[3]);
    rows[0] = _mm256_shuffle_ps(xy_low, zw_low, 0x44);
    rows[1] = _mm256_shuffle_ps(xy_low, zw_low, 0xEE);
    rows[2] = _mm256_shuffle_ps(xy_high, zw_high, 0x44);
    rows[3] = _mm256_shuffle_ps(xy_high, zw_high, 0xEE);
}

VEC_INLINE uint32_t vec_find(const uint8_t *bytes, uint8_t value) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(vec_load(bytes), _mm256_set1_epi8((char)value)));
}

VEC_INLINE __m128i load_half(const void *bytes) {
    return _mm_loadu_si128((const __m128i *)bytes);
}

VEC_INLINE vec_i32 load_twice(const void *bytes) {
    return _mm256_broadcastsi128_si256(load_half(bytes));
}

VEC_INLINE vec_i32 vec_read_anchors(const uint8_t *row, size_t first, size_t width) {
    const uint8_t *bytes = row + first / 4 * (width / 2);
    const rtk_anchor_lanes *lanes = &rtk_anchors_by_half_width[width / 2];
    vec_i32 halves =
        _mm256_inserti128_si256(_mm256_castsi128_si256(load_half(bytes)), load_half(bytes + width / 2), 1);
    vec_i32 words = _mm256_shuffle_epi8(halves, load_twice(lanes->shuffle));
    return _mm256_srav_epi32(_mm256_sllv_epi32(words, load_twice(lanes->raise)), load_twice(lanes->lower));
}

VEC_INLINE vec_weights vec_blend_weights(const int16_t *from, const int16_t *to, int16_t share) {
    __m256i shares = _mm256_set1_epi16(share);
    __m256i kept = _mm256_sub_epi16(vec_load(from), _mm256_mulhrs_epi16(vec_load(from), shares));
    return _mm256_add_epi16(kept, _mm256_mulhrs_epi16(vec_load(to), shares));
}

VEC_INLINE vec_i32 vec_weigh(const uint8_t *middle, const rtk_allocation_lanes *allocation,
                             const vec_weights *weights) {
    __m256i windows = _mm256_shuffle_epi8(vec_load(middle - 16), vec_load(allocation->shuffle));
    __m256i raised = _mm256_mullo_epi16(windows, vec_load(allocation->raise));
    return _mm256_madd_epi16(_mm256_mulhi_epi16(raised, vec_load(allocation->lower)), *weights);
}

VEC_INLINE vec_i32 vec_join_ones(vec_i32 a, vec_i32 b) {
    return vec_add_i32(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
}

VEC_INLINE vec_i32 vec_join_twos(vec_i32 a, vec_i32 b) {
    return vec_add_i32(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
}

VEC_INLINE vec_i32 vec_join_fours(vec_i32 a, vec_i32 b) {
    return vec_add_i32(_mm256_blend_epi32(a, b, 0xF0), _mm256_permute2x128_si256(a, b, 0x21));
}

#include "runtime/packed/kernel/kernel.h"
#endif
