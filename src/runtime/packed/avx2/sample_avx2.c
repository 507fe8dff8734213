/* The sampler for processors with AVX2. It equals the portable one to the bit.
 *
 * Each stage runs over all groups before the next starts: short chains of dependent operations overlap
 * better. */
#include "runtime/packed/sample.h"

#ifdef RTK_PACKED_AVX2
#include "runtime/packed/avx2/fields.h"
#include "runtime/packed/avx2/plain.h"
#include "runtime/packed/avx2/sums.h"

enum {
    MOST_GROUPS = (RTK_BUNDLE_NODES + RTK_GROUP_TRACKS - 1) / RTK_GROUP_TRACKS
};

/* rtk_dst_value times the quantiser step. `sums` come with their segment scales. */
AVX2_INLINE __m256 read_row(rtk_row *row, rtk_property property, uint32_t lanes, __m256 sums,
                            __m256 progress) {
    __m256 from = _mm256_cvtepi32_ps(read_anchors(row->anchors, *row->width));
    __m256 to = _mm256_cvtepi32_ps(read_anchors(row->anchors + row->anchor_bytes, *row->width));
    __m256 values = (from + (to - from) * progress + sums) * read_quantiser_steps(row->quantisers, property);
    rtk_leave_row(row, lanes);
    return values;
}

/* Moves the cursor's row past the group. Its records stay, at the group's start. */
AVX2_INLINE quat8 read_channels(rtk_cursor *cursor, rtk_group group, quat8 sums, const rtk_moment *moment) {
    const rtk_row first_row = cursor->row;
    __m256 segment_scale = read_quantiser_steps(cursor->segment_scales + group.first, RTK_ROTATION) *
                           _mm256_set1_ps(RTK_DST_UNIT);
    __m256 progress = _mm256_set1_ps(moment->progress);
    quat8 channels;
    channels.x = read_row(&cursor->row, group.property, group.count, sums.x * segment_scale, progress);
    channels.y = read_row(&cursor->row, group.property, group.count, sums.y * segment_scale, progress);
    channels.z = read_row(&cursor->row, group.property, group.count, sums.z * segment_scale, progress);
    channels.w = fourth_of(channels.x, channels.y, channels.z);
    if (group.fourths) {
        __m256 stored =
            read_row(&cursor->row, group.property, group.fourths, sums.w * segment_scale, progress);
        channels.w = with_stored_fourths(channels.w, stored, group.fourths);
    }
    if (__builtin_expect(plain_lanes_of(cursor->codes + group.first, group.count) != 0, 0)) {
        quat8 mended = channels; /* copies, so that the originals can stay in registers */
        const rtk_group same = group;
        rtk_read_plain_tracks_avx2(
            &(rtk_cursor){cursor->segment_scales, cursor->codes, cursor->records, first_row}, &same, moment,
            &mended);
        return mended;
    }
    return channels;
}

/* The usual group gets its own copy of the code, with its sizes as constants. */
AVX2_INLINE bool is_usual(rtk_group group) {
    return group.count == RTK_GROUP_TRACKS && !group.fourths;
}

AVX2_INLINE rtk_group usual_group(uint32_t first) {
    return (rtk_group){RTK_ROTATION, first, RTK_GROUP_TRACKS, 0};
}

AVX2_INLINE rtk_cursor sample_rotations(const rtk_bundle *bundle, const rtk_moment *moment,
                                        float (*rotations)[4]) {
    uint32_t fourths = bundle->counts[RTK_FORM_MOVING_ROTATION_4];
    uint32_t count = fourths + bundle->counts[RTK_FORM_MOVING_ROTATION_3];
    rtk_cursor cursor = rtk_cursor_for(bundle, moment);
    __m256i weights = weights_at(moment);
    quat8 values[MOST_GROUPS];
    const uint8_t *records[MOST_GROUPS];
    for (uint32_t first = 0, i = 0; first < count; first += RTK_GROUP_TRACKS, i++) {
        rtk_group group = rtk_group_at(RTK_ROTATION, first, count, fourths);
        records[i] = cursor.records;
        values[i] = is_usual(group) ? sum_group(&cursor, usual_group(first), weights)
                                    : sum_group(&cursor, group, weights);
    }
    const uint8_t *records_end = cursor.records;
    for (uint32_t first = 0, i = 0; first < count; first += RTK_GROUP_TRACKS, i++) {
        rtk_group group = rtk_group_at(RTK_ROTATION, first, count, fourths);
        cursor.records = records[i];
        quat8 channels = is_usual(group) ? read_channels(&cursor, usual_group(first), values[i], moment)
                                         : read_channels(&cursor, group, values[i], moment);
        const uint8_t *centres = bundle->data + bundle->centres + (size_t)first * RTK_CENTRE_BYTES;
        values[i] = product(from_bytes(load_32_bytes(centres)), channels);
    }
    for (uint32_t first = 0, i = 0; first < count; first += RTK_GROUP_TRACKS, i++) {
        scatter(normalized(values[i]), bundle->data + bundle->moving_nodes + first, count - first, rotations);
    }
    cursor.records = records_end;
    return cursor;
}

AVX2_INLINE void sample_vectors(const rtk_bundle *bundle, const rtk_moment *moment, rtk_cursor cursor,
                                const rtk_pose *pose) {
    uint32_t first =
        (uint32_t)bundle->counts[RTK_FORM_MOVING_ROTATION_4] + bundle->counts[RTK_FORM_MOVING_ROTATION_3];
    for (rtk_group group = {.first = first}; rtk_group_next(bundle->counts, &group);) {
        rtk_cursor ahead = cursor;
        quat8 values = read_channels(&cursor, group, sum_group(&ahead, group, weights_at(moment)), moment);
        cursor.records = ahead.records;
        float(*vectors)[3] = group.property == RTK_TRANSLATION ? pose->translations : pose->scales;
        for (uint32_t lane = 0; vectors && lane < group.count; lane++) {
            float *vector = vectors[bundle->data[bundle->moving_nodes + group.first + lane]];
            vector[0] = values.x[lane];
            vector[1] = values.y[lane];
            vector[2] = values.z[lane];
        }
    }
}

AVX2_INLINE void sample_constants(const rtk_bundle *bundle, float (*rotations)[4]) {
    const uint8_t *nodes = bundle->data + RTK_BUNDLE_HEAD_BYTES;
    const uint8_t *values = bundle->data + bundle->constants;
    uint32_t count = bundle->counts[RTK_FORM_ROTATION_I8];
    for (size_t i = 0; i < count; i += 8) {
        scatter(normalized(from_bytes(load_32_bytes(values + 4 * i))), nodes + i, count - (uint32_t)i,
                rotations);
    }
    nodes += count;
    values += count * rtk_form_bytes(RTK_FORM_ROTATION_I8);
    count = bundle->counts[RTK_FORM_ROTATION_I16];
    for (size_t i = 0; i < count; i += 8) {
        __m256i xy;
        __m256i zw;
        load_pairs(values + 8 * i, count - (uint32_t)i, &xy, &zw);
        quat8 q = {field_of(xy, 16, 16), field_of(xy, 0, 16), field_of(zw, 16, 16), field_of(zw, 0, 16)};
        scatter(normalized(q), nodes + i, count - (uint32_t)i, rotations);
    }
}

AVX2 void rtk_packed_sample_avx2(const rtk_bundle *bundle, const rtk_moment *moment, const rtk_pose *pose) {
    sample_constants(bundle, pose->rotations);
    if (bundle->moving_count) {
        sample_vectors(bundle, moment, sample_rotations(bundle, moment, pose->rotations), pose);
    }
}
#endif
