/* The curves that can turn each node. They tell the bake where a clip is baked, and where an artist left the
 * motion between frames to the curves. */
#ifndef RTK_SCENE_DRIVERS_H
#define RTK_SCENE_DRIVERS_H

#include "scene/scene.h"

typedef struct rtk_driver {
    uint32_t node;
    const double *times; /* of its keys: at least one */
    size_t key_count;
    bool is_rotation;     /* else a scale or a layer's weight, which turns nodes only indirectly */
    bool is_extrapolated; /* it moves beyond its keys too */
    const void *curve;    /* the reader's own */
    double (*degrees)(const void *curve, size_t key); /* NULL unless the curve is one angle */
} rtk_driver;

/* Starts zeroed, and grows with a NULL arena. */
struct rtk_driver_list {
    rtk_driver *items;
    size_t count, capacity;
};

#endif
