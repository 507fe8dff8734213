/* The times of a clip's keys that lie between its frames: there its motion may bend unseen. */
#ifndef RTK_BAKE_BENDS_H
#define RTK_BAKE_BENDS_H

#include "bake/keying.h"

/* Both rising. */
typedef struct rtk_bends {
    rtk_time_list of_any, of_translations;
} rtk_bends;

/* `bends` starts zeroed, and lives in `arena`. */
bool rtk_list_bends(rtk_context *context, rtk_arena *arena, const rtk_clip_keying *keying, rtk_bends *bends);

#endif
