/* Every order is XYZ with its axes renamed. A renaming that swaps two axes is a mirror, which `sign` undoes.
 */
#include "formats/fbx/euler.h"

typedef struct axis_order {
    int first, second, third;
    double sign;
} axis_order;

static const axis_order axis_orders[] = {
    [RTK_FBX_XYZ] = {0, 1, 2, 1},  [RTK_FBX_XZY] = {0, 2, 1, -1}, [RTK_FBX_YZX] = {1, 2, 0, 1},
    [RTK_FBX_YXZ] = {1, 0, 2, -1}, [RTK_FBX_ZXY] = {2, 0, 1, 1},  [RTK_FBX_ZYX] = {2, 1, 0, -1}};

rtk_dquat rtk_fbx_from_euler(rtk_dvec3 degrees, rtk_fbx_rotation_order order) {
    const axis_order *axes = &axis_orders[order];
    rtk_dvec3 half = rtk_dvec3_scale(degrees, axes->sign * RTK_RADIANS_PER_DEGREE / 2);
    const double angles[3] = {half.x, half.y, half.z};
    double s1 = sin(angles[axes->first]);
    double c1 = cos(angles[axes->first]);
    double s2 = sin(angles[axes->second]);
    double c2 = cos(angles[axes->second]);
    double s3 = sin(angles[axes->third]);
    double c3 = cos(angles[axes->third]);
    double v[3] = {0};
    v[axes->first] = axes->sign * (s1 * c2 * c3 - c1 * s2 * s3);
    v[axes->second] = axes->sign * (c1 * s2 * c3 + s1 * c2 * s3);
    v[axes->third] = axes->sign * (c1 * c2 * s3 - s1 * s2 * c3);
    return (rtk_dquat){v[0], v[1], v[2], c1 * c2 * c3 + s1 * s2 * s3};
}

/* By the half sum and half difference of the outer angles (Bernardes and Viollet, 2022), which stay accurate
 * up to gimbal lock. There the first angle is taken as zero. */
rtk_dvec3 rtk_fbx_to_euler(rtk_dquat rotation, rtk_fbx_rotation_order order) {
    const axis_order *axes = &axis_orders[order];
    const double v[3] = {axes->sign * rotation.x, axes->sign * rotation.y, axes->sign * rotation.z};
    double x = v[axes->first];
    double y = v[axes->second];
    double z = v[axes->third];
    double sum_length = hypot(z + x, rotation.w - y);
    double difference_length = hypot(z - x, rotation.w + y);
    double half_sum = atan2(z + x, rotation.w - y);
    double half_difference = atan2(z - x, rotation.w + y);
    if (sum_length < 1e-9) {
        half_sum = half_difference;
    } else if (difference_length < 1e-9) {
        half_difference = half_sum;
    }
    double angles[3] = {0};
    angles[axes->first] = remainder(half_sum - half_difference, 2 * RTK_PI);
    angles[axes->second] = 2 * atan2(difference_length, sum_length) - RTK_PI / 2;
    angles[axes->third] = remainder(half_sum + half_difference, 2 * RTK_PI);
    return rtk_dvec3_scale((rtk_dvec3){angles[0], angles[1], angles[2]}, axes->sign / RTK_RADIANS_PER_DEGREE);
}
