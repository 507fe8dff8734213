/* A clip of any profile, with room for one pose. */
#ifndef RTK_EXPORT_OPENED_CLIP_H
#define RTK_EXPORT_OPENED_CLIP_H

#include "base/memory.h"

#include <rotrack/runtime.h>

/* Both take their memory from `arena`. */
bool rtk_arena_open_clip(rtk_context *context, rtk_arena *arena, const rtk_file *file, uint32_t index,
                         rtk_clip *clip);
bool rtk_arena_make_pose(rtk_context *context, rtk_arena *arena, uint32_t node_count, rtk_pose *pose);

#endif
