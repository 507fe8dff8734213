/* Evaluates a clip at its keys, and stores continuous float tracks. */
#ifndef RTK_BAKE_BAKE_H
#define RTK_BAKE_BAKE_H

#include "bake/motion.h"
#include "bake/node_findings.h"
#include "bake/rig.h"
#include "bake/timeline.h"

/* Starts zeroed. All of it lives in the motion's arena. */
typedef struct rtk_baked_clip {
    rtk_motion motion;
    rtk_node_findings *findings; /* one a node */
    uint32_t source_frame_count; /* the frames, less those that a rate above the clip's own adds */
} rtk_baked_clip;

/* Fills the rig's rest pose, which every clip's bake needs. */
bool rtk_bake_rest(rtk_context *context, rtk_rig *rig);

/* `has_trs` says which channels will be stored, and so whose rounding counts. */
bool rtk_bake_clip(rtk_context *context, const rtk_rig *rig, size_t clip, bool has_trs,
                   const rtk_timeline *timeline, rtk_baked_clip *baked);

#endif
