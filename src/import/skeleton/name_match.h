/* Finds a skeleton's nodes in a source, by name. */
#ifndef RTK_IMPORT_SKELETON_NAME_MATCH_H
#define RTK_IMPORT_SKELETON_NAME_MATCH_H

#include "scene/scene.h"

/* Each holds an index on the other side, or -1. */
typedef struct rtk_name_match {
    int32_t *in_source;   /* one a skeleton node */
    int32_t *in_skeleton; /* one a source node */
} rtk_name_match;

/* A name that each side has once matches: as it is, or with `_` for `:`, or else without its namespace.
 * Namesakes match under matched parents, or else in order if both sides have as many. */
bool rtk_match_names(rtk_context *context, rtk_arena *arena, const rtk_scene_node *nodes, size_t node_count,
                     const rtk_scene *source, rtk_name_match *match);

#endif
