/* Hands the bake's poses to the glTF poser. */
#ifndef RTK_EXPORT_CONVERT_CLIPS_H
#define RTK_EXPORT_CONVERT_CLIPS_H

#include "bake/bake.h"
#include "export/gltf/animation.h"

/* Converts the rig's rest pose into the tree's. */
bool rtk_convert_rest(rtk_gltf_poser *poser, const rtk_rig *rig);

/* `clip` is the index in the rig's scene. */
rtk_gltf_animation *rtk_convert_clip(rtk_gltf_animations *animations, const rtk_rig *rig, size_t clip,
                                     const rtk_clip_info *info, const rtk_timeline *timeline,
                                     const rtk_baked_clip *baked, const rtk_bound *bounds);

#endif
