/* What the reader leaves in a scene: transform stacks, and the curves that each clip plays on them. */
#ifndef RTK_FORMATS_COLLADA_MOTION_H
#define RTK_FORMATS_COLLADA_MOTION_H

#include "formats/collada/curve.h"

typedef struct rtk_dae_transform {
    const rtk_dae_kind *kind;
    const double *values;
} rtk_dae_transform;

/* One <node>'s transforms. Every instance of that node shares them. */
typedef struct rtk_dae_stack {
    size_t first, end;
    rtk_affine rest;
} rtk_dae_stack;

typedef struct rtk_dae_binding {
    size_t transform, curve;
} rtk_dae_binding;

/* Sorted by transform and then by curve, which is document order: the later of two on one value wins. */
typedef RTK_LIST(rtk_dae_binding) rtk_dae_bindings;

typedef struct rtk_dae_clip {
    rtk_dae_bindings transforms, floats;
} rtk_dae_clip;

typedef struct rtk_dae_motion {
    RTK_LIST(rtk_dae_transform) transforms;
    RTK_LIST(rtk_dae_stack) stacks;
    RTK_LIST(size_t) stack_of_node;
    RTK_LIST(rtk_dae_curve) curves, float_curves;
    RTK_LIST(size_t)
    leader_of_float; /* itself, or the earlier float of another instance, which curves drive */
    RTK_LIST(rtk_dae_clip) clips;
} rtk_dae_motion;

/* Makes the finished motion the scene's. */
void rtk_dae_attach_motion(rtk_scene *scene, rtk_dae_motion *motion);

#endif
