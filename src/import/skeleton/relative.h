#ifndef RTK_IMPORT_SKELETON_RELATIVE_H
#define RTK_IMPORT_SKELETON_RELATIVE_H

#include "math/basis.h"

#include <stdbool.h>

static inline double rtk_affine_volume(const rtk_affine *m) {
    return rtk_dvec3_dot(m->axes[0], rtk_dvec3_cross(m->axes[1], m->axes[2]));
}

/* The matrix that gives `child` under `parent`. False, leaving `relative` alone, if the parent is flat. */
static inline bool rtk_affine_relative(const rtk_affine *parent, const rtk_affine *child,
                                       rtk_affine *relative) {
    const rtk_dvec3 *axes = parent->axes;
    double volume = rtk_affine_volume(parent);
    double box = rtk_dvec3_length(axes[0]) * rtk_dvec3_length(axes[1]) * rtk_dvec3_length(axes[2]);
    if (!(fabs(volume) > 1e-9 * box)) {
        return false;
    }
    rtk_basis rows = rtk_basis_scale(rtk_basis_cofactors((rtk_basis){axes[0], axes[1], axes[2]}), 1 / volume);
    for (int i = 0; i < 4; i++) {
        rtk_dvec3 v = i < 3 ? child->axes[i] : rtk_dvec3_sub(child->origin, parent->origin);
        *(i < 3 ? &relative->axes[i] : &relative->origin) =
            (rtk_dvec3){rtk_dvec3_dot(rows.x, v), rtk_dvec3_dot(rows.y, v), rtk_dvec3_dot(rows.z, v)};
    }
    return true;
}

#endif
