#include "export/gltf/timeline.h"

#include <float.h>
#include <math.h>

/* Seconds. Blender takes keys less than a hundredth of a frame apart for one. */
static const double step_length = 0.0005;

/* Rounding down puts the very time of a step after the jump, as in the clip. */
static float round_down(double time) {
    float nearest = (float)time;
    return nearest > time ? nextafterf(nearest, 0) : nearest;
}

/* A key takes the place of the one before if their floats do not rise. */
static void add_key(rtk_gltf_timeline *timeline, rtk_gltf_key key) {
    rtk_gltf_key *last = timeline->count > 0 ? &timeline->keys[timeline->count - 1] : NULL;
    if (last && key.written <= last->written) {
        last->time = fmax(last->time, key.time);
        last->position = fmax(last->position, key.position);
        last->ends_step |= key.ends_step;
    } else {
        timeline->keys[timeline->count++] = key;
    }
}

/* The key before must also lie beyond the distance from which the sampler snaps a time onto a frame. */
static void add_step(rtk_gltf_timeline *timeline, double time, double rate, double position) {
    const rtk_gltf_key last = timeline->keys[timeline->count - 1];
    double length = fmax(step_length, 1e-3 / rate + 4 * FLT_EPSILON * time);
    double room = time - last.time;
    double before = time - fmin(length, room / 2);
    float after = round_down(time);
    double share = room > 0 ? (before - last.time) / room : 0;
    add_key(timeline, (rtk_gltf_key){before, last.position + share * (position - 1 - last.position),
                                     fminf((float)before, nextafterf(after, 0)), false});
    add_key(timeline, (rtk_gltf_key){time, position, after, true});
}

bool rtk_gltf_timeline_of_clip(rtk_context *context, rtk_arena *arena, const rtk_clip *clip,
                               rtk_gltf_timeline *timeline) {
    size_t most = clip->info.frame_count + 2 * (size_t)clip->info.step_count;
    *timeline = (rtk_gltf_timeline){rtk_arena_allocate(context, arena, most, sizeof(rtk_gltf_key)), 1};
    uint32_t step = 0;
    for (uint32_t frame = 1; timeline->keys && frame < clip->info.frame_count; frame++) {
        double time = rtk_clip_frame_time(clip, frame);
        for (; step < clip->info.step_count && rtk_clip_step_time(clip, step) <= time; step++) {
            add_step(timeline, rtk_clip_step_time(clip, step), clip->info.rate, 1);
        }
        if (time > timeline->keys[timeline->count - 1].time) {
            add_key(timeline, (rtk_gltf_key){time, 0, (float)time, false});
        }
    }
    return timeline->keys != NULL;
}

bool rtk_gltf_timeline_of_bake(rtk_context *context, rtk_arena *arena, const rtk_timeline *baked,
                               rtk_gltf_timeline *timeline) {
    const rtk_key_time *keys = baked->keys.items;
    size_t count = baked->keys.count;
    *timeline = (rtk_gltf_timeline){
        rtk_arena_allocate(context, arena, count + baked->map.step_count, sizeof(rtk_gltf_key)), 1};
    for (size_t key = 1; timeline->keys && key < count; key++) {
        double time = keys[key].time - baked->start;
        if (keys[key].is_after_step) {
            add_step(timeline, time, baked->rate, (double)key);
        } else if (keys[key].is_frame) { /* the others hold the pose before a step */
            add_key(timeline, (rtk_gltf_key){time, (double)key, (float)time, false});
        }
    }
    return timeline->keys != NULL;
}
