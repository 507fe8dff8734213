/* The curves that move each node. They tell the bake where a clip is baked, and where an artist left the
 * motion between frames to the curves. */
#ifndef RTK_SCENE_DRIVERS_H
#define RTK_SCENE_DRIVERS_H

#include "scene/scene.h"

typedef enum rtk_driver_kind {
    RTK_DRIVER_TRANSLATION, /* or anything else that turns no node */
    RTK_DRIVER_ROTATION,
    RTK_DRIVER_SCALE /* or anything else that turns nodes only indirectly */
} rtk_driver_kind;

typedef struct rtk_driver {
    uint32_t node;
    rtk_driver_kind kind;
    const double *times; /* of its keys: at least one */
    size_t key_count;
    bool is_extrapolated; /* it moves beyond its keys too */
    /* Both NULL, unless the curve is one angle in degrees, or one factor of a scale. */
    double (*key_value)(const void *curve, size_t key);
    double (*value_at)(const void *curve, double time);
    const void *curve; /* the reader's own */
} rtk_driver;

/* Starts zeroed, and grows with a NULL arena. */
struct rtk_driver_list {
    rtk_driver *items;
    size_t count, capacity;
};

#endif
