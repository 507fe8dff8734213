/* rotation.h for a batch of quaternions, one a lane. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_QUATERNIONS_H
#define RTK_RUNTIME_PACKED_KERNEL_QUATERNIONS_H

#include "runtime/packed/rotation.h"

typedef struct vec_quat {
    vec_f32 x, y, z, w;
} vec_quat;

VEC_INLINE vec_f32 sum_of_products(vec_f32 a, vec_f32 b, vec_f32 c, vec_f32 d) {
    return vec_add(vec_mul(a, b), vec_mul(c, d));
}

VEC_INLINE vec_f32 difference_of_products(vec_f32 a, vec_f32 b, vec_f32 c, vec_f32 d) {
    return vec_sub(vec_mul(a, b), vec_mul(c, d));
}

VEC_INLINE vec_f32 fourth_of(vec_f32 x, vec_f32 y, vec_f32 z) {
    vec_f32 square = vec_add(sum_of_products(x, x, y, y), vec_mul(z, z));
    return vec_max(vec_sub(vec_splat(1), vec_mul(square, vec_splat(RTK_FOURTH_FALL))),
                   vec_splat(RTK_LEAST_FOURTH));
}

VEC_INLINE vec_f32 norm_of(vec_quat q) {
    return vec_add(sum_of_products(q.x, q.x, q.y, q.y), sum_of_products(q.z, q.z, q.w, q.w));
}

VEC_INLINE vec_quat normalized(vec_quat q) {
    vec_f32 norm = norm_of(q);
    vec_f32 lift = vec_keep(vec_less(norm, vec_splat(RTK_VANISHING)), vec_splat(1));
    vec_f32 factor = vec_div(vec_splat(1), vec_sqrt(vec_add(norm, lift)));
    return (vec_quat){vec_mul(q.x, factor), vec_mul(q.y, factor), vec_mul(q.z, factor),
                      vec_mul(vec_add(q.w, lift), factor)};
}

VEC_INLINE vec_quat product_of(vec_quat a, vec_quat b) {
    return (vec_quat){
        vec_add(sum_of_products(a.w, b.x, a.x, b.w), difference_of_products(a.y, b.z, a.z, b.y)),
        vec_add(sum_of_products(a.w, b.y, a.y, b.w), difference_of_products(a.z, b.x, a.x, b.z)),
        vec_add(sum_of_products(a.w, b.z, a.z, b.w), difference_of_products(a.x, b.y, a.y, b.x)),
        vec_sub(difference_of_products(a.w, b.w, a.x, b.x), sum_of_products(a.y, b.y, a.z, b.z))};
}

/* The signed field of each lane that has `width` bits, with `above` more bits over it. */
VEC_INLINE vec_f32 field_of(vec_i32 words, int above, int width) {
    return vec_to_float(vec_shift_right(vec_shift_left(words, above), 32 - width));
}

VEC_INLINE vec_quat load_i8_quaternions(const uint8_t *bytes) {
    vec_i32 words = vec_load(bytes);
    return (vec_quat){field_of(words, 24, 8), field_of(words, 16, 8), field_of(words, 8, 8),
                      field_of(words, 0, 8)};
}

VEC_INLINE vec_quat load_i16_quaternions(const uint8_t *bytes, size_t count) {
    vec_i32 low = vec_load(bytes);
    vec_i32 high = vec_load(count > VEC_LANES / 2 ? bytes + sizeof low : bytes);
    vec_i32 xy = vec_evens(low, high);
    vec_i32 zw = vec_odds(low, high);
    return (vec_quat){field_of(xy, 16, 16), field_of(xy, 0, 16), field_of(zw, 16, 16), field_of(zw, 0, 16)};
}

VEC_INLINE void store_lanes(const vec_f32 rows[4], const uint8_t *nodes, size_t count, size_t size,
                            float *out) {
    RTK_UNROLLED
    for (size_t lane = 0; lane < VEC_LANES; lane++) {
        if (lane < count) {
            vec_store_lane(out + nodes[lane] * size, rows, lane, size);
        }
    }
}

/* Writes the first `count` lanes to their nodes, which have `size` floats each: 3 or 4. */
VEC_INLINE void scatter(vec_quat q, const uint8_t *nodes, size_t count, size_t size, float *out) {
    vec_f32 rows[4] = {q.x, q.y, q.z, q.w};
    vec_transpose(rows);
    if (count >= VEC_LANES) {
        store_lanes(rows, nodes, VEC_LANES, size, out);
    } else {
        store_lanes(rows, nodes, count, size, out);
    }
}

#endif
