#ifndef RTK_ASSIMP_MATCH_H
#define RTK_ASSIMP_MATCH_H

#include "formats/keyed/description.h"

/* For each described node, the index of the same node in the scene, or -1; to be given to rtk_release. Below
 * matched parents, children pair by name and then in order, which covers duplicates and Assimp's renaming. */
int32_t *rtk_match_nodes(rtk_context *context, const rtk_description *description, const rtk_scene *scene);

#endif
