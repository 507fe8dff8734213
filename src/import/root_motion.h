/* Moves a node's travel and turn out of a baked clip. It is the path as a reader decodes it that is taken
 * out, so the pose absorbs the path's error, and keeps the whole bound for itself. */
#ifndef RTK_IMPORT_ROOT_MOTION_H
#define RTK_IMPORT_ROOT_MOTION_H

#include "bake/bake.h"
#include "encode/compress.h"

/* `job` describes `baked`. Appends the body of the root motion's section to `body`. */
bool rtk_extract_root_motion(rtk_context *context, const rtk_rig *rig, const char *node_name,
                             const rtk_compress_job *job, const rtk_timeline *timeline, rtk_baked_clip *baked,
                             rtk_buffer *body);

/* For a verification: takes out the path that `clip` holds, and fails if it is not the source's. */
bool rtk_repeat_root_motion(rtk_context *context, const rtk_rig *rig, const rtk_clip *clip,
                            const rtk_compress_job *job, const rtk_timeline *timeline, rtk_baked_clip *baked);

#endif
