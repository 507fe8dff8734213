/* The key times of a clip in glTF, where they are floats and must rise: a step needs two keys close together.
 */
#ifndef RTK_EXPORT_GLTF_TIMELINE_H
#define RTK_EXPORT_GLTF_TIMELINE_H

#include "bake/timeline.h"

#include <rotrack/runtime.h>

typedef struct rtk_gltf_key {
    double time;     /* at which to sample the clip, from its start */
    double position; /* the same among the keys of a baked clip, whole but for the key before a step */
    float written;   /* the time in the file */
    bool ends_step;  /* the key before it holds the pose before the jump */
} rtk_gltf_key;

typedef struct rtk_gltf_timeline {
    rtk_gltf_key *keys;
    size_t count;
} rtk_gltf_timeline;

bool rtk_gltf_timeline_of_clip(rtk_context *context, rtk_arena *arena, const rtk_clip *clip,
                               rtk_gltf_timeline *timeline);
bool rtk_gltf_timeline_of_bake(rtk_context *context, rtk_arena *arena, const rtk_timeline *baked,
                               rtk_gltf_timeline *timeline);

#endif
