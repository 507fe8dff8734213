/* A clip's root motion: a path over the ground, with a value at each of the clip's keys.
 *
 * The ground's two axes follow the up axis in the order X, Y, Z, X, so a positive turn takes the first
 * towards the second. The path turns about the pivot, where the node stands in the pose, and not about the
 * origin: so the node goes straight from key to key, however far out it starts. */
#ifndef RTK_RUNTIME_ROOT_MOTION_H
#define RTK_RUNTIME_ROOT_MOTION_H

#include "runtime/container.h"
#include "runtime/scalars.h"

/* A point of the path, counted from the clip's start. */
enum {
    RTK_PATH_FIRST_AXIS,
    RTK_PATH_SECOND_AXIS,
    RTK_PATH_TURN, /* in radians, not wrapped */
    RTK_PATH_SCALARS
};

enum {
    RTK_ROOT_PIVOT = 4,
    RTK_ROOT_END = 12,
    RTK_ROOT_RANGES = 24,
    RTK_ROOT_HEAD_BYTES = RTK_ROOT_RANGES + RTK_PATH_SCALARS * RTK_SCALAR_RANGE_BYTES
};

typedef struct rtk_root_path {
    uint32_t node;
    float pivot[2];
    float end[RTK_PATH_SCALARS]; /* apart from the keys, since every loop would add their error again */
    rtk_scalars scalars;
} rtk_root_path;

/* Returns NULL if the bytes are sound, else what is wrong. */
const char *rtk_root_motion_read(rtk_clip *clip, const rtk_section *section);

/* The node whose motion it is; UINT32_MAX if the clip has none. */
uint32_t rtk_root_motion_node(const rtk_clip *clip);

/* Of `clip`, these two read only the profile and the tracks' key count and choice of sampler. */
rtk_root_path rtk_root_path_in(const rtk_clip *clip, const rtk_section *section);
void rtk_root_path_sample(const rtk_clip *clip, const rtk_root_path *path, rtk_key_blend at,
                          float point[RTK_PATH_SCALARS]);

#endif
