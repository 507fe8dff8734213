/* A reader's warnings wait here until it is known which nodes are kept. Each kind is then said once, with a
 * count, and those about nodes that cannot affect the output are not said at all. */
#ifndef RTK_SCENE_WARNINGS_H
#define RTK_SCENE_WARNINGS_H

#include "scene/scene.h"

/* As a warning's node: it is about the file as a whole. */
#define RTK_NO_NODE (-1)

/* Warnings with equal `kind`, a text that outlives the scene, count as one. `node` may be one that is added
 * later. Write the message as "cause; remedy". Running out of memory fails rtk_scene_say_warnings. */
void rtk_scene_warn_as(rtk_context *context, rtk_scene *scene, const char *kind, int32_t node,
                       const char *format, ...) RTK_PRINTF(5);

/* The same, with the format as the kind. */
#define rtk_scene_warn(context, scene, node, ...)                                                            \
    rtk_scene_warn_as(context, scene, RTK_FIRST_ARGUMENT(__VA_ARGS__, 0), node, __VA_ARGS__)
#define RTK_FIRST_ARGUMENT(first, ...) first

/* Says the warnings about the file, the kept nodes and their ancestors, and forgets all. `is_kept` has one
 * flag a node; NULL keeps all. */
bool rtk_scene_say_warnings(rtk_context *context, rtk_scene *scene, const bool *is_kept);

#endif
