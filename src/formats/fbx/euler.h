/* Euler angles in degrees. An order names the axes in the sequence that they turn about fixed axes. */
#ifndef RTK_FORMATS_FBX_EULER_H
#define RTK_FORMATS_FBX_EULER_H

#include "math/linear.h"

/* As numbered in the file. */
typedef enum rtk_fbx_rotation_order {
    RTK_FBX_XYZ,
    RTK_FBX_XZY,
    RTK_FBX_YZX,
    RTK_FBX_YXZ,
    RTK_FBX_ZXY,
    RTK_FBX_ZYX
} rtk_fbx_rotation_order;

rtk_dquat rtk_fbx_from_euler(rtk_dvec3 degrees, rtk_fbx_rotation_order order);

/* The middle angle lies within 90 degrees of zero. */
rtk_dvec3 rtk_fbx_to_euler(rtk_dquat rotation, rtk_fbx_rotation_order order);

#endif
