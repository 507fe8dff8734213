/* Which nodes the options keep. Both results have one flag a node. */
#ifndef RTK_IMPORT_SELECTION_H
#define RTK_IMPORT_SELECTION_H

#include "scene/scene.h"

#include <rotrack/import.h>

/* Lives in the scene's arena. Tells of patterns that match nothing, and fails if no node is left. */
bool *rtk_select_nodes(rtk_context *context, rtk_scene *scene, const rtk_import_options *options);

/* By the patterns alone, and without a word. */
bool *rtk_nodes_chosen_by_name(rtk_context *context, rtk_arena *arena, const rtk_scene *scene,
                               const rtk_import_options *options);

bool rtk_any_node_matches(const rtk_scene *scene, const char *pattern);

/* The patterns of one of the options that choose nodes. */
typedef struct rtk_node_patterns {
    const char *flag;
    const char *const *patterns;
    size_t count;
} rtk_node_patterns;

/* False past the last such option. */
bool rtk_node_patterns_of(const rtk_import_options *options, size_t kind, rtk_node_patterns *list);

#endif
