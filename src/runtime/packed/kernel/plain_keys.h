/* The tracks of a group whose records hold plain keys, not coefficients. Their channels replace those that
 * the inverse transform gave. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_PLAIN_KEYS_H
#define RTK_RUNTIME_PACKED_KERNEL_PLAIN_KEYS_H

#include "runtime/packed/kernel/rows.h"
#include "runtime/packed/track.h"

/* Up to these widths a float holds an anchor, and a field times its segment scale, exactly. Their sum in
 * floats then equals rtk_plain_value. */
#define EXACT_ANCHOR_BITS 24
#define EXACT_FIELD_BITS 22

typedef struct plain_group {
    rtk_row row; /* its first */
    batch_place place;
    const uint8_t *scale_codes, *codes;
    const uint8_t *const *records; /* where each track's start */
} plain_group;

/* The moment's key and the next. */
typedef struct key_pair {
    vec_f32 from, to;
} key_pair;

/* One bit for each such track: the top bit of its code. */
VEC_INLINE uint64_t plain_lanes_of(const uint8_t *codes, size_t count) {
    return rtk_read_u64(codes) & UINT64_C(0x8080808080808080) >> (64 - 8 * count);
}

VEC_INLINE vec_f32 with_field(vec_f32 fields, vec_i32 is_lane, const uint8_t *record, uint32_t offset,
                              uint32_t width) {
    return vec_select(is_lane, vec_to_float(vec_splat_i32(rtk_field_read(record, offset, width))), fields);
}

/* Channel by channel. An anchor has no field, and reads as 0. Returns false if a field is too wide. */
VEC_INLINE bool fetch_fields(const plain_group *group, batch_place place, const rtk_moment *moment,
                             key_pair fields[4]) {
    static const int32_t one_lane[15] = {0, 0, 0, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0};
    for (uint64_t left = plain_lanes_of(group->codes + place.first, place.count); left; left &= left - 1) {
        size_t lane = rtk_lowest_bit(left) / 8;
        uint8_t code = group->codes[place.first + lane];
        uint32_t width = (uint32_t)code - RTK_BIT_ALLOCATIONS;
        if (RTK_UNLIKELY(width > EXACT_FIELD_BITS)) {
            return false;
        }
        uint32_t from_width = moment->key ? width : 0;
        uint32_t to_width = moment->key + 1 < moment->span ? width : 0;
        vec_i32 is_lane = vec_load(one_lane + 7 - lane);
        const uint8_t *record = group->records[place.first + lane];
        RTK_UNROLLED
        for (size_t c = 0; c < 4; c++, record += rtk_record_bytes[code]) {
            if (c < 3 || lane < place.fourths) {
                fields[c].from =
                    with_field(fields[c].from, is_lane, record, (moment->key - 1) * from_width, from_width);
                fields[c].to = with_field(fields[c].to, is_lane, record, moment->key * to_width, to_width);
            }
        }
    }
    return true;
}

VEC_INLINE vec_f32 plain_key(vec_i32 anchors, vec_f32 fields, vec_f32 scales, vec_f32 steps) {
    return vec_mul(vec_add(vec_to_float(anchors), vec_mul(fields, scales)), steps);
}

VEC_INLINE key_pair read_plain_row(const rtk_row *row, batch_place place, const rtk_moment *moment,
                                   key_pair fields, vec_f32 scales) {
    vec_f32 steps = read_quantiser_steps(row, place);
    return (key_pair){
        plain_key(read_anchors(row, place, 0), fields.from, scales, steps),
        plain_key(read_anchors(row, place, moment->key + 1 == moment->span), fields.to, scales, steps)};
}

VEC_INLINE vec_f32 blend_keys(key_pair keys, vec_f32 stretch, float blend) {
    return vec_add(keys.from, vec_mul(vec_sub(vec_mul(keys.to, stretch), keys.from), vec_splat(blend)));
}

