/* Makes baked nodes take the shorter way between their frames, in a clip that is sampled between them. */
#ifndef RTK_BAKE_SHORTER_WAY_H
#define RTK_BAKE_SHORTER_WAY_H

#include "bake/keying.h"
#include "bake/world_pose.h"

/* From now on these posers, all of one clip, do so. What they need lives in `arena`, and in `keying`. */
bool rtk_posers_take_shorter_way(rtk_context *context, rtk_arena *arena, const rtk_clip_keying *keying,
                                 rtk_poser *posers, size_t count);

#endif
