#ifndef RTK_SCENE_FRAME_RATE_H
#define RTK_SCENE_FRAME_RATE_H

#include "scene/scene.h"

/* In frames: a key this near counts as on the frame, so that times printed with three decimals do. */
#define RTK_NEAR_A_FRAME 0.04

/* Finds each clip's frame rate, from the file or its key spacing, and whether it is keyed on every frame.
 * Moves key times and clip ends that rounding put beside a frame onto it. */
void rtk_scene_settle_times(rtk_scene *scene);

/* Whether keys on neighbouring frames mean that the clip is baked there. Times must be settled. */
bool rtk_clip_has_sure_frames(const rtk_scene *scene, size_t clip);

#endif
