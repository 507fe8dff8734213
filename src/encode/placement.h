/* A node's world transform in double, and how far two of them put its shell points apart. */
#ifndef RTK_ENCODE_PLACEMENT_H
#define RTK_ENCODE_PLACEMENT_H

#include "math/linear.h"

typedef struct rtk_placement {
    rtk_dquat rotation;
    rtk_dvec3 position, scale;
} rtk_placement;

#define RTK_PLACEMENT_IDENTITY ((rtk_placement){{0, 0, 0, 1}, {0, 0, 0}, {1, 1, 1}})

static inline rtk_dvec3 rtk_placement_point(const rtk_placement *placement, rtk_dvec3 local) {
    return rtk_dvec3_add(placement->position,
                         rtk_dquat_rotate(placement->rotation, rtk_dvec3_mul(placement->scale, local)));
}

/* Composes as rtk_pose_to_world does. */
static inline rtk_placement rtk_placement_child(const rtk_placement *parent, const float rotation[4],
                                                const float translation[3], const float scale[3]) {
    return (rtk_placement){rtk_dquat_mul(parent->rotation, rtk_dquat_normalize(rtk_dquat_load(rotation))),
                           rtk_placement_point(parent, rtk_dvec3_load(translation)),
                           rtk_dvec3_mul(parent->scale, rtk_dvec3_load(scale))};
}

/* The square of the largest displacement of the three shell points; NaN if any is. */
static inline double rtk_placement_error_squared(const rtk_placement *a, const rtk_placement *b,
                                                 double shell) {
    const rtk_dvec3 size = {shell, shell, shell};
    rtk_affine from = rtk_affine_from_trs(a->position, a->rotation, size);
    rtk_affine to = rtk_affine_from_trs(b->position, b->rotation, size);
    rtk_dvec3 shift = rtk_dvec3_sub(to.origin, from.origin);
    double worst = 0;
    for (int axis = 0; axis < 3; axis++) {
        rtk_dvec3 moved = rtk_dvec3_add(shift, rtk_dvec3_sub(to.axes[axis], from.axes[axis]));
        double squared = rtk_dvec3_dot(moved, moved);
        worst = squared > worst || isnan(squared) ? squared : worst;
    }
    return worst;
}

/* The squared distance between two unit rotations on the 4D sphere: (2 sin(angle / 4))^2. */
static inline double rtk_chord_squared(rtk_dquat a, rtk_dquat b) {
    rtk_dquat chord = rtk_dquat_add(a, rtk_dquat_scale(b, -copysign(1, rtk_dquat_dot(a, b))));
    return rtk_dquat_dot(chord, chord);
}

#endif
