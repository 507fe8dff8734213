/* Sampling with a cold cache: a crowd, in which each member has its own copy of the file, skeleton and all.
 */
#ifndef RTK_TESTS_BENCH_CROWD_H
#define RTK_TESTS_BENCH_CROWD_H

#include "bench/baseline.h"

typedef struct bench_crowd_times {
    double rotrack, baseline; /* seconds a pose; NaN for a clip too large to copy */
} bench_crowd_times;

/* Samples clip `index` of members picked at random, at random times. */
bool bench_time_crowd(bench *b, const rtk_result *file, uint32_t index, const bench_baseline *baseline,
                      const rtk_pose *pose, bench_crowd_times *times);

#endif
