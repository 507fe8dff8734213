#include "bench/baseline.h"

#include "portable/x86.h"

#include <math.h>
#include <string.h>

#define VECTOR_FLOATS 8

rtk_pose bench_baseline_pose(bench *b, const bench_baseline *baseline) {
    size_t lanes = baseline->lanes;
    float *floats = bench_allocate(b, baseline->frame_floats, sizeof(float));
    if (!floats || baseline->frame_floats == 4 * lanes) {
        return (rtk_pose){.rotations = (void *)floats};
    }
    return (rtk_pose){(void *)floats, (void *)(floats + 4 * lanes), (void *)(floats + 7 * lanes)};
}

bool bench_baseline_make(bench *b, const rtk_clip *clip, bench_baseline *baseline) {
    size_t lanes = ((size_t)clip->node_count + VECTOR_FLOATS - 1) / VECTOR_FLOATS * VECTOR_FLOATS;
    size_t frame_floats = lanes * (clip->info.channels == RTK_CHANNELS_TRS ? 10 : 4);
    float *keys = bench_allocate(b, clip->info.frame_count, frame_floats * sizeof(float));
    *baseline = (bench_baseline){keys, lanes, frame_floats, clip->info.frame_count, clip->info.rate, false};
#ifdef RTK_X86_INTRINSICS
    baseline->is_fused = rtk_x86_detect().avx2 && rtk_x86_detect().fma;
#endif
    rtk_pose pose = bench_baseline_pose(b, baseline);
    if (!keys || !pose.rotations) {
        return false;
    }
    for (uint32_t frame = 0; frame < clip->info.frame_count; frame++, keys += frame_floats) {
        rtk_clip_sample_frame(clip, frame, &pose);
        memcpy(keys, pose.rotations, frame_floats * sizeof(float));
        for (size_t i = 0; i < 4 * lanes; i++) {
            keys[i] = i % lanes < clip->node_count ? pose.rotations[i % lanes][i / lanes] : 1;
        }
    }
    return true;
}

RTK_INLINE float lerp(const float *from, const float *to, size_t i, float t) {
    return from[i] + (to[i] - from[i]) * t;
}

RTK_INLINE void blend(const float *restrict from, const float *restrict to, float t, size_t lanes,
                      size_t floats, float *restrict out) {
    for (size_t i = 0; i < lanes; i++) {
        float x = lerp(from, to, i, t);
        float y = lerp(from, to, i + lanes, t);
        float z = lerp(from, to, i + 2 * lanes, t);
        float w = lerp(from, to, i + 3 * lanes, t);
        float to_unit = 1 / sqrtf(x * x + y * y + z * z + w * w);
        out[4 * i] = x * to_unit;
        out[4 * i + 1] = y * to_unit;
        out[4 * i + 2] = z * to_unit;
        out[4 * i + 3] = w * to_unit;
    }
    for (size_t i = 4 * lanes; i < floats; i++) {
        out[i] = lerp(from, to, i, t);
    }
}

#ifdef RTK_X86_INTRINSICS
RTK_TARGET("avx2,fma")
static void blend_fused(const float *restrict from, const float *restrict to, float t, size_t lanes,
                        size_t floats, float *restrict out) {
    blend(from, to, t, lanes, floats, out);
}
#endif

void bench_baseline_sample(const bench_baseline *baseline, double time, const rtk_pose *pose) {
    double position = time * baseline->rate;
    uint32_t last = baseline->frame_count - 1;
    uint32_t frame = position < last ? (uint32_t)position : last;
    const float *from = baseline->keys + frame * baseline->frame_floats;
    const float *to = frame < last ? from + baseline->frame_floats : from;
    float t = (float)(position - frame);
#ifdef RTK_X86_INTRINSICS
    if (baseline->is_fused) {
        blend_fused(from, to, t, baseline->lanes, baseline->frame_floats, (float *)pose->rotations);
        return;
    }
#endif
    blend(from, to, t, baseline->lanes, baseline->frame_floats, (float *)pose->rotations);
}
