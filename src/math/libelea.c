/* A rotation matrix to a quaternion, by Lauris Kaplinski's method from the Elea library (2011).
 *
 * The usual conversion picks one of four formulas by the matrix's diagonal. They agree only on an exact
 * rotation, so a slightly distorted matrix jumps where the choice changes. This one uses geometry instead. A
 * rotation displaces every vector at right angles to its axis, so the cross product of two basis vectors'
 * displacements is the axis. The angle is that from a displacement to its own image. The two longest
 * displacements serve, as they have the most digits. docs/quaternions.md lists our departures from the
 * original.
 */
#include "math/libelea.h"

#include "math/two_vectors.h"

/* The squared length of the axis goes with the fourth power of the angle; below this it would underflow. */
#define NO_AXIS 1e-200

typedef struct displacement {
    rtk_dvec3 v;
    double length_squared;
} displacement;

static inline displacement displaced_by(double x, double y, double z) {
    return (displacement){{x, y, z}, x * x + y * y + z * z};
}

static inline void put_longer_first(displacement *a, displacement *b) {
    if (b->length_squared > a->length_squared) {
        displacement shorter = *a;
        *a = *b;
        *b = shorter;
    }
}

rtk_dquat rtk_libelea(const rtk_basis *m) {
    displacement first = displaced_by(m->x.x - 1, m->x.y, m->x.z);
    displacement second = displaced_by(m->y.x, m->y.y - 1, m->y.z);
    displacement third = displaced_by(m->z.x, m->z.y, m->z.z - 1);
    /* Sorting keeps the longest in the pair, so a tie never picks the two short, parallel ones. */
    put_longer_first(&first, &second);
    put_longer_first(&second, &third);
    put_longer_first(&first, &second);

    rtk_dvec3 axis = rtk_dvec3_cross(first.v, second.v);
    if (rtk_dvec3_dot(axis, axis) < NO_AXIS) {
        return RTK_DQUAT_IDENTITY;
    }
    rtk_dvec3 s = first.v;
    rtk_dvec3 t = rtk_basis_apply(*m, s);
    return rtk_dquat_from_products(rtk_dvec3_dot(s, t), rtk_dvec3_cross(s, t), axis);
}
