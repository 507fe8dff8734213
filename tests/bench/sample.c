/* The time to sample a clip of the runtime profile: a pose with a warm cache and with a cold one, and one
 * node. */
#include "bench/baseline.h"
#include "bench/clips.h"
#include "bench/crowd.h"
#include "bench/table.h"
#include "runtime/packed/kernels.h"
#include "support/random.h"

#include <stdio.h>

#define SAMPLES 4096
#define FORWARD_STEP (1.0 / 60)
#define WARM_RATIO_COLUMN 5

typedef struct work {
    rtk_clip clip;
    const bench_baseline *baseline;
    rtk_pose pose;
    const double *times;
    const uint32_t *nodes;
} work;

static void sample_poses(const void *data) {
    const work *w = data;
    for (size_t i = 0; i < SAMPLES; i++) {
        rtk_clip_sample(&w->clip, w->times[i], RTK_WRAP_CLAMP, &w->pose);
    }
}

static void sample_nodes(const void *data) {
    const work *w = data;
    rtk_transform transform;
    for (size_t i = 0; i < SAMPLES; i++) {
        rtk_clip_sample_node(&w->clip, w->nodes[i], w->times[i], RTK_WRAP_CLAMP, &transform);
    }
}

static void sample_baseline(const void *data) {
    const work *w = data;
    for (size_t i = 0; i < SAMPLES; i++) {
        bench_baseline_sample(w->baseline, w->times[i], &w->pose);
    }
}

/* The same work for an earlier kernel, if the processor has a later one. */
static work with_kernel_at_most(work w, uint8_t kernel) {
    struct rtk_tracks *tracks = &w.clip.internal.tracks;
    tracks->kernel = tracks->kernel < kernel ? tracks->kernel : kernel;
    return w;
}

static bool measure(bench *b, const bench_clip *source, const bench_imported *imported, bench_table *table) {
    bench_baseline baseline;
    double random_times[SAMPLES];
    double forward_times[SAMPLES];
    uint32_t nodes[SAMPLES];
    work at_random = {.baseline = &baseline, .times = random_times, .nodes = nodes};
    const rtk_clip *clip = &at_random.clip;
    if (rtk_clip_open(&at_random.clip, &imported->file, source->index, NULL, 0, &b->context->error) !=
            RTK_OK ||
        !bench_baseline_make(b, clip, &baseline)) {
        return false;
    }
    at_random.pose = bench_baseline_pose(b, &baseline);
    bench_crowd_times cold;
    if (!at_random.pose.rotations ||
        !bench_time_crowd(b, imported->result, source->index, &baseline, &at_random.pose, &cold)) {
        return false;
    }
    double duration = clip->info.duration;
    uint64_t seed = 1;
    for (int i = 0; i < SAMPLES; i++) {
        random_times[i] = random_between(&seed, 0, duration);
        forward_times[i] = duration > 0 ? fmod(i * FORWARD_STEP, duration) : 0;
        nodes[i] = (uint32_t)(random_bits(&seed) % clip->node_count);
    }
    work forward = at_random;
    forward.times = forward_times;
    work narrow = with_kernel_at_most(at_random, RTK_KERNEL_128);
    work portable = with_kernel_at_most(at_random, RTK_KERNEL_PORTABLE);
    bench_contender race[] = {{sample_poses, &at_random, 0},    {sample_poses, &forward, 0},
                              {sample_baseline, &at_random, 0}, {sample_nodes, &at_random, 0},
                              {sample_poses, &narrow, 0},       {sample_poses, &portable, 0}};
    bench_race(race, RTK_COUNT_OF(race));

    double ns[RTK_COUNT_OF(race)];
    for (size_t i = 0; i < RTK_COUNT_OF(race); i++) {
        ns[i] = race[i].seconds * 1e9 / SAMPLES;
    }
    bench_table_row(table, source->label,
                    (double[]){clip->node_count, clip->info.frame_count, ns[0], ns[1], ns[2], ns[0] / ns[2],
                               cold.rotrack * 1e9, cold.baseline * 1e9, cold.rotrack / cold.baseline, ns[3],
                               clip->internal.tracks.kernel >= RTK_KERNEL_128 ? ns[4] : NAN, ns[5]});
    return true;
}

bool bench_sample(bench *b) {
    bench_table table = {.label_title = "clip",
                         .columns = {{"nodes", 0, false},
                                     {"frames", 0, false},
                                     {"warm ns", 0, true},
                                     {"forward ns", 0, true},
                                     {"float keys ns", 0, true},
                                     [WARM_RATIO_COLUMN] = {"ratio", 2, true},
                                     {"cold ns", 0, true},
                                     {"float keys, cold ns", 0, true},
                                     {"ratio, cold", 2, true},
                                     {"one node ns", 0, true},
                                     {"128-bit kernel ns", 0, true},
                                     {"portable kernel ns", 0, true}}};
    bench_table_begin(&table);
    for (size_t i = 0; i < b->clips.count; i++) {
        const bench_clip *source = &b->clips.items[i];
        bench_imported imported;
        if (!bench_import_clip(b, source, RTK_PROFILE_RUNTIME, bench_precision(b), &imported)) {
            return false;
        }
        bool measured = measure(b, source, &imported, &table);
        rtk_result_free(imported.result);
        if (!measured) {
            return false;
        }
    }
    bench_table_means(&table);
    printf("\nratio %.3f\n", bench_mean_value(&table.means[WARM_RATIO_COLUMN]));
    return true;
}
