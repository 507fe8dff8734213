/* From a scene's blend weights to glTF's morph weights. A channel with in-between shapes becomes one target
 * for each, and its weight passes from one to the next. */
#ifndef RTK_EXPORT_CONVERT_WEIGHTS_H
#define RTK_EXPORT_CONVERT_WEIGHTS_H

#include "assimp/model.h"
#include "export/gltf/animation.h"

typedef struct rtk_morph_target {
    const char *name;
    const char *float_name; /* of the scene's float that drives it; NULL: none does */
    size_t namesakes_before;
    double rest; /* that float's */
    /* The weights at which the channel's shapes are full, with a 0 for none, in rising order. */
    const double *stops;
    size_t stop_count, own_stop;
} rtk_morph_target;

typedef struct rtk_morph {
    rtk_morph_target *targets;
    const double *travels; /* the farthest that each moves a vertex, in metres */
} rtk_morph;

/* Start with `{.animations = animations}`, whose morphs run beside these. */
typedef struct rtk_morphs {
    rtk_gltf_animations *animations;
    RTK_LIST(rtk_morph) list;
} rtk_morphs;

/* `node` is the scene's, or -1. The morph's own node in the tree is left for the caller to set. */
bool rtk_morphs_add(rtk_morphs *morphs, const rtk_scene *scene, int32_t node, const rtk_model_shape *shapes,
                    const double *travels, size_t count);

/* Fills the animation's weights, so that they move no vertex farther from the source than `precision`. */
bool rtk_morphs_animate(const rtk_morphs *morphs, const rtk_scene *scene, size_t clip,
                        const rtk_clip_info *info, double precision, double max_rate,
                        rtk_gltf_animation *animation);

#endif
