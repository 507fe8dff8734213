#include "bench/crowd.h"

#include "bench/measure.h"
#include "support/random.h"

#include <string.h>

#define CROWD_BYTES ((size_t)128 << 20) /* several times the largest cache that one core usually has */
#define SAMPLES 1024

/* Every pass picks other members. */
typedef struct crowd {
    const void *members;
    size_t count;
    double duration;
    const rtk_pose *pose;
    uint64_t *seed;
} crowd;

static size_t pick(const crowd *c) {
    return (size_t)((random_bits(c->seed) >> 32) * c->count >> 32);
}

static void sample_clips(const void *data) {
    const crowd *c = data;
    for (size_t i = 0; i < SAMPLES; i++) {
        const rtk_clip *clip = (const rtk_clip *)c->members + pick(c);
        rtk_clip_sample(clip, random_between(c->seed, 0, c->duration), RTK_WRAP_CLAMP, c->pose);
    }
}

static void sample_baselines(const void *data) {
    const crowd *c = data;
    for (size_t i = 0; i < SAMPLES; i++) {
        const bench_baseline *baseline = (const bench_baseline *)c->members + pick(c);
        bench_baseline_sample(baseline, random_between(c->seed, 0, c->duration), c->pose);
    }
}

/* Fills CROWD_BYTES at `copies`, and returns how many fit. */
static size_t copy_many(uint8_t *copies, const void *bytes, size_t size) {
    for (size_t i = 0; i < CROWD_BYTES / size; i++) {
        memcpy(copies + i * size, bytes, size);
    }
    return CROWD_BYTES / size;
}

static bool gather_clips(bench *b, rtk_arena *arena, const rtk_result *file, uint32_t index, crowd *c) {
    uint8_t *copies = b->crowd_memory;
    c->count = copy_many(copies, file->data, file->size);
    rtk_clip *clips = rtk_arena_allocate(b->context, arena, c->count, sizeof *clips);
    for (size_t i = 0; clips && i < c->count; i++) {
        rtk_file opened;
        if (rtk_file_open(&opened, copies + i * file->size, file->size, &b->context->error) != RTK_OK ||
            rtk_clip_open(&clips[i], &opened, index, NULL, 0, &b->context->error) != RTK_OK) {
            return false;
        }
        c->duration = clips[i].info.duration;
    }
    c->members = clips;
    return clips;
}

static bool gather_baselines(bench *b, rtk_arena *arena, const bench_baseline *baseline, crowd *c) {
    size_t floats = baseline->frame_count * baseline->frame_floats;
    float *copies = (void *)(b->crowd_memory + CROWD_BYTES);
    c->count = copy_many((uint8_t *)copies, baseline->keys, floats * sizeof(float));
    bench_baseline *baselines = rtk_arena_allocate(b->context, arena, c->count, sizeof *baselines);
    for (size_t i = 0; baselines && i < c->count; i++) {
        baselines[i] = *baseline;
        baselines[i].keys = copies + i * floats;
    }
    c->members = baselines;
    return baselines;
}

bool bench_time_crowd(bench *b, const rtk_result *file, uint32_t index, const bench_baseline *baseline,
                      const rtk_pose *pose, bench_crowd_times *times) {
    *times = (bench_crowd_times){NAN, NAN};
    if (file->size > CROWD_BYTES ||
        baseline->frame_count * baseline->frame_floats > CROWD_BYTES / sizeof(float)) {
        return true;
    }
    b->crowd_memory = b->crowd_memory ? b->crowd_memory : bench_allocate(b, 2, CROWD_BYTES);
    rtk_arena arena = {0};
    uint64_t seed = 1;
    crowd clips = {.pose = pose, .seed = &seed};
    bool is_ready = b->crowd_memory && gather_clips(b, &arena, file, index, &clips);
    crowd baselines = clips;
    is_ready = is_ready && gather_baselines(b, &arena, baseline, &baselines);
    if (is_ready) {
        bench_contender race[] = {{sample_clips, &clips, 0}, {sample_baselines, &baselines, 0}};
        bench_race(race, RTK_COUNT_OF(race));
        *times = (bench_crowd_times){race[0].seconds / SAMPLES, race[1].seconds / SAMPLES};
    }
    rtk_arena_release(b->context, &arena);
    return is_ready;
}
