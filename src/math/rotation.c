/* Brings any matrix into the form that the libelea conversion needs: the nearest rotation, which is its polar
 * factor. Averaging a matrix with its inverse transpose converges on that (Higham, "Computing the Polar
 * Decomposition with Applications", 1986). */
#include "math/rotation.h"

#include "math/libelea.h"

/* Singular values, as fractions of the largest, at which the second and the third count as lost. */
#define COLLAPSED_RATIO 1e-10
#define FLAT_RATIO 1e-13

/* Squared distances between a matrix and its scaled inverse transpose. A Newton step squares the distance. */
#define GAP_ORTHOGONAL 1e-26
#define GAP_LAST_STEP 1e-13
#define GAP_SERIES 1e-10    /* its power of 3/2 is a double's rounding */
#define MAX_NEWTON_STEPS 16 /* twice what any matrix needs */

/* Scales to the norm of a rotation, which is the square root of 3. */
static inline rtk_basis with_rotation_norm(rtk_basis m) {
    double squared = rtk_basis_dot(m, m);
    if (fabs(squared - 3) < 1e-14) {
        return m;
    }
    return rtk_basis_scale(m, sqrt(3 / squared));
}

/* For a matrix whose squares overflow, underflow or are NaN. */
static rtk_matrix_kind bring_into_range(rtk_basis *m) {
    rtk_dvec3 *columns[3] = {&m->x, &m->y, &m->z};
    double largest = 0;
    for (int i = 0; i < 3; i++) {
        rtk_dvec3 v = *columns[i];
        if (!isfinite(v.x) || !isfinite(v.y) || !isfinite(v.z)) {
            return RTK_MATRIX_NOT_FINITE;
        }
        largest = fmax(fmax(largest, fabs(v.x)), fmax(fabs(v.y), fabs(v.z)));
    }
    if (largest == 0) {
        return RTK_MATRIX_COLLAPSED;
    }
    for (int i = 0; i < 3; i++) {
        rtk_dvec3 v = *columns[i];
        *columns[i] = (rtk_dvec3){v.x / largest, v.y / largest, v.z / largest};
    }
    return RTK_MATRIX_PROPER;
}

/* `m` has the norm of a rotation. */
static rtk_matrix_kind classify(const rtk_basis *m, const rtk_basis *cofactors) {
    double determinant = rtk_dvec3_dot(m->x, cofactors->x);
    if (fabs(determinant) < 1e-6) {
        double area = sqrt(rtk_basis_dot(*cofactors, *cofactors));
        if (area < 3 * COLLAPSED_RATIO) {
            return RTK_MATRIX_COLLAPSED;
        }
        /* The cofactors' cofactors are the matrix times its determinant. Unlike the triple product, this
         * keeps its sign when two dimensions are thin. */
        determinant = rtk_basis_dot(rtk_basis_cofactors(*cofactors), *m) / 3;
        if (fabs(determinant) < sqrt(3) * area * FLAT_RATIO) {
            return RTK_MATRIX_FLAT;
        }
    }
    return determinant < 0 ? RTK_MATRIX_MIRRORED : RTK_MATRIX_PROPER;
}

/* The polar factor, by Newton's iteration with Higham's Frobenius scaling. That scaling cancels the
 * determinant, so the cofactors stand in for the inverse and a flat matrix needs no case of its own. */
static rtk_basis nearest_rotation(rtk_basis m, rtk_basis cofactors) {
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        rtk_basis inverse_transpose = with_rotation_norm(cofactors);
        rtk_basis difference = rtk_basis_sub(m, inverse_transpose);
        double gap = rtk_basis_dot(difference, difference);
        if (gap < GAP_ORTHOGONAL) {
            break;
        }
        m = rtk_basis_scale(rtk_basis_add(m, inverse_transpose), 0.5);
        if (gap < GAP_LAST_STEP) {
            break;
        }
        m = rtk_basis_scale(m, sqrt(12 / (12 - gap))); /* by the parallelogram law */
        cofactors = rtk_basis_cofactors(m);
    }
    return m;
}

static inline rtk_basis product(rtk_basis a, rtk_basis b) {
    return (rtk_basis){rtk_basis_apply(a, b.x), rtk_basis_apply(a, b.y), rtk_basis_apply(a, b.z)};
}

/* Most matrices are a rotation, a uniform scale and some rounding. With transpose(m) m = I + E, the polar
 * factor is m (I + E)^(-1/2), and three terms of that series are then exact. False for any other matrix. */
static bool polish_rotation(rtk_basis *m, double norm_squared) {
    double unit = 3 / norm_squared;
    double xy = unit * rtk_dvec3_dot(m->x, m->y);
    double yz = unit * rtk_dvec3_dot(m->y, m->z);
    double zx = unit * rtk_dvec3_dot(m->z, m->x);
    const rtk_basis e = {{unit * rtk_dvec3_dot(m->x, m->x) - 1, xy, zx},
                         {xy, unit * rtk_dvec3_dot(m->y, m->y) - 1, yz},
                         {zx, yz, unit * rtk_dvec3_dot(m->z, m->z) - 1}};
    double gap = rtk_basis_dot(e, e);
    if (!(gap < GAP_SERIES && rtk_dvec3_dot(m->x, rtk_dvec3_cross(m->y, m->z)) > 0)) {
        return false;
    }
    if (gap >= GAP_ORTHOGONAL) {
        rtk_basis terms = rtk_basis_sub(rtk_basis_scale(product(e, e), 0.375), rtk_basis_scale(e, 0.5));
        *m = rtk_basis_add(*m, product(*m, terms));
    }
    *m = rtk_basis_scale(*m, sqrt(unit));
    return true;
}

static rtk_basis with_unit_columns(rtk_basis m) {
    return (rtk_basis){rtk_dvec3_scale(m.x, 1 / rtk_dvec3_length(m.x)),
                       rtk_dvec3_scale(m.y, 1 / rtk_dvec3_length(m.y)),
                       rtk_dvec3_scale(m.z, 1 / rtk_dvec3_length(m.z))};
}

rtk_matrix_kind rtk_dquat_from_axes(const rtk_dvec3 axes[3], rtk_method method, rtk_dquat *rotation) {
    *rotation = RTK_DQUAT_IDENTITY;
    rtk_basis m = {axes[0], axes[1], axes[2]};
    double norm_squared = rtk_basis_dot(m, m);
    if (method != RTK_METHOD_LIBELEA_DIRECT && norm_squared > 1e-150 && norm_squared < 1e150 &&
        polish_rotation(&m, norm_squared)) {
        *rotation = rtk_libelea(&m);
        return RTK_MATRIX_PROPER;
    }
    if (!(norm_squared > 1e-250 && norm_squared < 1e250)) {
        rtk_matrix_kind kind = bring_into_range(&m);
        if (kind != RTK_MATRIX_PROPER) {
            return kind;
        }
    }
    m = with_rotation_norm(m);

    rtk_basis cofactors = rtk_basis_cofactors(m); /* the same for the negated matrix */
    rtk_matrix_kind kind = classify(&m, &cofactors);
    if (kind == RTK_MATRIX_COLLAPSED) {
        return kind;
    }
    if (kind == RTK_MATRIX_MIRRORED) {
        m = rtk_basis_scale(m, -1);
    }
    /* A flat matrix may have a column without a direction. */
    bool direct = method == RTK_METHOD_LIBELEA_DIRECT && kind != RTK_MATRIX_FLAT;
    m = direct ? with_unit_columns(m) : nearest_rotation(m, cofactors);
    *rotation = rtk_libelea(&m);
    return kind;
}
