/* Splits both matrices into a rotation and a stretch, and blends the rotations by slerp and the stretches
 * linearly, after Shoemake and Duff, "Matrix Animation and Polar Decomposition", 1992. */
#include "scene/matrix_blend.h"

#include "math/rotation.h"

/* Of `q` and its half turns about its own axes, the nearest to `reference`. Each leaves a stretch that
 * differs only in which axes are negated. */
static rtk_dquat nearest_half_turn(rtk_dquat q, rtk_dquat reference) {
    static const rtk_dquat half_turns[3] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}};
    rtk_dquat best = q;
    for (size_t i = 0; i < 3; i++) {
        rtk_dquat turned = rtk_dquat_mul(q, half_turns[i]);
        best = fabs(rtk_dquat_dot(turned, reference)) > fabs(rtk_dquat_dot(best, reference)) ? turned : best;
    }
    return best;
}

static void find_rotations(const rtk_affine *from, const rtk_affine *to, rtk_dquat rotations[2]) {
    rtk_matrix_kind first = rtk_dquat_from_axes(from->axes, RTK_METHOD_LIBELEA, &rotations[0]);
    rtk_matrix_kind second = rtk_dquat_from_axes(to->axes, RTK_METHOD_LIBELEA, &rotations[1]);
    size_t worse = second > first;
    if (first >= RTK_MATRIX_COLLAPSED || second >= RTK_MATRIX_COLLAPSED) {
        rotations[worse] = rotations[!worse];
    } else if (first != second) { /* a scale passes through zero, which must not spin the node */
        rotations[worse] = nearest_half_turn(rotations[worse], rotations[!worse]);
    }
}

rtk_affine rtk_affine_blend(const rtk_affine *from, const rtk_affine *to, double share) {
    if (share == 0 || share == 1) {
        return share == 0 ? *from : *to;
    }
    rtk_dquat ends[2];
    find_rotations(from, to, ends);
    rtk_dquat turn = rtk_dquat_slerp(ends[0], ends[1], share);
    rtk_affine blended = {.origin = rtk_dvec3_lerp(from->origin, to->origin, share)};
    for (int i = 0; i < 3; i++) {
        rtk_dvec3 stretch =
            rtk_dvec3_lerp(rtk_dquat_rotate(rtk_dquat_conjugate(ends[0]), from->axes[i]),
                           rtk_dquat_rotate(rtk_dquat_conjugate(ends[1]), to->axes[i]), share);
        blended.axes[i] = rtk_dquat_rotate(turn, stretch);
    }
    return blended;
}

double rtk_affine_blend_angle(const rtk_affine *from, const rtk_affine *to) {
    rtk_dquat ends[2];
    find_rotations(from, to, ends);
    return rtk_dquat_angle(ends[0], ends[1]);
}
