/* What a clip loses when only its rotations are stored, and translations and scales stay at rest. */
#ifndef RTK_BAKE_DROPPED_MOTION_H
#define RTK_BAKE_DROPPED_MOTION_H

#include "bake/motion.h"
#include "bake/node_findings.h"

/* Sets each node's dropped_distance and dropped_translation. */
bool rtk_find_dropped_motion(rtk_context *context, const rtk_motion *motion, rtk_node_findings *findings);

#endif
