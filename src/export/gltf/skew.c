#include "export/gltf/skew.h"

#include "math/rotation.h"

enum {
    MOST_TRIES = 64
};

/* Differences below this share of a length come from rounding to floats. */
static const double least_share = 1e-4;
static const double least_exact_share = 2e-6; /* the same, where the goal is in doubles */
static const double least_angle = 1e-7;

double rtk_affine_longest_axis(const rtk_affine *matrix) {
    const rtk_dvec3 *axes = matrix->axes;
    return fmax(rtk_dvec3_length(axes[0]), fmax(rtk_dvec3_length(axes[1]), rtk_dvec3_length(axes[2])));
}

static rtk_affine compose(const rtk_affine *parent, const rtk_placement *local) {
    rtk_affine matrix = rtk_affine_from_trs(local->position, local->rotation, local->scale);
    return rtk_affine_mul(parent, &matrix);
}

bool rtk_affine_invert(const rtk_affine *matrix, rtk_affine *inverse) {
    const rtk_dvec3 *a = matrix->axes;
    const rtk_dvec3 rows[3] = {rtk_dvec3_cross(a[1], a[2]), rtk_dvec3_cross(a[2], a[0]),
                               rtk_dvec3_cross(a[0], a[1])};
    double volume = rtk_dvec3_dot(a[0], rows[0]);
    double longest = rtk_affine_longest_axis(matrix);
    if (!(fabs(volume) > 1e-9 * longest * longest * longest)) {
        return false;
    }
    *inverse = (rtk_affine){{rtk_dvec3_scale((rtk_dvec3){rows[0].x, rows[1].x, rows[2].x}, 1 / volume),
                             rtk_dvec3_scale((rtk_dvec3){rows[0].y, rows[1].y, rows[2].y}, 1 / volume),
                             rtk_dvec3_scale((rtk_dvec3){rows[0].z, rows[1].z, rows[2].z}, 1 / volume)},
                            {0, 0, 0}};
    inverse->origin = rtk_affine_direction(inverse, rtk_dvec3_scale(matrix->origin, -1));
    return true;
}

/* The turn, in the node's own frame, from its world rotation to `target`; none if it has no rotation. */
static rtk_dquat turn_left(const rtk_affine *parent, const rtk_placement *local, rtk_dquat target) {
    rtk_affine matrix = compose(parent, local);
    rtk_dquat rotation;
    rtk_matrix_kind kind = rtk_dquat_from_axes(matrix.axes, RTK_METHOD_LIBELEA, &rotation);
    bool has_rotation = kind == RTK_MATRIX_PROPER || kind == RTK_MATRIX_MIRRORED;
    return has_rotation ? rtk_dquat_mul(rtk_dquat_conjugate(rotation), target) : RTK_DQUAT_IDENTITY;
}

/* Applies what is left of the turn again and again, in smaller shares once it overshoots. Returns the angle
 * that remains. */
static double turn_to(const rtk_affine *parent, rtk_dquat target, rtk_placement *local) {
    rtk_dquat left = turn_left(parent, local, target);
    double angle = rtk_dquat_angle(left, RTK_DQUAT_IDENTITY);
    double share = 1;
    for (int i = 0; i < MOST_TRIES && angle > least_angle; i++) {
        rtk_placement tried = *local;
        tried.rotation = rtk_dquat_mul(local->rotation, rtk_dquat_nlerp(RTK_DQUAT_IDENTITY, left, share));
        rtk_dquat still_left = turn_left(parent, &tried, target);
        double tried_angle = rtk_dquat_angle(still_left, RTK_DQUAT_IDENTITY);
        bool overshoots = rtk_dquat_angle(still_left, left) > angle;
        share *= tried_angle >= angle || (overshoots && tried_angle > angle / 2) ? 0.5 : 1;
        if (tried_angle < angle) {
            *local = tried;
            left = still_left;
            angle = tried_angle;
        }
    }
    return angle;
}

static double axes_gap(const rtk_affine *a, const rtk_affine *b) {
    double gap = 0;
    double size = 0;
    for (int i = 0; i < 3; i++) {
        rtk_dvec3 apart = rtk_dvec3_sub(a->axes[i], b->axes[i]);
        gap = fmax(gap, rtk_dvec3_dot(apart, apart));
        size = fmax(size, fmax(rtk_dvec3_dot(a->axes[i], a->axes[i]), rtk_dvec3_dot(b->axes[i], b->axes[i])));
    }
    return size > 0 ? sqrt(gap / size) : 0;
}

