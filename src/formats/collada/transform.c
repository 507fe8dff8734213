/* The matrix of each transform element, as the COLLADA 1.4.1 specification defines it for column vectors. */
#include "formats/collada/transform.h"

#include "base/context.h"
#include "math/rotation.h"
#include "scene/matrix_blend.h"

#include <string.h>

static const rtk_dvec3 no_offset = {0, 0, 0};
static const rtk_dvec3 no_scale = {1, 1, 1};

static rtk_dvec3 vector_at(const double *values) {
    return (rtk_dvec3){values[0], values[1], values[2]};
}

static bool normalize(rtk_dvec3 *v) {
    double length = rtk_dvec3_length(*v);
    if (!(length > 0)) {
        return false;
    }
    *v = rtk_dvec3_scale(*v, 1 / length);
    return true;
}

static rtk_affine from_rows(const double *m) {
    return (rtk_affine){{{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}}, {m[3], m[7], m[11]}};
}

static rtk_affine from_translate(const double *values) {
    return rtk_affine_from_trs(vector_at(values), RTK_DQUAT_IDENTITY, no_scale);
}

static rtk_affine from_scale(const double *values) {
    return rtk_affine_from_trs(no_offset, RTK_DQUAT_IDENTITY, vector_at(values));
}

static rtk_affine from_rotate(const double *values) {
    rtk_dvec3 axis = vector_at(values);
    if (values[3] == 0 || !normalize(&axis)) { /* 3ds Max writes "no rotation" with a zero axis */
        return RTK_AFFINE_IDENTITY;
    }
    return rtk_affine_from_trs(no_offset, rtk_dquat_from_axis_angle(axis, values[3] * RTK_RADIANS_PER_DEGREE),
                               no_scale);
}

/* Places the node at the eye, with -Z towards the point of interest. */
static rtk_affine from_lookat(const double *values) {
    rtk_dvec3 eye = vector_at(values);
    rtk_dvec3 back = rtk_dvec3_sub(eye, vector_at(values + 3));
    if (!normalize(&back)) {
        return from_translate(values);
    }
    rtk_dvec3 right = rtk_dvec3_cross(vector_at(values + 6), back);
    if (!normalize(&right)) {
        return rtk_affine_from_trs(eye, rtk_dquat_from_vectors((rtk_dvec3){0, 0, 1}, back), no_scale);
    }
    return (rtk_affine){{right, rtk_dvec3_cross(back, right), back}, eye};
}

/* RenderMan's skew: points slide parallel to `along`, so far that `turned` turns towards it by the angle. */
static rtk_affine skew(double degrees, rtk_dvec3 turned, rtk_dvec3 along) {
    rtk_affine matrix = RTK_AFFINE_IDENTITY;
    if (!normalize(&along)) {
        return matrix;
    }
    double run = rtk_dvec3_dot(turned, along);
    rtk_dvec3 across = rtk_dvec3_sub(turned, rtk_dvec3_scale(along, run));
    double rise = rtk_dvec3_length(across);
    if (!normalize(&across)) {
        return matrix;
    }
    double slope = tan(atan2(run, rise) + degrees * RTK_RADIANS_PER_DEGREE) - run / rise;
    for (size_t i = 0; i < 3; i++) {
        double height = rtk_dvec3_dot(matrix.axes[i], across);
        matrix.axes[i] = rtk_dvec3_add(matrix.axes[i], rtk_dvec3_scale(along, slope * height));
    }
    return matrix;
}

static rtk_affine from_skew(const double *values) {
    return skew(values[0], vector_at(values + 1), vector_at(values + 4));
}

static rtk_affine from_maya_skew(const double *values) {
    return skew(values[0], vector_at(values + 4), vector_at(values + 1));
}

const rtk_dae_kind *rtk_dae_kind_named(const char *name) {
    static const rtk_dae_kind kinds[] = {
        {"matrix", RTK_DAE_MOST_VALUES, {NULL}, from_rows},
        {"rotate", 4, {"X", "Y", "Z", "ANGLE"}, from_rotate},
        {"translate", 3, {"X", "Y", "Z"}, from_translate},
        {"scale", 3, {"X", "Y", "Z"}, from_scale},
        {"lookat",
         9,
         {"POSITIONX", "POSITIONY", "POSITIONZ", "TARGETX", "TARGETY", "TARGETZ", "UPX", "UPY", "UPZ"},
         from_lookat},
        {"skew", 7, {"ANGLE"}, from_skew}};
    for (size_t i = 0; i < RTK_COUNT_OF(kinds); i++) {
        if (strcmp(name, kinds[i].name) == 0) {
            return &kinds[i];
        }
    }
    return NULL;
}

/* Maya's exporters write its three shears under these sids, with the two axes exchanged. */
const rtk_dae_kind *rtk_dae_kind_of(const char *name, const char *sid) {
    static const rtk_dae_kind maya_skew = {"skew", 7, {"ANGLE"}, from_maya_skew};
    bool is_maya_shear =
        sid && strcmp(name, "skew") == 0 &&
        (strcmp(sid, "skewXY") == 0 || strcmp(sid, "skewXZ") == 0 || strcmp(sid, "skewYZ") == 0);
    return is_maya_shear ? &maya_skew : rtk_dae_kind_named(name);
}

void rtk_dae_blend_matrices(const double *from, const double *to, double fraction, double *rows) {
    const rtk_affine keys[2] = {from_rows(from), from_rows(to)};
    const rtk_affine blended = rtk_affine_blend(&keys[0], &keys[1], fraction);
    for (size_t column = 0; column < 4; column++) {
        rtk_dvec3 entries = column < 3 ? blended.axes[column] : blended.origin;
        rows[column] = entries.x;
        rows[4 + column] = entries.y;
        rows[8 + column] = entries.z;
    }
}

void rtk_dae_round_wide_turn(const double *from, const double *to, double *rows) {
    const rtk_affine keys[2] = {from_rows(from), from_rows(to)};
    if (!(rtk_affine_blend_angle(&keys[0], &keys[1]) > RTK_PI / 2 + 1e-3)) {
        return;
    }
    const rtk_affine eased = from_rows(rows);
    double covered = 0;
    double whole = 0;
    for (size_t i = 0; i < 3; i++) {
        rtk_dvec3 chord = rtk_dvec3_sub(keys[1].axes[i], keys[0].axes[i]);
        covered += rtk_dvec3_dot(rtk_dvec3_sub(eased.axes[i], keys[0].axes[i]), chord);
        whole += rtk_dvec3_dot(chord, chord);
    }
    rtk_dae_blend_matrices(from, to, covered / whole, rows);
    rows[3] = eased.origin.x;
    rows[7] = eased.origin.y;
    rows[11] = eased.origin.z;
}
