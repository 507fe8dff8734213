/* rotation.c and libelea.c in float, eight matrices at a time. Each stage runs over a whole block before the
 * next begins, because one group's chain of dependent operations is too long for the processor to overlap. */
#include "math/batch.h"

#ifdef RTK_BATCH_AVX2
#include "math/avx2/lanes.h"
#include "portable/bits.h"

#include <math.h>

#define GROUPS 8
#define MAX_NEWTON_STEPS 8

#ifdef _MSC_VER
#define FEWEST_MATRICES 64 /* these compilers ask the processor each time, which can take microseconds */
#else
#define FEWEST_MATRICES LANES
#endif

/* The defect up to which a matrix is converted as it is. It costs about as many radians. */
#define ORTHOGONAL 3e-6F
/* Four times the variance of the singular values from which one Newton step reaches that defect. */
#define LAST_STEP 4e-6F
/* The ratio of singular values below which float cannot be trusted with the determinant's sign. */
#define THIN 1e-5F

/* The masks have one bit a lane. */
typedef struct block {
    mat3x8 matrices[GROUPS];
    unsigned unfinished[GROUPS]; /* not yet a rotation */
    unsigned hard[GROUPS];       /* left to the portable kernel */
    size_t groups;
} block;

AVX2_INLINE unsigned lanes_not_rotations(mat3x8 m) {
    vec3x8 z_defect = {_mm256_fmsub_ps(m.x.y, m.y.z, _mm256_fmadd_ps(m.x.z, m.y.y, m.z.x)),
                       _mm256_fmsub_ps(m.x.z, m.y.x, _mm256_fmadd_ps(m.x.x, m.y.z, m.z.y)),
                       _mm256_fmsub_ps(m.x.x, m.y.y, _mm256_fmadd_ps(m.x.y, m.y.x, m.z.z))};
    vec3x8 xy_defect = {add_dot(all(-1), m.x, m.x), add_dot(all(-1), m.y, m.y), dot(m.x, m.y)};
    return lanes_without(
        less(plus(dot(z_defect, z_defect), dot(xy_defect, xy_defect)), all(ORTHOGONAL * ORTHOGONAL)));
}

/* Returns whether any matrix is not a rotation. */
AVX2 static bool load_block(block *b, const float *matrices, size_t order) {
    unsigned any = 0;
    for (size_t g = 0; g < b->groups; g++) {
        mat3x8 m = order == 3 ? load_mat3(matrices + g * LANES * 9) : load_mat4(matrices + g * LANES * 16);
        b->matrices[g] = m;
        b->unfinished[g] = lanes_not_rotations(m);
        any |= b->unfinished[g];
    }
    return any;
}

AVX2_INLINE __m256 in_float_range(__m256 squared) {
    return _mm256_and_ps(less(all(1e-30F), squared), less(squared, all(1e30F)));
}

/* Scales to a norm near 1 by a power of two, which rounds nothing. */
AVX2_INLINE unsigned bring_into_range(mat3x8 *m) {
    __m256 squared = norm_squared(*m);
    *m = matrix_scaled(*m, _mm256_and_ps(_mm256_rsqrt_ps(squared), all(INFINITY)));
    return lanes_without(in_float_range(squared));
}

/* The square of a matrix's determinant, and of its norm times its cofactors' norm. */
typedef struct shape {
    __m256 determinant, norms;
} shape;

/* Any weight of the determinant's sign keeps the polar factor, so an estimate of the best one will do. */
AVX2_INLINE shape add_cofactors(mat3x8 *m, mat3x8 cofactors) {
    __m256 determinant = dot(m->x, cofactors.x);
    __m256 squared = norm_squared(*m);
    __m256 norms = times(squared, norm_squared(cofactors));
    *m = matrix_add_scaled(*m, cofactors,
                           _mm256_or_ps(times(squared, _mm256_rsqrt_ps(norms)), sign_of(determinant)));
    return (shape){times(determinant, determinant), norms};
}

