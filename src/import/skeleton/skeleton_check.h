#ifndef RTK_IMPORT_SKELETON_SKELETON_CHECK_H
#define RTK_IMPORT_SKELETON_SKELETON_CHECK_H

#include "bake/rig.h"

/* Fails with RTK_ERROR_MISMATCH unless a source's rig has the nodes and the rest pose that a .rtk stores. */
bool rtk_check_nodes(rtk_context *context, const rtk_rig *source, const rtk_rig *stored);

/* The same for the skin's reach, which sets bounds that no clip can be measured against without it. */
bool rtk_check_skin(rtk_context *context, const rtk_rig *source, const rtk_rig *stored);

#endif