/* A source that multiplies matrices too has a local transform without shear, which glTF can take as it is. */
static bool take_own_local(const rtk_affine *parent, const rtk_affine *goal, rtk_placement *local) {
    rtk_affine inverse;
    if (!rtk_affine_invert(parent, &inverse)) {
        return false;
    }
    rtk_affine own = rtk_affine_mul(&inverse, goal);
    rtk_placement found = {.position = own.origin};
    rtk_matrix_kind kind = rtk_dquat_from_axes(own.axes, RTK_METHOD_LIBELEA, &found.rotation);
    found.scale = rtk_affine_scale_under(&own, found.rotation);
    rtk_affine matrix = compose(parent, &found);
    bool fits = kind <= RTK_MATRIX_FLAT && axes_gap(&matrix, goal) <= least_share;
    *local = fits ? found : *local;
    return fits;
}

void rtk_gltf_place(const rtk_gltf_placed *parent, const rtk_affine *exact, rtk_placement *local,
                    rtk_gltf_placed *node, rtk_gltf_mismatch *worst) {
    const rtk_placement *wanted = &node->wanted;
    rtk_affine inverse;
    node->goal = exact ? *exact : rtk_affine_from_trs(wanted->position, wanted->rotation, wanted->scale);
    if (parent->is_skewed && rtk_affine_invert(&parent->matrix, &inverse)) {
        local->position = rtk_affine_point(&inverse, node->goal.origin);
    }
    node->matrix = compose(&parent->matrix, local);
    node->is_skewed = parent->is_skewed;
    node->gap = axes_gap(&node->matrix, &node->goal);
    if (node->gap > (exact ? least_exact_share : least_share)) {
        if (!(exact && take_own_local(&parent->matrix, exact, local)) && node->gap > least_share) {
            worst->angle = fmax(worst->angle, turn_to(&parent->matrix, wanted->rotation, local));
        }
        node->matrix = compose(&parent->matrix, local);
        node->is_skewed = true;
        node->gap = axes_gap(&node->matrix, &node->goal);
    }
    node->gap = node->gap > least_share ? node->gap : 0;
    worst->axes = fmax(worst->axes, node->gap);
    double offset = rtk_dvec3_length(rtk_dvec3_sub(node->matrix.origin, node->goal.origin));
    if (offset > least_share * rtk_dvec3_length(node->goal.origin)) {
        worst->offset = fmax(worst->offset, offset);
    }
}

/* Turns `axes` by Jacobi's method until their images under `matrix` are at right angles too. */
static void find_principal_axes(const rtk_affine *matrix, rtk_dquat *axes) {
    const rtk_affine identity = RTK_AFFINE_IDENTITY;
    for (int turn = 0, settled = 0; turn < MOST_TRIES && settled < 3; turn++) {
        rtk_dvec3 a = rtk_affine_direction(matrix, rtk_dquat_rotate(*axes, identity.axes[(turn + 1) % 3]));
        rtk_dvec3 b = rtk_affine_direction(matrix, rtk_dquat_rotate(*axes, identity.axes[(turn + 2) % 3]));
        double across = rtk_dvec3_dot(a, b);
        double apart = rtk_dvec3_dot(a, a) - rtk_dvec3_dot(b, b);
        if (fabs(across) <= least_exact_share * rtk_dvec3_length(a) * rtk_dvec3_length(b)) {
            settled++;
            continue;
        }
        settled = 0;
        double angle = apart != 0 ? atan(2 * across / apart) / 2 : RTK_PI / 4;
        *axes = rtk_dquat_normalize(
            rtk_dquat_mul(*axes, rtk_dquat_from_axis_angle(identity.axes[turn % 3], angle)));
    }
}

bool rtk_gltf_find_stretch(const rtk_gltf_placed *node, rtk_placement *stretch, rtk_dquat *back) {
    rtk_dquat axes = rtk_dquat_normalize(rtk_dquat_conjugate(*back));
    *stretch = (rtk_placement){axes, {0, 0, 0}, {1, 1, 1}};
    rtk_affine inverse;
    if (node->gap == 0 || !rtk_affine_invert(&node->matrix, &inverse)) {
        return node->gap == 0;
    }
    rtk_affine lacking = rtk_affine_mul(&inverse, &node->goal);
    find_principal_axes(&lacking, &axes);
    rtk_affine turned = compose(&lacking, &(rtk_placement){axes, {0, 0, 0}, {1, 1, 1}});
    (void)rtk_dquat_from_axes(turned.axes, RTK_METHOD_LIBELEA, &stretch->rotation);
    stretch->scale = rtk_affine_scale_under(&turned, stretch->rotation);
    *back = rtk_dquat_conjugate(axes);
    return true;
}
