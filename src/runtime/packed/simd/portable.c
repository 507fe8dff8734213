/* The vector layer for any processor: plain C, with one lane. It also says what the other layers do. */
#include "runtime/packed/kernels.h"

#include <math.h>

#define VEC_KERNEL rtk_kernel_portable
#define VEC_LANES 1
#define VEC_INLINE RTK_INLINE
#define VEC_FUNCTION static

typedef float vec_f32;
typedef int32_t vec_i32;

/* A row of the DST basis. */
typedef struct vec_weights {
    int16_t at[RTK_MAX_SPAN];
} vec_weights;

VEC_INLINE vec_f32 vec_splat(float value) {
    return value;
}

VEC_INLINE vec_f32 vec_add(vec_f32 a, vec_f32 b) {
    return a + b;
}

VEC_INLINE vec_f32 vec_sub(vec_f32 a, vec_f32 b) {
    return a - b;
}

VEC_INLINE vec_f32 vec_mul(vec_f32 a, vec_f32 b) {
    return a * b;
}

VEC_INLINE vec_f32 vec_div(vec_f32 a, vec_f32 b) {
    return a / b;
}

VEC_INLINE vec_f32 vec_max(vec_f32 a, vec_f32 b) {
    return a > b ? a : b;
}

VEC_INLINE vec_f32 vec_sqrt(vec_f32 a) {
    return sqrtf(a);
}

/* A mask: each lane's bits are all set or all clear. */
VEC_INLINE vec_i32 vec_less(vec_f32 a, vec_f32 b) {
    return a < b ? -1 : 0;
}

VEC_INLINE vec_f32 vec_keep(vec_i32 mask, vec_f32 a) {
    return mask ? a : 0;
}

VEC_INLINE vec_f32 vec_select(vec_i32 mask, vec_f32 a, vec_f32 b) {
    return mask ? a : b;
}

VEC_INLINE vec_i32 vec_splat_i32(int32_t value) {
    return value;
}

VEC_INLINE vec_i32 vec_add_i32(vec_i32 a, vec_i32 b) {
    return (int32_t)((uint32_t)a + (uint32_t)b);
}

VEC_INLINE vec_i32 vec_shift_left(vec_i32 a, int bits) {
    return (int32_t)((uint32_t)a << bits);
}

VEC_INLINE vec_i32 vec_shift_right(vec_i32 a, int bits) {
    return a >> bits;
}

/* Every second lane of `a` and then `b`. */
VEC_INLINE vec_i32 vec_evens(vec_i32 a, vec_i32 b) {
    (void)b;
    return a;
}

VEC_INLINE vec_i32 vec_odds(vec_i32 a, vec_i32 b) {
    (void)a;
    return b;
}

VEC_INLINE vec_f32 vec_to_float(vec_i32 a) {
    return (float)a;
}

VEC_INLINE vec_f32 vec_as_float(vec_i32 a) {
    return rtk_float_from_bits((uint32_t)a);
}

VEC_INLINE vec_i32 vec_load(const void *bytes) {
    return rtk_read_i32((const uint8_t *)bytes);
}

/* One byte a lane. */
VEC_INLINE vec_i32 vec_widen_bytes(const uint8_t *bytes) {
    return *bytes;
}

/* Readies four vectors for vec_store_lane. */
VEC_INLINE void vec_transpose(const vec_f32 rows[4]) {
    (void)rows;
}

/* Writes what one lane held in the first `count` of those vectors: 3 or 4. */
VEC_INLINE void vec_store_lane(float *out, const vec_f32 rows[4], size_t lane, size_t count) {
    (void)lane;
    for (size_t i = 0; i < count; i++) {
        out[i] = rows[i];
    }
}

/* Bit i says that byte i of 32 has the value. The product gathers one bit from each of eight bytes. */
VEC_INLINE uint32_t vec_find(const uint8_t *bytes, uint8_t value) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint32_t found = 0;
    for (size_t i = 0; i < 32; i += 8) {
        uint64_t word = rtk_read_u64(bytes + i) ^ ones * value;
        uint64_t is_zero = ~(((word & ones * 0x7F) + ones * 0x7F) | word) >> 7 & ones;
        found |= (uint32_t)(is_zero * UINT64_C(0x0102040810204080) >> 56) << i;
    }
    return found;
}

/* A row's anchors from number `first` on, which is a multiple of VEC_LANES. */
VEC_INLINE vec_i32 vec_read_anchors(const uint8_t *row, size_t first, size_t width) {
    const rtk_anchor_lanes *lanes = &rtk_anchors_by_half_width[width / 2];
    return (int32_t)(rtk_read_u32(row + first * width / 8) * lanes->factor[first % 4]) >>
           (lanes->lower[0] & 31);
}

VEC_INLINE int16_t share_of(int16_t weight, int16_t share) {
    return (int16_t)((weight * share + 0x4000) >> 15);
}

VEC_INLINE vec_weights vec_blend_weights(const int16_t *from, const int16_t *to, int16_t share) {
    vec_weights weights;
    RTK_ROLLED
    for (int k = 0; k < RTK_MAX_SPAN; k++) {
        weights.at[k] = (int16_t)(from[k] - share_of(from[k], share) + share_of(to[k], share));
    }
    return weights;
}

/* Eight coefficients times their weights. A compiler can vectorise the last two loops for any processor. */
VEC_INLINE uint32_t weigh_half(const uint8_t *bytes, const rtk_allocation_lanes *allocation, size_t first,
                               const vec_weights *weights) {
    uint16_t windows[8];
    RTK_UNROLLED
    for (size_t k = 0; k < 8; k++) {
        windows[k] = rtk_read_u16(bytes + (uint8_t)allocation->shuffle[first + k]);
    }
    int16_t coefficients[8];
    RTK_ROLLED
    for (size_t k = 0; k < 8; k++) {
        int16_t raised = (int16_t)(windows[k] * (uint32_t)allocation->raise[first + k]);
        coefficients[k] = (int16_t)(raised * (int16_t)allocation->lower[first + k] >> 16);
    }
    int32_t sum = 0; /* eight products of 14 and 16 bits cannot overflow it */
    RTK_ROLLED
    for (size_t k = 0; k < 8; k++) {
        sum += coefficients[k] * weights->at[first + k];
    }
    return (uint32_t)sum;
}

/* A record's coefficients times the weights, as one partial sum a lane. Sums wrap. Reads 16 bytes on either
 * side of the record's middle.
 *
 * A wider layer also has vec_store, for a whole vector, and vec_join_ones, which joins two records' partial
 * sums, vec_join_twos for two such pairs, and with eight lanes vec_join_fours. The last of them leaves each
 * record's sum in its own lane. */
VEC_INLINE vec_i32 vec_weigh(const uint8_t *middle, const rtk_allocation_lanes *allocation,
                             const vec_weights *weights) {
    if (!allocation->middle) {
        return 0;
    }
    uint32_t sum = weigh_half(middle - 16, allocation, 0, weights);
    if (allocation->size > allocation->middle) {
        sum += weigh_half(middle, allocation, 8, weights);
    }
    return (int32_t)sum;
}

#include "runtime/packed/kernel/kernel.h"
