/* Vectors, quaternions and affine matrices in double, which cglm lacks. */
#ifndef RTK_MATH_LINEAR_H
#define RTK_MATH_LINEAR_H

#include <math.h>

#define RTK_PI 3.14159265358979323846
#define RTK_RADIANS_PER_DEGREE (RTK_PI / 180)

typedef struct rtk_dvec3 {
    double x, y, z;
} rtk_dvec3;

typedef struct rtk_dquat {
    double x, y, z, w;
} rtk_dquat;

/* Acts on column vectors: `axes` are the images of the basis vectors. */
typedef struct rtk_affine {
    rtk_dvec3 axes[3];
    rtk_dvec3 origin;
} rtk_affine;

#define RTK_DQUAT_IDENTITY ((rtk_dquat){0, 0, 0, 1})
#define RTK_AFFINE_IDENTITY ((rtk_affine){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}})

static inline rtk_dvec3 rtk_dvec3_load(const float v[3]) {
    return (rtk_dvec3){v[0], v[1], v[2]};
}
static inline rtk_dvec3 rtk_dvec3_add(rtk_dvec3 a, rtk_dvec3 b) {
    return (rtk_dvec3){a.x + b.x, a.y + b.y, a.z + b.z};
}
static inline rtk_dvec3 rtk_dvec3_sub(rtk_dvec3 a, rtk_dvec3 b) {
    return (rtk_dvec3){a.x - b.x, a.y - b.y, a.z - b.z};
}
static inline rtk_dvec3 rtk_dvec3_mul(rtk_dvec3 a, rtk_dvec3 b) {
    return (rtk_dvec3){a.x * b.x, a.y * b.y, a.z * b.z};
}
static inline rtk_dvec3 rtk_dvec3_scale(rtk_dvec3 v, double s) {
    return (rtk_dvec3){v.x * s, v.y * s, v.z * s};
}
static inline double rtk_dvec3_dot(rtk_dvec3 a, rtk_dvec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline rtk_dvec3 rtk_dvec3_cross(rtk_dvec3 a, rtk_dvec3 b) {
    return (rtk_dvec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
static inline double rtk_dvec3_length(rtk_dvec3 v) {
    return sqrt(rtk_dvec3_dot(v, v));
}
static inline rtk_dvec3 rtk_dvec3_lerp(rtk_dvec3 a, rtk_dvec3 b, double t) {
    return rtk_dvec3_add(a, rtk_dvec3_scale(rtk_dvec3_sub(b, a), t));
}

/* Raises `*longest` to the length of `v`, without a square root unless it must. */
static inline void rtk_raise_to_length(double *longest, rtk_dvec3 v) {
    double squared = rtk_dvec3_dot(v, v);
    if (squared > *longest * *longest) {
        *longest = sqrt(squared);
    }
}

static inline rtk_dquat rtk_dquat_load(const float q[4]) {
    return (rtk_dquat){q[0], q[1], q[2], q[3]};
}
static inline void rtk_dquat_store(rtk_dquat q, float dest[4]) {
    dest[0] = (float)q.x;
    dest[1] = (float)q.y;
    dest[2] = (float)q.z;
    dest[3] = (float)q.w;
}
static inline double rtk_dquat_dot(rtk_dquat a, rtk_dquat b) {
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}
static inline rtk_dquat rtk_dquat_add(rtk_dquat a, rtk_dquat b) {
    return (rtk_dquat){a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}
static inline rtk_dquat rtk_dquat_scale(rtk_dquat q, double s) {
    return (rtk_dquat){q.x * s, q.y * s, q.z * s, q.w * s};
}
static inline rtk_dquat rtk_dquat_conjugate(rtk_dquat q) {
    return (rtk_dquat){-q.x, -q.y, -q.z, q.w};
}
static inline rtk_dquat rtk_dquat_normalize(rtk_dquat q) {
    return rtk_dquat_scale(q, 1 / sqrt(rtk_dquat_dot(q, q)));
}

/* `q` or `-q`, whichever lies in the hemisphere of `reference`. */
static inline rtk_dquat rtk_dquat_align(rtk_dquat q, rtk_dquat reference) {
    return rtk_dquat_dot(q, reference) < 0 ? rtk_dquat_scale(q, -1) : q;
}

/* Turns by `b`, then by `a`. */
static inline rtk_dquat rtk_dquat_mul(rtk_dquat a, rtk_dquat b) {
    return (rtk_dquat){
        a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y, a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
        a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w, a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z};
}

static inline rtk_dvec3 rtk_dquat_rotate(rtk_dquat q, rtk_dvec3 v) {
    rtk_dvec3 axis = {q.x, q.y, q.z};
    rtk_dvec3 twice = rtk_dvec3_scale(rtk_dvec3_cross(axis, v), 2);
    return rtk_dvec3_add(v, rtk_dvec3_add(rtk_dvec3_scale(twice, q.w), rtk_dvec3_cross(axis, twice)));
}

static inline rtk_dquat rtk_dquat_from_axis_angle(rtk_dvec3 unit_axis, double radians) {
    rtk_dvec3 v = rtk_dvec3_scale(unit_axis, sin(radians / 2));
    return (rtk_dquat){v.x, v.y, v.z, cos(radians / 2)};
}

/* The angle between two unit rotations in radians, accurate near zero. */
static inline double rtk_dquat_angle(rtk_dquat a, rtk_dquat b) {
    rtk_dquat chord = rtk_dquat_add(a, rtk_dquat_scale(rtk_dquat_align(b, a), -1));
    return 4 * asin(sqrt(rtk_dquat_dot(chord, chord)) / 2);
}

/* Both take the shorter way round. */
static inline rtk_dquat rtk_dquat_nlerp(rtk_dquat a, rtk_dquat b, double t) {
    return rtk_dquat_normalize(
        rtk_dquat_add(rtk_dquat_scale(a, 1 - t), rtk_dquat_scale(rtk_dquat_align(b, a), t)));
}

static inline rtk_dquat rtk_dquat_slerp(rtk_dquat a, rtk_dquat b, double t) {
    double arc = rtk_dquat_angle(a, b) / 2;
    if (arc < 1e-6) {
        return rtk_dquat_nlerp(a, b, t);
    }
    return rtk_dquat_normalize(rtk_dquat_add(rtk_dquat_scale(a, sin(arc * (1 - t))),
                                             rtk_dquat_scale(rtk_dquat_align(b, a), sin(arc * t))));
}

static inline rtk_dvec3 rtk_affine_direction(const rtk_affine *m, rtk_dvec3 v) {
    return rtk_dvec3_add(rtk_dvec3_add(rtk_dvec3_scale(m->axes[0], v.x), rtk_dvec3_scale(m->axes[1], v.y)),
                         rtk_dvec3_scale(m->axes[2], v.z));
}

static inline rtk_dvec3 rtk_affine_point(const rtk_affine *m, rtk_dvec3 p) {
    return rtk_dvec3_add(rtk_affine_direction(m, p), m->origin);
}

/* Applies `b`, then `a`. */
static inline rtk_affine rtk_affine_mul(const rtk_affine *a, const rtk_affine *b) {
    return (rtk_affine){{rtk_affine_direction(a, b->axes[0]), rtk_affine_direction(a, b->axes[1]),
                         rtk_affine_direction(a, b->axes[2])},
                        rtk_affine_point(a, b->origin)};
}

/* Scales, then turns by the unit quaternion `q`, then translates. */
static inline rtk_affine rtk_affine_from_trs(rtk_dvec3 t, rtk_dquat q, rtk_dvec3 s) {
    rtk_dvec3 x = {1 - 2 * (q.y * q.y + q.z * q.z), 2 * (q.x * q.y + q.z * q.w), 2 * (q.x * q.z - q.y * q.w)};
    rtk_dvec3 y = {2 * (q.x * q.y - q.z * q.w), 1 - 2 * (q.x * q.x + q.z * q.z), 2 * (q.y * q.z + q.x * q.w)};
    rtk_dvec3 z = {2 * (q.x * q.z + q.y * q.w), 2 * (q.y * q.z - q.x * q.w), 1 - 2 * (q.x * q.x + q.y * q.y)};
    return (rtk_affine){{rtk_dvec3_scale(x, s.x), rtk_dvec3_scale(y, s.y), rtk_dvec3_scale(z, s.z)}, t};
}

/* The scale that is left of `m` along each axis once `rotation` is taken out: the diagonal of its stretch. */
static inline rtk_dvec3 rtk_affine_scale_under(const rtk_affine *m, rtk_dquat rotation) {
    rtk_affine turned = rtk_affine_from_trs((rtk_dvec3){0, 0, 0}, rotation, (rtk_dvec3){1, 1, 1});
    return (rtk_dvec3){rtk_dvec3_dot(turned.axes[0], m->axes[0]), rtk_dvec3_dot(turned.axes[1], m->axes[1]),
                       rtk_dvec3_dot(turned.axes[2], m->axes[2])};
}

#endif
