/* Eight vectors or matrices at once, one a lane. */
#ifndef RTK_MATH_AVX2_LANES_H
#define RTK_MATH_AVX2_LANES_H

#include "portable/x86.h"

#include <stddef.h>

#define LANES 8
#define AVX2 RTK_TARGET("avx2,fma")
#define AVX2_INLINE AVX2 RTK_INLINE

typedef struct vec3x8 {
    __m256 x, y, z;
} vec3x8;

typedef struct mat3x8 {
    vec3x8 x, y, z; /* the columns */
} mat3x8;

AVX2_INLINE __m256 all(float value) {
    return _mm256_set1_ps(value);
}
AVX2_INLINE __m256 plus(__m256 a, __m256 b) {
    return _mm256_add_ps(a, b);
}
AVX2_INLINE __m256 minus(__m256 a, __m256 b) {
    return _mm256_sub_ps(a, b);
}
AVX2_INLINE __m256 times(__m256 a, __m256 b) {
    return _mm256_mul_ps(a, b);
}
AVX2_INLINE __m256 over(__m256 a, __m256 b) {
    return _mm256_div_ps(a, b);
}
AVX2_INLINE __m256 sign_of(__m256 a) {
    return _mm256_and_ps(a, all(-0.0F));
}
AVX2_INLINE __m256 magnitude_of(__m256 a) {
    return _mm256_andnot_ps(all(-0.0F), a);
}

/* False for NaN. */
AVX2_INLINE __m256 less(__m256 a, __m256 b) {
    return _mm256_cmp_ps(a, b, _CMP_LT_OQ);
}

/* One bit a lane, set where `condition` does not hold. */
AVX2_INLINE unsigned lanes_without(__m256 condition) {
    return (unsigned)_mm256_movemask_ps(condition) ^ 0xFFU;
}

AVX2_INLINE vec3x8 choose(__m256 condition, vec3x8 yes, vec3x8 no) {
    return (vec3x8){_mm256_blendv_ps(no.x, yes.x, condition), _mm256_blendv_ps(no.y, yes.y, condition),
                    _mm256_blendv_ps(no.z, yes.z, condition)};
}
AVX2_INLINE vec3x8 scaled(vec3x8 v, __m256 s) {
    return (vec3x8){times(v.x, s), times(v.y, s), times(v.z, s)};
}
AVX2_INLINE vec3x8 add_scaled(vec3x8 base, vec3x8 v, __m256 s) {
    return (vec3x8){_mm256_fmadd_ps(v.x, s, base.x), _mm256_fmadd_ps(v.y, s, base.y),
                    _mm256_fmadd_ps(v.z, s, base.z)};
}
AVX2_INLINE __m256 add_dot(__m256 base, vec3x8 a, vec3x8 b) {
    return _mm256_fmadd_ps(a.z, b.z, _mm256_fmadd_ps(a.y, b.y, _mm256_fmadd_ps(a.x, b.x, base)));
}
AVX2_INLINE __m256 dot(vec3x8 a, vec3x8 b) {
    return _mm256_fmadd_ps(a.z, b.z, _mm256_fmadd_ps(a.y, b.y, times(a.x, b.x)));
}
AVX2_INLINE vec3x8 cross(vec3x8 a, vec3x8 b) {
    return (vec3x8){_mm256_fmsub_ps(a.y, b.z, times(a.z, b.y)), _mm256_fmsub_ps(a.z, b.x, times(a.x, b.z)),
                    _mm256_fmsub_ps(a.x, b.y, times(a.y, b.x))};
}

/* a * b - c * d without cancellation, by Kahan's method. */
AVX2_INLINE __m256 product_difference(__m256 a, __m256 b, __m256 c, __m256 d) {
    __m256 rounded = times(c, d);
    return minus(_mm256_fmsub_ps(a, b, rounded), _mm256_fmsub_ps(c, d, rounded));
}
AVX2_INLINE vec3x8 accurate_cross(vec3x8 a, vec3x8 b) {
    return (vec3x8){product_difference(a.y, b.z, a.z, b.y), product_difference(a.z, b.x, a.x, b.z),
                    product_difference(a.x, b.y, a.y, b.x)};
}

