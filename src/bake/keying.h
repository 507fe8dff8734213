/* How each node of a clip is keyed between two neighbouring frames. */
#ifndef RTK_BAKE_KEYING_H
#define RTK_BAKE_KEYING_H

#include "scene/drivers.h"

/* From the least to the most that can happen between the two frames. */
typedef enum rtk_keying {
    RTK_KEYING_NONE,     /* nothing turns it */
    RTK_KEYING_BAKED,    /* keys on both frames and none between: only those two poses were meant */
    RTK_KEYING_SUBFRAME, /* keys on both frames and between them: only the poses at its keys were meant */
    RTK_KEYING_SPARSE    /* the curves give the motion */
} rtk_keying;

typedef struct rtk_clip_keying {
    const rtk_scene *scene;
    size_t clip;
    rtk_driver_list drivers;
    bool is_baked_throughout;
} rtk_clip_keying;

/* The caller releases `keying` even after a failure. Times must be settled. */
bool rtk_keying_find(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_clip_keying *keying);
void rtk_keying_release(const rtk_context *context, rtk_clip_keying *keying);

/* The last of the clip's own frames that `time` has reached, and the time of such a frame. */
double rtk_keying_frame_at(const rtk_clip_keying *keying, double time);
double rtk_keying_time_of(const rtk_clip_keying *keying, double frame);

/* Writes each scene node's rtk_keying from `frame` to the next. */
void rtk_keying_after_frame(const rtk_clip_keying *keying, double frame, uint8_t *nodes);

#endif
