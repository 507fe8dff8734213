/* Whether things move, judged by their poses: exporters key still nodes too, and not always with equal
 * values. */
#ifndef RTK_IMPORT_TAKES_MOVEMENT_H
#define RTK_IMPORT_TAKES_MOVEMENT_H

#include "scene/scene.h"

/* Both look at the clip's frames, whose rate must be settled. */
bool rtk_find_movement(rtk_context *context, const rtk_scene *scene, size_t clip, bool *moves);

/* Clears the flags, one a node, of the nodes that do not move under their parents. */
bool rtk_keep_moving_nodes(rtk_context *context, const rtk_scene *scene, size_t clip, bool *flags);

/* By their curves alone. */
bool rtk_floats_move(const rtk_scene_clip *clip);

#endif
