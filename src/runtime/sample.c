/* Sampling by time. */
#include "runtime/additive.h"
#include "runtime/time_map.h"
#include "runtime/tracks.h"

#include <math.h>

RTK_INLINE rtk_key_blend locate(const rtk_clip *clip, double time, rtk_wrap wrap) {
    rtk_time_map map = rtk_clip_time_map(clip);
    double duration = clip->info.duration;
    return rtk_time_map_at(&map, rtk_time_in_clip(time, duration, wrap), duration, clip->info.rate);
}

static void sample_keys(const rtk_clip *clip, rtk_key_blend at, const rtk_pose *pose) {
    const struct rtk_tracks *tracks = &clip->internal.tracks;
    if (!tracks->has_trs && pose->translations) {
        memcpy(pose->translations, tracks->rest_translations, clip->node_count * sizeof *pose->translations);
    }
    if (!tracks->has_trs && pose->scales) {
        memcpy(pose->scales, tracks->rest_scales, clip->node_count * sizeof *pose->scales);
    }
    rtk_tracks_sample(tracks, clip->info.profile, at.key, at.blend, pose);
    if (clip->info.additive) {
        rtk_additive_subtract(clip, pose);
    }
}

/* A clip that failed to open has no nodes. */
void rtk_clip_sample(const rtk_clip *clip, double time, rtk_wrap wrap, const rtk_pose *pose) {
    if (clip->node_count) {
        sample_keys(clip, locate(clip, time, wrap), pose);
    }
}

void rtk_clip_sample_frame(const rtk_clip *clip, uint32_t frame, const rtk_pose *pose) {
    if (clip->node_count) {
        rtk_time_map map = rtk_clip_time_map(clip);
        sample_keys(clip, rtk_time_map_locate(&map, rtk_frame_position(&map, frame)), pose);
    }
}

bool rtk_clip_sample_node(const rtk_clip *clip, uint32_t node, double time, rtk_wrap wrap,
                          rtk_transform *transform) {
    if (node >= clip->node_count) {
        return false;
    }
    const struct rtk_tracks *tracks = &clip->internal.tracks;
    const size_t vector_bytes = sizeof transform->translation;
    memcpy(transform->translation, tracks->rest_translations + node * vector_bytes, vector_bytes);
    memcpy(transform->scale, tracks->rest_scales + node * vector_bytes, vector_bytes);
    rtk_key_blend at = locate(clip, time, wrap);
    if (clip->info.profile == RTK_PROFILE_RAW) {
        rtk_raw_sample_node(tracks, node, at.key, at.blend, transform);
    } else {
        rtk_packed_sample_node(tracks, node, at.key, at.blend, transform);
    }
    if (clip->info.additive) {
        rtk_additive_subtract_node(clip, node, transform);
    }
    return true;
}

double rtk_clip_frame_time(const rtk_clip *clip, uint32_t frame) {
    return frame + 1.0 < clip->info.frame_count ? frame / clip->info.rate : clip->info.duration;
}

double rtk_clip_step_time(const rtk_clip *clip, uint32_t step) {
    if (step >= clip->info.step_count) {
        return clip->info.duration;
    }
    rtk_time_map map = rtk_clip_time_map(clip);
    return fmin(rtk_time_map_step(&map, step).position / clip->info.rate, clip->info.duration);
}
