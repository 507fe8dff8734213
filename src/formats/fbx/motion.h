/* What the reader leaves in the scene for evaluation: transform stacks, and each clip's layered channels. */
#ifndef RTK_FORMATS_FBX_MOTION_H
#define RTK_FORMATS_FBX_MOTION_H

#include "formats/fbx/curve.h"
#include "formats/fbx/euler.h"

/* The vectors that make up a node's transform. Any of them may be animated. */
typedef enum rtk_fbx_term {
    RTK_FBX_TRANSLATION,
    RTK_FBX_ROTATION,
    RTK_FBX_SCALING,
    RTK_FBX_PRE_ROTATION,
    RTK_FBX_POST_ROTATION,
    RTK_FBX_ROTATION_OFFSET,
    RTK_FBX_ROTATION_PIVOT,
    RTK_FBX_SCALING_OFFSET,
    RTK_FBX_SCALING_PIVOT,
    RTK_FBX_TERM_COUNT
} rtk_fbx_term;

/* As numbered in the file, where they are called RrSs, RSrs and Rrs. */
typedef enum rtk_fbx_inheritance {
    RTK_FBX_INHERIT_SCALE_BY_AXIS, /* the parent's scale acts along the node's own axes */
    RTK_FBX_INHERIT_MATRIX,
    RTK_FBX_INHERIT_NO_SCALE /* the parent's own scale is left out */
} rtk_fbx_inheritance;

typedef struct rtk_fbx_node {
    rtk_dvec3 terms[RTK_FBX_TERM_COUNT];
    rtk_fbx_rotation_order order;
    rtk_fbx_inheritance inheritance;
    bool has_rotation_space; /* else the pre- and post-rotation do not apply */
    /* Worked out from the terms by rtk_fbx_prepare_node. */
    rtk_dquat pre_rotation, inverse_post_rotation, whole_rotation;
    rtk_affine unscaled; /* the local transform but for its last factor, the scaling */
} rtk_fbx_node;

/* As numbered in the file. */
typedef enum rtk_fbx_blend {
    RTK_FBX_ADDITIVE,
    RTK_FBX_OVERRIDE,
    RTK_FBX_OVERRIDE_PASSTHROUGH
} rtk_fbx_blend;

typedef struct rtk_fbx_layer {
    rtk_fbx_blend blend;
    bool composes_rotations, multiplies_scales; /* else they blend axis by axis */
    double weight;                              /* in percent */
    const rtk_fbx_curve *weight_curve;          /* may be NULL */
} rtk_fbx_layer;

/* One layer's part in one term of one node. For a float, `node` is its index and X is its value. */
typedef struct rtk_fbx_channel {
    uint32_t node;
    rtk_fbx_term term;
    const rtk_fbx_layer *layer;
    const rtk_fbx_curve *curves[3]; /* NULL where the axis is constant */
    double constants[3];
} rtk_fbx_channel;

typedef struct rtk_fbx_track_set {
    RTK_LIST(rtk_fbx_channel) channels; /* by node, and then from the lowest layer up */
    RTK_LIST(rtk_fbx_curve) curves;     /* each once, weights included */
} rtk_fbx_track_set;

typedef struct rtk_fbx_clip {
    rtk_fbx_track_set transforms, floats;
} rtk_fbx_clip;

typedef struct rtk_fbx_motion {
    rtk_fbx_node *nodes; /* as in the scene */
    rtk_fbx_clip *clips;
    RTK_LIST(double) float_rests; /* in the file's terms, so a blend weight's is a percentage */
} rtk_fbx_motion;

/* The term that a layer makes of the one `below` it. */
rtk_dvec3 rtk_fbx_apply_channel(const rtk_fbx_channel *channel, rtk_dvec3 below, rtk_fbx_rotation_order order,
                                double time, rtk_fbx_key_cursor *cursor);

void rtk_fbx_prepare_node(rtk_fbx_node *node);

/* The scene's entry points. */
size_t rtk_fbx_scratch_size(size_t node_count);
void rtk_fbx_evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world);
bool rtk_fbx_list_steps(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps);
void rtk_fbx_evaluate_floats(const rtk_scene *scene, size_t clip, double time, void *scratch, double *values);
bool rtk_fbx_list_float_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                              rtk_time_list *steps);

#endif
