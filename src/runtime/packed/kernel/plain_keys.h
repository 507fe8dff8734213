/* The tracks of a batch whose records hold plain keys, not coefficients. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_PLAIN_KEYS_H
#define RTK_RUNTIME_PACKED_KERNEL_PLAIN_KEYS_H

#include "runtime/packed/kernel/rows.h"

/* [channel][the moment's key, or the next][lane] */
typedef struct plain_fields {
    int32_t at[4][2][VEC_LANES];
} plain_fields;

/* One bit for each such track: the top bit of its byte. */
VEC_INLINE uint64_t plain_lanes_of(const uint8_t *codes, size_t count) {
    return rtk_read_u64(codes) & UINT64_C(0x8080808080808080) >> (64 - 8 * count);
}

/* An anchor has no field, and reads as 0. */
VEC_INLINE void fetch_fields(const uint8_t *codes, const uint8_t *const *records, batch_place place,
                             const rtk_moment *moment, plain_fields *fields) {
    for (uint64_t left = plain_lanes_of(codes, place.count); left; left &= left - 1) {
        size_t lane = rtk_lowest_bit(left) / 8;
        uint32_t width = (uint32_t)codes[lane] - RTK_BIT_ALLOCATIONS;
        size_t size = rtk_record_bytes[codes[lane]];
        uint32_t widths[2] = {moment->key ? width : 0, moment->key + 1 < moment->span ? width : 0};
        uint32_t offsets[2] = {(moment->key - 1) * widths[0], moment->key * widths[1]};
        RTK_UNROLLED
        for (size_t c = 0; c < 4; c++) {
            if (c < 3 || lane < place.fourths) {
                fields->at[c][0][lane] = rtk_field_read(records[lane] + c * size, offsets[0], widths[0]);
                fields->at[c][1][lane] = rtk_field_read(records[lane] + c * size, offsets[1], widths[1]);
            }
        }
    }
}

VEC_INLINE void read_plain_row(const rtk_row *row, batch_place place, const rtk_moment *moment,
                               const int32_t *fields, vec_f32 scales, vec_f32 *from, vec_f32 *to) {
    vec_f32 steps = read_quantiser_steps(row, place);
    vec_i32 next = read_anchors(row, place, moment->key + 1 == moment->span);
    *from = vec_mul(vec_plain_values(read_anchors(row, place, 0), vec_load(fields), scales), steps);
    *to = vec_mul(vec_plain_values(next, vec_load(fields + VEC_LANES), scales), steps);
}

VEC_INLINE vec_f32 blend_keys(vec_f32 from, vec_f32 to, vec_f32 stretch, float blend) {
    return vec_add(from, vec_mul(vec_sub(vec_mul(to, stretch), from), vec_splat(blend)));
}

/* Replaces those tracks' channels. Stretching a rotation's next key to the length of its first makes this the
 * blend of unit quaternions. */
VEC_INLINE vec_quat with_plain_keys(vec_quat channels, const rtk_row rows[4], batch_place place,
                                    const uint8_t *scale_codes, const uint8_t *codes,
                                    const plain_fields *fields, const rtk_moment *moment) {
    vec_f32 scales = read_powers(scale_codes, 0);
    vec_quat from;
    vec_quat to;
    read_plain_row(&rows[0], place, moment, fields->at[0][0], scales, &from.x, &to.x);
    read_plain_row(&rows[1], place, moment, fields->at[1][0], scales, &from.y, &to.y);
    read_plain_row(&rows[2], place, moment, fields->at[2][0], scales, &from.z, &to.z);
    vec_f32 stretch = vec_splat(1);
    from.w = to.w = stretch;
    if (place.is_rotation) {
        from.w = fourth_of(from.x, from.y, from.z);
        to.w = fourth_of(to.x, to.y, to.z);
        if (place.fourths) {
            vec_f32 stored[2];
            read_plain_row(&rows[3], place, moment, fields->at[3][0], scales, &stored[0], &stored[1]);
            from.w = vec_select(first_lanes(place.fourths), stored[0], from.w);
            to.w = vec_select(first_lanes(place.fourths), stored[1], to.w);
        }
        stretch = vec_sqrt(vec_div(norm_of(from), vec_add(norm_of(to), vec_splat(RTK_VANISHING))));
    }
    vec_i32 is_plain = vec_shift_right(vec_shift_left(vec_widen_bytes(codes), 24), 31);
    return (vec_quat){vec_select(is_plain, blend_keys(from.x, to.x, stretch, moment->blend), channels.x),
                      vec_select(is_plain, blend_keys(from.y, to.y, stretch, moment->blend), channels.y),
                      vec_select(is_plain, blend_keys(from.z, to.z, stretch, moment->blend), channels.z),
                      vec_select(is_plain, blend_keys(from.w, to.w, stretch, moment->blend), channels.w)};
}

typedef struct plain_group {
    rtk_row row; /* its first */
    batch_place place;
    const uint8_t *scale_codes, *codes;
    const uint8_t *const *records; /* where each track's start */
} plain_group;

/* Kept apart, so that it takes no registers from the usual case. */
RTK_NO_INLINE VEC_FUNCTION void read_plain_group(const plain_group *group, const rtk_moment *moment,
                                                 vec_quat *batches) {
    rtk_row next = group->row;
    rtk_row rows[4];
    take_rows(&next, group->place, rows);
    for (size_t lane = 0; lane < (VEC_LANES == RTK_GROUP_TRACKS ? 1 : group->place.count);
         lane += VEC_LANES) {
        batch_place place = batch_within(group->place, lane);
        if (plain_lanes_of(group->codes + lane, place.count)) {
            plain_fields fields;
            RTK_UNROLLED
            for (size_t i = 0; i < 8; i++) {
                vec_store(fields.at[i / 2][i % 2], vec_splat(0));
            }
            fetch_fields(group->codes + lane, group->records + lane, place, moment, &fields);
            vec_quat *batch = &batches[lane / VEC_LANES];
            *batch = with_plain_keys(*batch, rows, place, group->scale_codes + lane, group->codes + lane,
                                     &fields, moment);
        }
    }
}

#endif
