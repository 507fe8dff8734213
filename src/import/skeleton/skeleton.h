/* The nodes of the .rtk being made or verified, which outlive any one source. They hold just what the file
 * stores, so a verification gets the very same from the file alone. */
#ifndef RTK_IMPORT_SKELETON_SKELETON_H
#define RTK_IMPORT_SKELETON_SKELETON_H

#include "bake/rig.h"

/* Starts zeroed, and points into itself. Release its scene to free all of it. */
typedef struct rtk_skeleton {
    rtk_scene scene; /* without clips; `skin_reach` is what a float holds */
    rtk_rig rig;     /* all nodes of `scene`, unconverted */
    rtk_affine *rest_world, *rest_local;

    /* Of the file that it was chosen from; empty for a .rtk's own. */
    rtk_scene_node *all_nodes;
    size_t all_node_count;
    uint32_t *chosen_nodes; /* each node's index among them */
} rtk_skeleton;

/* Copies a rig whose rest pose is baked. */
bool rtk_skeleton_from_rig(rtk_context *context, const rtk_rig *rig, rtk_skeleton *skeleton);

bool rtk_skeleton_from_file(rtk_context *context, const rtk_file *file, rtk_method method,
                            rtk_skeleton *skeleton);

#endif
