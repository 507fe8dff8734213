/* The BVH reader. */
#ifndef RTK_FORMATS_BVH_READ_H
#define RTK_FORMATS_BVH_READ_H

#include "scene/scene.h"

/* Fills a zeroed scene, which does not point into `data`. A file without frames gives no clips. */
bool rtk_bvh_read(rtk_context *context, const uint8_t *data, size_t size, rtk_scene *scene);

/* The rate that a frame time was rounded or cut from, such as 120 for 0.0083333. */
double rtk_bvh_rate(double frame_time);

#endif