/* By the Cauchy-Schwarz inequality, 3 det equals the product of the two norms only for a scaled rotation. */
AVX2_INLINE unsigned lanes_needing_more(shape before) {
    return lanes_without(less(times(before.norms, all((1 - LAST_STEP) / 9)), before.determinant));
}

/* Only the first step meets cofactors that cancel. */
AVX2_INLINE void first_newton_step(block *b, size_t g) {
    mat3x8 *m = &b->matrices[g];
    shape before = add_cofactors(
        m, (mat3x8){accurate_cross(m->y, m->z), accurate_cross(m->z, m->x), accurate_cross(m->x, m->y)});
    __m256 thinnest = _mm256_fmadd_ps(before.norms, all(THIN * THIN), all(1e-30F));
    b->hard[g] |= lanes_without(less(thinnest, before.determinant));
    b->unfinished[g] = lanes_needing_more(before) & ~b->hard[g];
}

AVX2_INLINE void newton_step(block *b, size_t g) {
    mat3x8 *m = &b->matrices[g];
    shape before = add_cofactors(m, (mat3x8){cross(m->y, m->z), cross(m->z, m->x), cross(m->x, m->y)});
    b->unfinished[g] &= lanes_needing_more(before);
}

AVX2 static void pull_to_nearest_rotations(block *b) {
    for (size_t g = 0; g < b->groups; g++) {
        b->hard[g] = bring_into_range(&b->matrices[g]);
    }
    unsigned any = 0;
    for (size_t g = 0; g < b->groups; g++) {
        first_newton_step(b, g);
        any |= b->unfinished[g];
    }
    for (int step = 1; any && step < MAX_NEWTON_STEPS; step++) {
        any = 0;
        for (size_t g = 0; g < b->groups; g++) {
            if (b->unfinished[g]) {
                newton_step(b, g);
                any |= b->unfinished[g];
            }
        }
    }
    for (size_t g = 0; g < b->groups; g++) {
        mat3x8 m = b->matrices[g];
        /* For k times a rotation this factor is 1 / k, so it negates a mirror too. */
        b->matrices[g] = matrix_scaled(m, over(dot(m.z, m.z), dot(cross(m.x, m.y), m.z)));
        b->hard[g] |= b->unfinished[g];
    }
}

AVX2_INLINE vec3x8 normalized(vec3x8 v, __m256 *usable) {
    __m256 squared = dot(v, v);
    *usable = _mm256_and_ps(*usable, in_float_range(squared));
    return scaled(v, over(all(1), _mm256_sqrt_ps(squared)));
}

/* Sheared lanes count as hard: there the direct method jumps, and float might land on the other side. */
AVX2 static void normalize_columns(block *b) {
    for (size_t g = 0; g < b->groups; g++) {
        mat3x8 m = b->matrices[g];
        __m256 usable = less(all(0), all(1));
        m = (mat3x8){normalized(m.x, &usable), normalized(m.y, &usable), normalized(m.z, &usable)};
        m = matrix_scaled(m, _mm256_or_ps(all(1), sign_of(dot(cross(m.x, m.y), m.z))));
        b->hard[g] = lanes_without(usable) | lanes_not_rotations(m);
        b->matrices[g] = m;
    }
}

/* The products of a displacement s, scaled to |s|^2 = 2, and its image t. */
typedef struct turn {
    vec3x8 axis;
    __m256 dot, cross; /* dot(s, t), and dot(cross(s, t), axis) */
} turn;

AVX2_INLINE vec3x8 cross_of_longest_displacements(mat3x8 m) {
    vec3x8 x = {minus(m.x.x, all(1)), m.x.y, m.x.z};
    vec3x8 y = {m.y.x, minus(m.y.y, all(1)), m.y.z};
    vec3x8 z = {m.z.x, m.z.y, minus(m.z.z, all(1))};
    __m256 x_length = dot(x, x);
    __m256 y_length = dot(y, y);
    __m256 y_longer = less(x_length, y_length);
    __m256 z_not_shortest = less(_mm256_min_ps(x_length, y_length), dot(z, z));
    return cross(choose(y_longer, y, x), choose(z_not_shortest, z, choose(y_longer, x, y)));
}

