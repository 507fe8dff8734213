/* What the modes of rotrack-bench share. Each mode prints Markdown tables. */
#ifndef RTK_TESTS_BENCH_BENCH_H
#define RTK_TESTS_BENCH_BENCH_H

#include "encode/compress.h"

typedef struct bench_clip {
    char label[96];
    const char *path;
    uint32_t index;       /* within its file */
    rtk_compress_job job; /* the source's keys and the bounds */
} bench_clip;

/* Functions that take it return false or NULL after recording why in `context`. */
typedef struct bench {
    rtk_context *context;
    rtk_arena arena;
    rtk_import_options options;
    const char *fbx2gltf; /* NULL: look on PATH */
    const char *plot;     /* NULL: no sweep */
    RTK_LIST(const char *) paths;
    RTK_LIST(bench_clip) clips; /* filled for the modes that ask */
    uint8_t *crowd_memory;      /* kept from clip to clip, as fresh pages are slow */
} bench;

/* A zeroed array that lasts as long as the run. */
static inline void *bench_allocate(bench *b, size_t count, size_t size) {
    return rtk_arena_allocate(b->context, &b->arena, count, size);
}

static inline double bench_node_frames(const rtk_motion *motion) {
    return (double)motion->node_count * motion->key_count;
}

static inline double bench_precision(const bench *b) {
    return b->options.precision > 0 ? b->options.precision : RTK_DEFAULT_PRECISION;
}

bool bench_characters(bench *b);
bool bench_sample(bench *b);
bool bench_unpack(bench *b);
bool bench_encode(bench *b);
bool bench_convert(bench *b);
bool bench_size(bench *b);
bool bench_stability(bench *b);
bool bench_import(bench *b);
bool bench_scale(bench *b);

#endif
