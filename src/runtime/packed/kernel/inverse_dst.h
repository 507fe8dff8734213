/* The inverse sine transform at one time: the dot product of a record's coefficients with the basis.
 *
 * The transform is linear, so blending two keys' rows of the basis first makes one dot product do for both
 * keys. A record's 15 coefficients fill one 256-bit vector, or two of 128 bits. Adding across lanes is slow,
 * so the records of a batch are added up together, in a tree that leaves each one's sum in its own lane. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_INVERSE_DST_H
#define RTK_RUNTIME_PACKED_KERNEL_INVERSE_DST_H

#include "runtime/packed/kernel/quaternions.h"

/* By channel. */
typedef struct partial_sums {
    vec_i32 x, y, z, w;
} partial_sums;

/* The tracks of a batch, in one segment. */
typedef struct batch_records {
    const uint8_t *codes, *next;
    size_t count, fourths;
    const uint8_t **starts; /* is told where each track's records start */
} batch_records;

VEC_INLINE vec_weights weights_at(const rtk_moment *moment) {
    const int16_t *from = rtk_dst_basis_at(moment->span, moment->key);
    return vec_blend_weights(from, from + RTK_MAX_SPAN, moment->share);
}

/* Zeros for plain keys, and past the batch's last track. Moves `next` past the track. */
VEC_INLINE partial_sums weigh_track(batch_records *batch, size_t lane, const vec_weights *weights) {
    partial_sums sums = {vec_splat_i32(0), vec_splat_i32(0), vec_splat_i32(0), vec_splat_i32(0)};
    if (lane < batch->count) {
        const rtk_allocation_lanes *allocation = &rtk_allocations_in_lanes[batch->codes[lane]];
        const uint8_t *middle = batch->next + allocation->middle;
        size_t size = allocation->size;
        batch->starts[lane] = batch->next;
        sums.x = vec_weigh(middle, allocation, weights);
        sums.y = vec_weigh(middle + size, allocation, weights);
        sums.z = vec_weigh(middle + 2 * size, allocation, weights);
        batch->next += 3 * size;
        if (lane < batch->fourths) {
            sums.w = vec_weigh(middle + 3 * size, allocation, weights);
            batch->next += size;
        }
    }
    return sums;
}

#if VEC_LANES > 1
#define JOIN_CHANNELS(join, a, b)                                                                            \
    ((partial_sums){join((a).x, (b).x), join((a).y, (b).y), join((a).z, (b).z), join((a).w, (b).w)})

VEC_INLINE partial_sums sum_two(batch_records *batch, size_t lane, const vec_weights *weights) {
    partial_sums a = weigh_track(batch, lane, weights);
    partial_sums b = weigh_track(batch, lane + 1, weights);
    return JOIN_CHANNELS(vec_join_ones, a, b);
}

VEC_INLINE partial_sums sum_four(batch_records *batch, size_t lane, const vec_weights *weights) {
    partial_sums a = sum_two(batch, lane, weights);
    partial_sums b = lane + 2 < batch->count ? sum_two(batch, lane + 2, weights) : a;
    return JOIN_CHANNELS(vec_join_twos, a, b);
}
#endif

/* Lanes without a track mean nothing. */
VEC_INLINE vec_quat sum_batch(batch_records *batch, const vec_weights *weights) {
#if VEC_LANES == 1
    partial_sums all = weigh_track(batch, 0, weights);
#elif VEC_LANES == 4
    partial_sums all = sum_four(batch, 0, weights);
#else
    partial_sums a = sum_four(batch, 0, weights);
    partial_sums b = batch->count > 4 ? sum_four(batch, 4, weights) : a;
    partial_sums all = JOIN_CHANNELS(vec_join_fours, a, b);
#endif
    return (vec_quat){vec_to_float(all.x), vec_to_float(all.y), vec_to_float(all.z), vec_to_float(all.w)};
}

/* One track's sums, channel by channel. `out` has room for eight. */
VEC_INLINE void sum_track(batch_records *track, const vec_weights *weights, float *out) {
#if VEC_LANES == 1
    vec_quat all = sum_batch(track, weights);
    memcpy(out, &all, sizeof all);
#else
    partial_sums sums = weigh_track(track, 0, weights);
    vec_i32 all = vec_join_twos(vec_join_ones(sums.x, sums.y), vec_join_ones(sums.z, sums.w));
#if VEC_LANES == 8
    all = vec_join_fours(all, all);
#endif
    vec_store(out, vec_to_float(all));
#endif
}

#endif
