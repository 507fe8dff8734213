/* The weighted sum of each record's coefficients, for a group of tracks. */
#ifndef RTK_RUNTIME_PACKED_AVX2_SUMS_H
#define RTK_RUNTIME_PACKED_AVX2_SUMS_H

#include "runtime/packed/avx2/quaternions.h"
#include "runtime/packed/sample.h"

/* Partial sums, by channel. */
typedef struct channel_sums {
    __m256i x, y, z, w;
} channel_sums;

/* The blend of the two keys' rows of the DST basis. */
AVX2_INLINE __m256i weights_at(const rtk_moment *moment) {
    __m256i share = _mm256_set1_epi16(moment->share);
    __m256i from = load_32_bytes(rtk_dst_basis_at(moment->span, moment->key));
    __m256i to = load_32_bytes(rtk_dst_basis_at(moment->span, moment->key + 1));
    return _mm256_add_epi16(_mm256_sub_epi16(from, _mm256_mulhrs_epi16(from, share)),
                            _mm256_mulhrs_epi16(to, share));
}

/* Eight partial sums of the record that has this middle. The load may start in the bundle's earlier bytes. */
AVX2_INLINE __m256i weigh_record(const uint8_t *middle, const rtk_allocation_lanes *allocation,
                                 __m256i weights) {
    __m256i windows = _mm256_shuffle_epi8(load_32_bytes(middle - 16), load_32_bytes(allocation->shuffle));
    __m256i raised = _mm256_mullo_epi16(windows, load_32_bytes(allocation->raise));
    return _mm256_madd_epi16(_mm256_mulhi_epi16(raised, load_32_bytes(allocation->lower)), weights);
}

/* Zeros for a plain track, and past the group's last. Moves the cursor's records past the track. */
AVX2_INLINE channel_sums weigh_track(rtk_cursor *cursor, rtk_group group, uint32_t lane, __m256i weights) {
    channel_sums sums = {0};
    if (lane < group.count) {
        const rtk_allocation_lanes *allocation =
            &rtk_allocations_in_lanes[cursor->codes[(size_t)group.first + lane]];
        const uint8_t *middle = cursor->records + allocation->middle;
        sums.x = weigh_record(middle, allocation, weights);
        sums.y = weigh_record(middle + allocation->size, allocation, weights);
        sums.z = weigh_record(middle + 2 * allocation->size, allocation, weights);
        cursor->records += 3 * allocation->size;
        if (lane < group.fourths) {
            sums.w = weigh_record(middle + 3 * allocation->size, allocation, weights);
            cursor->records += allocation->size;
        }
    }
    return sums;
}

/* Each of these three halves the partial sums of a track, and so has room for twice the tracks. */
AVX2_INLINE __m256i join_ones(__m256i a, __m256i b) {
    return _mm256_add_epi32(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
}

AVX2_INLINE __m256i join_twos(__m256i a, __m256i b) {
    return _mm256_add_epi32(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
}

AVX2_INLINE __m256 join_fours(__m256i a, __m256i b) {
    return _mm256_cvtepi32_ps(
        _mm256_add_epi32(_mm256_blend_epi32(a, b, 0xF0), _mm256_permute2x128_si256(a, b, 0x21)));
}

#define JOIN_CHANNELS(join, a, b)                                                                            \
    { join((a).x, (b).x), join((a).y, (b).y), join((a).z, (b).z), join((a).w, (b).w) }

AVX2_INLINE channel_sums sum_two(rtk_cursor *cursor, rtk_group group, uint32_t lane, __m256i weights) {
    channel_sums a = weigh_track(cursor, group, lane, weights);
    channel_sums b = weigh_track(cursor, group, lane + 1, weights);
    return (channel_sums)JOIN_CHANNELS(join_ones, a, b);
}

AVX2_INLINE channel_sums sum_four(rtk_cursor *cursor, rtk_group group, uint32_t lane, __m256i weights) {
    channel_sums a = sum_two(cursor, group, lane, weights);
    channel_sums b = sum_two(cursor, group, lane + 2, weights);
    return (channel_sums)JOIN_CHANNELS(join_twos, a, b);
}

AVX2_INLINE quat8 sum_group(rtk_cursor *cursor, rtk_group group, __m256i weights) {
    channel_sums a = sum_four(cursor, group, 0, weights);
    channel_sums b = group.count > 4 ? sum_four(cursor, group, 4, weights) : (channel_sums){0};
    return (quat8)JOIN_CHANNELS(join_fours, a, b);
}

#endif
