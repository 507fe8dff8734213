/* A clip as float keys: what the bake makes and the encoder takes. */
#ifndef RTK_BAKE_MOTION_H
#define RTK_BAKE_MOTION_H

#include "base/memory.h"

#include <rotrack/runtime.h>

typedef struct rtk_channel {
    float *values;
    size_t stride; /* floats from one key to the next: 0 if the channel is constant and holds one key */
} rtk_channel;

/* Rotations are unit quaternions. Keys that playback blends have a non-negative dot product. */
typedef struct rtk_track {
    rtk_channel rotation, translation, scale;
} rtk_track;

/* Keys are the clip's frames and, among them, the poses on both sides of each step. A node's world transform
 * is its parent's composed with its own as in rtk_pose_to_world. All three channels are always present. */
typedef struct rtk_motion {
    rtk_arena arena;
    uint32_t node_count, key_count;
    const int32_t *parents; /* -1 or an earlier node; all -1 for tracks in world space */
    const rtk_transform *rest;
    rtk_track *tracks;
    /* One flag a key, or NULL for all frames: false for a key that lies between frames, at a step. */
    const bool *is_frame;
} rtk_motion;

static inline const float *rtk_channel_key(const rtk_channel *channel, size_t key) {
    return channel->values + key * channel->stride;
}

#endif
