/* Reads a batch's part of a group's rows. Lanes without a track mean nothing. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_ROWS_H
#define RTK_RUNTIME_PACKED_KERNEL_ROWS_H

#include "runtime/packed/kernel/quaternions.h"

/* A group, or the batch of it that starts at its lane `first`. */
typedef struct batch_place {
    size_t first, count, fourths;
    bool is_rotation;
} batch_place;

/* How many of the first `count` tracks lie in the `most` from `first` on. */
VEC_INLINE size_t count_within(size_t count, size_t first, size_t most) {
    size_t left = count > first ? count - first : 0;
    return left < most ? left : most;
}

/* The batch that starts at a group's `lane`, which has a track. */
VEC_INLINE batch_place batch_within(batch_place group, size_t lane) {
    return (batch_place){lane, VEC_LANES == 1 ? 1 : count_within(group.count, lane, VEC_LANES),
                         count_within(group.fourths, lane, VEC_LANES), group.is_rotation};
}

/* Moves `next` past a group's rows. */
VEC_INLINE void take_rows(rtk_row *next, batch_place group, rtk_row rows[4]) {
    RTK_UNROLLED
    for (size_t c = 0; c < 4; c++) {
        rows[c] = *next;
        if (c < 3 || group.fourths) {
            rtk_leave_row(next, (uint32_t)(c < 3 ? group.count : group.fourths));
        }
    }
}

VEC_INLINE vec_i32 first_lanes(size_t count) {
    static const int32_t edge[16] = {-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0};
    return vec_load(edge + 8 - count);
}

/* rtk_power of each code. */
VEC_INLINE vec_f32 read_powers(const uint8_t *codes, int octaves) {
    vec_i32 bias = vec_splat_i32((RTK_POWER_BIAS + octaves * RTK_POWERS_AN_OCTAVE) << 21);
    return vec_as_float(vec_add_i32(vec_shift_left(vec_widen_bytes(codes), 21), bias));
}

/* rtk_quantiser_step. Stray bytes must not become a vector's step: they would make slow subnormal numbers. */
VEC_INLINE vec_f32 read_quantiser_steps(const rtk_row *row, batch_place place) {
    const uint8_t *codes = row->quantisers + place.first;
    return place.is_rotation
               ? read_powers(codes, 0)
               : vec_keep(first_lanes(place.count), vec_as_float(vec_shift_left(vec_widen_bytes(codes), 23)));
}

VEC_INLINE vec_i32 read_anchors(const rtk_row *row, batch_place place, size_t end) {

    return vec_read_anchors(row->anchors + end * row->anchor_bytes, place.first, *row->width);
}

/* rtk_dst_value times the quantiser step. `sums` come with their segment scales. */
VEC_INLINE vec_f32 read_row(const rtk_row *row, batch_place place, vec_f32 sums, vec_f32 progress) {
    vec_f32 from = vec_to_float(read_anchors(row, place, 0));
    vec_f32 to = vec_to_float(read_anchors(row, place, 1));
    vec_f32 line = vec_add(from, vec_mul(vec_sub(to, from), progress));
    return vec_mul(vec_add(line, sums), read_quantiser_steps(row, place));
}

#endif
