/* Clips as glTF animations. They are gathered first, since what one clip needs depends on the others. */
#ifndef RTK_EXPORT_GLTF_ANIMATION_H
#define RTK_EXPORT_GLTF_ANIMATION_H

#include "export/gltf/budget.h"
#include "export/gltf/glb.h"
#include "export/gltf/pose.h"

/* The weights of one node's morph targets. */
typedef struct rtk_gltf_morph {
    int32_t node;
    size_t count;
    float *rest;
} rtk_gltf_morph;

typedef struct rtk_gltf_animation {
    const char *name;
    double start, rate;
    float duration;
    size_t node_count; /* of the tree at the time; later nodes stay at rest */
    rtk_gltf_sampler *samplers;
    rtk_gltf_sampler *weights; /* one a morph */
} rtk_gltf_animation;

/* Start with `{.poser = poser}`. All of it lives in the tree's arena. */
typedef struct rtk_gltf_animations {
    rtk_gltf_poser *poser;
    RTK_LIST(rtk_gltf_morph) morphs; /* all are listed before the first clip */
    RTK_LIST(rtk_gltf_animation) clips;
} rtk_gltf_animations;

typedef struct rtk_gltf_clip {
    const rtk_clip_info *info;
    const rtk_gltf_timeline *timeline;
    const rtk_bound *bounds; /* one a node of the pose, in the output's unit */
    void *user;
    /* Fills the poser's `pose`, and its `exact` if there is one. */
    bool (*pose_at)(void *user, const rtk_gltf_key *key);
} rtk_gltf_clip;

/* Reduces the nodes' keys, and leaves the weights at rest. The result is valid until the next call. */
rtk_gltf_animation *rtk_gltf_add_animation(rtk_gltf_animations *animations, const rtk_gltf_clip *clip);

/* Writes the document's "animations", if there are any. `node_indices` is NULL, or gives each tree node's
 * index in the document. */
void rtk_gltf_put_animations(const rtk_gltf_animations *animations, const size_t *node_indices, rtk_glb *glb,
                             rtk_buffer *json);

#endif
