/* Reads a row's anchors and quantiser steps, one channel a lane. Lanes without a track mean nothing. */
#ifndef RTK_RUNTIME_PACKED_AVX2_FIELDS_H
#define RTK_RUNTIME_PACKED_AVX2_FIELDS_H

#include "runtime/packed/avx2/quaternions.h"
#include "runtime/packed/layout.h"

/* Brings four anchors of one width into four words. */
typedef struct anchor_lanes {
    uint32_t shuffle[4], raise[4], lower[4];
} anchor_lanes;

// clang-format off
#define EACH_LANE(F, width) {F(0, width), F(1, width), F(2, width), F(3, width)}
#define SHUFFLE(lane, width) ((lane) * (width) / 8 * 0x01010101U + 0x03020100U)
#define RAISE(lane, width) (32 - (width) - (lane) * (width) % 8)
#define LOWER(lane, width) (32 - (width))
#define LANES(width) {EACH_LANE(SHUFFLE, width), EACH_LANE(RAISE, width), EACH_LANE(LOWER, width)}

static const anchor_lanes anchors_by_half_width[] = {
    LANES(0), LANES(2), LANES(4), LANES(6), LANES(8), LANES(10), LANES(12), LANES(14), LANES(16),
    LANES(18), LANES(20), LANES(22), LANES(24), LANES(26), LANES(28), LANES(32), LANES(32)};
// clang-format on

AVX2_INLINE __m256i widen_bytes(const uint8_t *bytes) {
    return _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i_u *)bytes));
}

AVX2_INLINE __m256i load_twice(const void *bytes) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i_u *)bytes));
}

AVX2_INLINE __m256i read_anchors(const uint8_t *bytes, size_t width) {
    const anchor_lanes *lanes = &anchors_by_half_width[width / 2];
    __m256i halves = _mm256_loadu2_m128i((const __m128i_u *)(bytes + width / 2), (const __m128i_u *)bytes);
    __m256i words = _mm256_shuffle_epi8(halves, load_twice(lanes->shuffle));
    __m256i raised = _mm256_sllv_epi32(words, load_twice(lanes->raise));
    return _mm256_srav_epi32(raised, load_twice(lanes->lower));
}

/* rtk_quantiser_step of eight codes. */
AVX2_INLINE __m256 read_quantiser_steps(const uint8_t *codes, rtk_property property) {
    __m256i wide = widen_bytes(codes);
    if (property != RTK_ROTATION) {
        return _mm256_castsi256_ps(_mm256_slli_epi32(wide, 23));
    }
    __m256i bias = _mm256_castps_si256(_mm256_set1_ps(rtk_power(0)));
    return _mm256_castsi256_ps(_mm256_add_epi32(_mm256_slli_epi32(wide, 21), bias));
}

/* The first `fourths` lanes take their fourth channel from `row`. */
AVX2_INLINE __m256 with_stored_fourths(__m256 derived, __m256 row, uint32_t fourths) {
    __m256 is_stored =
        _mm256_cmp_ps(_mm256_setr_ps(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_ps((float)fourths), _CMP_LT_OQ);
    return _mm256_blendv_ps(derived, row, is_stored);
}

#endif