/* rtk_read_plain_track for a batch. Returns false, and changes nothing, if a field is too wide. */
VEC_INLINE bool read_plain_batch(const plain_group *group, const rtk_row rows[4], batch_place place,
                                 const rtk_moment *moment, vec_quat *batch) {
    const key_pair zeros = {vec_splat(0), vec_splat(0)};
    key_pair fields[4] = {zeros, zeros, zeros, zeros};
    if (!fetch_fields(group, place, moment, fields)) {
        return false;
    }
    vec_f32 scales = read_powers(group->scale_codes + place.first, 0);
    key_pair x = read_plain_row(&rows[0], place, moment, fields[0], scales);
    key_pair y = read_plain_row(&rows[1], place, moment, fields[1], scales);
    key_pair z = read_plain_row(&rows[2], place, moment, fields[2], scales);
    vec_i32 is_plain = vec_shift_right(vec_shift_left(vec_widen_bytes(group->codes + place.first), 24), 31);
    vec_f32 stretch = vec_splat(1);
    if (place.is_rotation) {
        key_pair w = {fourth_of(x.from, y.from, z.from), fourth_of(x.to, y.to, z.to)};
        if (RTK_UNLIKELY(place.fourths)) {
            key_pair stored = read_plain_row(&rows[3], place, moment, fields[3], scales);
            w.from = vec_select(first_lanes(place.fourths), stored.from, w.from);
            w.to = vec_select(first_lanes(place.fourths), stored.to, w.to);
        }
        vec_f32 to_norm = vec_add(norm_of((vec_quat){x.to, y.to, z.to, w.to}), vec_splat(RTK_VANISHING));
        stretch = vec_sqrt(vec_div(norm_of((vec_quat){x.from, y.from, z.from, w.from}), to_norm));
        batch->w = vec_select(is_plain, blend_keys(w, stretch, moment->blend), batch->w);
    }
    batch->x = vec_select(is_plain, blend_keys(x, stretch, moment->blend), batch->x);
    batch->y = vec_select(is_plain, blend_keys(y, stretch, moment->blend), batch->y);
    batch->z = vec_select(is_plain, blend_keys(z, stretch, moment->blend), batch->z);
    return true;
}

/* A track at a time, for numbers of any width. */
RTK_NO_INLINE VEC_FUNCTION void read_wide_plain_group(const plain_group *group, const rtk_moment *moment,
                                                      vec_quat *batches) {
    for (uint32_t lane = 0; lane < group->place.count; lane++) {
        if (group->codes[lane] >= RTK_BIT_ALLOCATIONS) {
            rtk_track_view track = {group->row,
                                    group->records[lane],
                                    group->place.is_rotation ? (rtk_property)RTK_ROTATION
                                                             : (rtk_property)RTK_TRANSLATION,
                                    lane,
                                    (uint32_t)group->place.count,
                                    lane < group->place.fourths ? 4U : 3U,
                                    group->codes[lane],
                                    rtk_power(group->scale_codes[lane])};
            float channels[4];
            rtk_read_plain_track(&track, moment, channels);
            for (size_t c = 0; c < 4; c++) {
                memcpy((char *)&batches[lane / VEC_LANES] + c * sizeof(vec_f32) +
                           lane % VEC_LANES * sizeof(float),
                       &channels[c], sizeof(float));
            }
        }
    }
}

/* Kept apart, so that it takes no registers from the usual case. */
RTK_NO_INLINE VEC_FUNCTION void read_plain_group(const plain_group *group, const rtk_moment *moment,
                                                 vec_quat *batches) {
    rtk_row next = group->row;
    rtk_row rows[4];
    take_rows(&next, group->place, rows);
    bool is_exact = true;
    RTK_UNROLLED
    for (size_t c = 0; c < 4; c++) {
        is_exact &= (c == 3 && !group->place.fourths) || *rows[c].width <= EXACT_ANCHOR_BITS;
    }
    size_t end = VEC_LANES == RTK_GROUP_TRACKS ? 1 : group->place.count;
    for (size_t lane = 0; is_exact && lane < end; lane += VEC_LANES) {
        batch_place place = batch_within(group->place, lane);
        is_exact = !plain_lanes_of(group->codes + lane, place.count) ||
                   read_plain_batch(group, rows, place, moment, &batches[lane / VEC_LANES]);
    }
    if (RTK_UNLIKELY(!is_exact)) {
        read_wide_plain_group(group, moment, batches);
    }
}

#endif