/* Only rotations get here, and they turn every s by the same angle. So s drops out of both products, which
 * leaves the trace and the antisymmetric part. */
AVX2_INLINE turn find_turn(mat3x8 m) {
    vec3x8 axis = cross_of_longest_displacements(m);
    vec3x8 s_cross_t = {minus(m.y.z, m.z.y), minus(m.z.x, m.x.z), minus(m.x.y, m.y.x)};
    return (turn){axis, plus(plus(minus(m.x.x, all(1)), m.y.y), m.z.z), dot(s_cross_t, axis)};
}

/* As rtk_dquat_from_products, but the axis is normalised along with the quaternion. */
AVX2_INLINE void store_turn(const turn *t, float *rotations) {
    __m256 axis_squared = add_dot(all(1e-32F), t->axis, t->axis); /* the identity has no axis */
    __m256 sum = plus(all(2), magnitude_of(t->dot));
    __m256 obtuse = t->dot; /* a blend looks at the sign alone */
    __m256 w = _mm256_blendv_ps(sum, magnitude_of(t->cross), obtuse);
    __m256 along =
        _mm256_blendv_ps(over(t->cross, axis_squared), _mm256_or_ps(sum, sign_of(t->cross)), obtuse);
    __m256 norm = _mm256_sqrt_ps(_mm256_fmadd_ps(times(along, along), axis_squared, times(w, w)));
    vec3x8 zero = {all(0), all(0), all(0)};
    store_quaternions(add_scaled(zero, t->axis, over(along, norm)), over(w, norm), rotations);
}

AVX2 static void convert_rotations(const block *b, float *rotations) {
    turn turns[GROUPS];
    for (size_t g = 0; g < b->groups; g++) {
        turns[g] = find_turn(b->matrices[g]);
    }
    for (size_t g = 0; g < b->groups; g++) {
        store_turn(&turns[g], rotations + g * LANES * 4);
    }
}

static bool convert_hard_lanes(const block *b, const rtk_matrix_batch *batch, size_t first) {
    bool finite = true;
    for (size_t g = 0; g < b->groups; g++) {
        for (unsigned lanes = b->hard[g]; lanes; lanes &= lanes - 1) {
            finite &= rtk_batch_convert_portable(batch, first + g * LANES + rtk_lowest_bit(lanes), 1);
        }
    }
    return finite;
}

static bool convert_block(const rtk_matrix_batch *batch, size_t first, size_t groups) {
    block b;
    b.groups = groups;
    bool distorted = load_block(&b, batch->matrices + first * batch->order * batch->order, batch->order);
    if (distorted && batch->method == RTK_METHOD_LIBELEA) {
        pull_to_nearest_rotations(&b);
    } else if (distorted) {
        normalize_columns(&b);
    }
    convert_rotations(&b, batch->rotations + 4 * first);
    return !distorted || convert_hard_lanes(&b, batch, first);
}

bool rtk_batch_suits_avx2(const rtk_matrix_batch *batch) {
    if (batch->count < FEWEST_MATRICES) {
        return false;
    }
    rtk_x86_features processor = rtk_x86_detect();
    return processor.avx2 && processor.fma;
}

bool rtk_batch_convert_avx2(const rtk_matrix_batch *batch) {
    bool finite = true;
    size_t groups = batch->count / LANES;
    for (size_t g = 0; g < groups; g += GROUPS) {
        finite &= convert_block(batch, g * LANES, groups - g < GROUPS ? groups - g : GROUPS);
    }
    if (batch->count % LANES) { /* the last eight, some of them for the second time */
        finite &= convert_block(batch, batch->count - LANES, 1);
    }
    return finite;
}
#endif
