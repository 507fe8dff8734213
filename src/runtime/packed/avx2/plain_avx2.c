#include "runtime/packed/sample.h"

#ifdef RTK_PACKED_AVX2
#include "runtime/packed/avx2/fields.h"
#include "runtime/packed/avx2/plain.h"

/* [channel][the moment's key, or the next][lane]: a word that starts with the field. */
typedef struct group_words {
    uint32_t at[4][2][RTK_GROUP_TRACKS];
} group_words;

/* Anchors have no field; another stands in for it. */
AVX2_INLINE void fetch_words(const rtk_cursor *cursor, const rtk_group *group, uint32_t key,
                             group_words *words) {
    const uint32_t fields[2] = {key - (key > 0), key < RTK_FIELDS ? key : 0};
    const uint8_t *record = cursor->records;
    for (uint32_t lane = 0; lane < group->count; lane++) {
        uint32_t code = cursor->codes[group->first + lane];
        size_t size = rtk_record_bytes[code];
        size_t channel_count = rtk_lane_channels(group, lane);
        for (size_t c = 0; code >= RTK_BIT_ALLOCATIONS && c < channel_count; c++) {
            for (int i = 0; i < 2; i++) {
                uint32_t offset = fields[i] * (code - RTK_BIT_ALLOCATIONS);
                words->at[c][i][lane] =
                    (uint32_t)(rtk_read_u64(record + c * size + offset / 8) >> offset % 8);
            }
        }
        record += channel_count * size;
    }
}

/* rtk_plain_value for four lanes. */
AVX2_INLINE __m128 plain_values(__m128i anchors, __m128i fields, __m128 segment_scales) {
    return _mm256_cvtpd_ps(_mm256_cvtepi32_pd(anchors) +
                           _mm256_cvtepi32_pd(fields) * _mm256_cvtps_pd(segment_scales));
}

AVX2_INLINE __m256 read_key(const rtk_row *row, const uint32_t *words, __m256i spare_bits,
                            __m256 segment_scales, uint32_t span, uint32_t key) {
    __m256i fields = _mm256_srav_epi32(_mm256_sllv_epi32(load_32_bytes(words), spare_bits), spare_bits);
    fields = _mm256_and_si256(fields, _mm256_set1_epi32(-(int32_t)(key - 1 < span - 1)));
    __m256i anchors = read_anchors(row->anchors + (key == span) * row->anchor_bytes, *row->width);
    return _mm256_setr_m128(plain_values(_mm256_castsi256_si128(anchors), _mm256_castsi256_si128(fields),
                                         _mm256_castps256_ps128(segment_scales)),
                            plain_values(_mm256_extracti128_si256(anchors, 1),
                                         _mm256_extracti128_si256(fields, 1),
                                         _mm256_extractf128_ps(segment_scales, 1)));
}

AVX2_INLINE quat8 key_from_rows(const __m256 rows[4], uint32_t fourths) {
    return (quat8){rows[0], rows[1], rows[2],
                   with_stored_fourths(fourth_of(rows[0], rows[1], rows[2]), rows[3], fourths)};
}

AVX2 void rtk_read_plain_tracks_avx2(const rtk_cursor *cursor, const rtk_group *group,
                                     const rtk_moment *moment, quat8 *channels) {
    group_words words;
    for (int c = 0; c < 4; c++) {
        _mm256_storeu_si256((__m256i_u *)words.at[c][0], _mm256_setzero_si256());
        _mm256_storeu_si256((__m256i_u *)words.at[c][1], _mm256_setzero_si256());
    }
    fetch_words(cursor, group, moment->key, &words);
    __m256i codes = widen_bytes(cursor->codes + group->first);
    __m256i spare_bits = _mm256_sub_epi32(_mm256_set1_epi32(RTK_BIT_ALLOCATIONS + 32), codes);
    __m256 is_plain = _mm256_castsi256_ps(_mm256_slli_epi32(codes, 24));
    __m256 segment_scales = read_quantiser_steps(cursor->segment_scales + group->first, RTK_ROTATION);
    __m256 keys[2][4];
    keys[0][3] = keys[1][3] = _mm256_setzero_ps();
    rtk_row row = cursor->row;
    for (uint32_t c = 0; c < 4; c++) {
        if (c < rtk_group_rows(group)) {
            __m256 quantisers = read_quantiser_steps(row.quantisers, group->property);
            keys[0][c] =
                read_key(&row, words.at[c][0], spare_bits, segment_scales, moment->span, moment->key) *
                quantisers;
            keys[1][c] =
                read_key(&row, words.at[c][1], spare_bits, segment_scales, moment->span, moment->key + 1) *
                quantisers;
            rtk_leave_row(&row, rtk_row_lanes(group, c));
        }
    }
    quat8 from = key_from_rows(keys[0], group->fourths);
    quat8 to = key_from_rows(keys[1], group->fourths);
    __m256 stretch = _mm256_set1_ps(1);
    if (group->property == RTK_ROTATION) {
        stretch = _mm256_sqrt_ps(norm_of(from) / (norm_of(to) + _mm256_set1_ps(RTK_VANISHING)));
    }
    __m256 blend = _mm256_set1_ps(moment->blend);
    channels->x = _mm256_blendv_ps(channels->x, from.x + (to.x * stretch - from.x) * blend, is_plain);
    channels->y = _mm256_blendv_ps(channels->y, from.y + (to.y * stretch - from.y) * blend, is_plain);
    channels->z = _mm256_blendv_ps(channels->z, from.z + (to.z * stretch - from.z) * blend, is_plain);
    channels->w = _mm256_blendv_ps(channels->w, from.w + (to.w * stretch - from.w) * blend, is_plain);
}
#endif