AVX2_INLINE mat3x8 matrix_scaled(mat3x8 m, __m256 s) {
    return (mat3x8){scaled(m.x, s), scaled(m.y, s), scaled(m.z, s)};
}
AVX2_INLINE mat3x8 matrix_add_scaled(mat3x8 base, mat3x8 m, __m256 s) {
    return (mat3x8){add_scaled(base.x, m.x, s), add_scaled(base.y, m.y, s), add_scaled(base.z, m.z, s)};
}
AVX2_INLINE __m256 norm_squared(mat3x8 m) {
    return plus(plus(dot(m.x, m.x), dot(m.y, m.y)), dot(m.z, m.z));
}

/* Transposes the 4x4 block in each half of four registers. */
AVX2_INLINE void transpose(__m256 rows[4]) {
    __m256 low01 = _mm256_unpacklo_ps(rows[0], rows[1]);
    __m256 high01 = _mm256_unpackhi_ps(rows[0], rows[1]);
    __m256 low23 = _mm256_unpacklo_ps(rows[2], rows[3]);
    __m256 high23 = _mm256_unpackhi_ps(rows[2], rows[3]);
    rows[0] = _mm256_shuffle_ps(low01, low23, _MM_SHUFFLE(1, 0, 1, 0));
    rows[1] = _mm256_shuffle_ps(low01, low23, _MM_SHUFFLE(3, 2, 3, 2));
    rows[2] = _mm256_shuffle_ps(high01, high23, _MM_SHUFFLE(1, 0, 1, 0));
    rows[3] = _mm256_shuffle_ps(high01, high23, _MM_SHUFFLE(3, 2, 3, 2));
}

/* Four consecutive floats of each of eight records. */
AVX2_INLINE void load_fields(const float *records, size_t stride, __m256 fields[4]) {
    fields[0] = _mm256_loadu2_m128(records + 4 * stride, records);
    fields[1] = _mm256_loadu2_m128(records + 5 * stride, records + stride);
    fields[2] = _mm256_loadu2_m128(records + 6 * stride, records + 2 * stride);
    fields[3] = _mm256_loadu2_m128(records + 7 * stride, records + 3 * stride);
    transpose(fields);
}

AVX2_INLINE mat3x8 load_mat3(const float *matrices) {
    __m256 a[4];
    __m256 b[4];
    __m256 c[4];
    load_fields(matrices, 9, a);
    load_fields(matrices + 4, 9, b);
    load_fields(matrices + 5, 9, c);
    return (mat3x8){{a[0], a[1], a[2]}, {a[3], b[0], b[1]}, {b[2], b[3], c[3]}};
}

AVX2_INLINE vec3x8 load_mat4_column(const float *columns) {
    __m256 a[4];
    load_fields(columns, 16, a);
    return (vec3x8){a[0], a[1], a[2]};
}

AVX2_INLINE mat3x8 load_mat4(const float *matrices) {
    return (mat3x8){load_mat4_column(matrices), load_mat4_column(matrices + 4),
                    load_mat4_column(matrices + 8)};
}

AVX2_INLINE void store_quaternions(vec3x8 v, __m256 w, float *rotations) {
    __m256 rows[4] = {v.x, v.y, v.z, w};
    transpose(rows);
    _mm256_storeu2_m128(rotations + 16, rotations, rows[0]);
    _mm256_storeu2_m128(rotations + 20, rotations + 4, rows[1]);
    _mm256_storeu2_m128(rotations + 24, rotations + 8, rows[2]);
    _mm256_storeu2_m128(rotations + 28, rotations + 12, rows[3]);
}

#endif
