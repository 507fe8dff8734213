/* What sampling is measured against: uncompressed float keys, frame by frame, with a lerp for every number
 * and a normalisation for every rotation. It may use AVX2 and fused multiply-add. */
#ifndef RTK_TESTS_BENCH_BASELINE_H
#define RTK_TESTS_BENCH_BASELINE_H

#include "bench/bench.h"

/* A frame holds every rotation's x, then y, z and w, so that whole vectors work on them. With trs, the
 * translations and scales follow as in a pose. */
typedef struct bench_baseline {
    const float *keys;
    size_t lanes; /* the nodes, rounded up to whole vectors */
    size_t frame_floats;
    uint32_t frame_count;
    double rate;
    bool is_fused; /* the processor has AVX2 and fused multiply-add */
} bench_baseline;

/* The keys are the clip's frames. */
bool bench_baseline_make(bench *b, const rtk_clip *clip, bench_baseline *baseline);

/* A pose with the baseline's channels, and room for its lanes. Its rotations are NULL after a failure. */
rtk_pose bench_baseline_pose(bench *b, const bench_baseline *baseline);

/* `time` lies within the clip, and `pose` is from bench_baseline_pose. */
void bench_baseline_sample(const bench_baseline *baseline, double time, const rtk_pose *pose);

#endif
