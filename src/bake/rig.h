/* A scene as the output sees it: the kept nodes, in the wanted coordinates and space. */
#ifndef RTK_BAKE_RIG_H
#define RTK_BAKE_RIG_H

#include "bake/axes.h"
#include "scene/scene.h"

#include <rotrack/runtime.h>

typedef struct rtk_rig_choice {
    const bool *is_kept;         /* one a scene node; NULL keeps all */
    rtk_coordinates coordinates; /* as for rtk_axis_change_between */
    rtk_space space;
    rtk_method method;
} rtk_rig_choice;

typedef struct rtk_rig {
    const rtk_scene *scene;
    rtk_axis_change axes;
    rtk_space space;
    rtk_method method;
    uint32_t node_count;
    uint32_t *scene_nodes;
    const char **names;
    int32_t *parents;       /* the nearest kept ancestor */
    int32_t *track_parents; /* what a track is relative to: all -1 in world space */
    /* Set by rtk_bake_rest. */
    rtk_transform *rest;
    double size; /* the diagonal of the box round the nodes at rest */
} rtk_rig;

/* The rig lives in the scene's arena. Says the reader's warnings that bear on the kept nodes. */
bool rtk_rig_make(rtk_context *context, rtk_scene *scene, const rtk_rig_choice *choice, rtk_rig *rig);

/* Whether a track may hold the motion of several of the scene's nodes. */
static inline bool rtk_rig_merges_nodes(const rtk_rig *rig) {
    return rig->space == RTK_SPACE_WORLD || rig->node_count < rig->scene->nodes.count;
}

#endif
