/* What both FBX fuzz targets do with an input: read it, then list the steps and evaluate each clip. */
#ifndef RTK_TESTS_FUZZ_FBX_EXERCISE_H
#define RTK_TESTS_FUZZ_FBX_EXERCISE_H

#include "formats/fbx/fbx.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline bool is_binary_fbx(const uint8_t *data, size_t size) {
    return size >= strlen("Kaydara") && memcmp(data, "Kaydara", strlen("Kaydara")) == 0;
}

static inline void *allocate_as_host(void *user, size_t size) {
    (void)user;
    return malloc(size);
}

static inline void release_as_host(void *user, void *block) {
    (void)user;
    free(block);
}

/* With a log, warnings are formatted. */
static inline void require_a_message(void *user, rtk_severity severity, const char *message) {
    (void)user;
    (void)severity;
    if (!*message) {
        abort();
    }
}

static inline void exercise_clip(rtk_context *context, const rtk_scene *scene, size_t clip, void *scratch,
                                 rtk_affine *world) {
    double start = scene->clips.items[clip].start;
    double end = scene->clips.items[clip].end;
    if (!(start <= end)) {
        abort();
    }
    for (int i = -1; i <= 8; i++) {
        scene->evaluate(scene, clip, start + (end - start) * i / 7, scratch, world);
    }
    double *values = rtk_allocate_unzeroed(context, scene->floats.count, sizeof *values);
    for (int i = -1; values && i <= 8; i++) {
        scene->evaluate_floats(scene, clip, start + (end - start) * i / 7, scratch, values);
    }
    rtk_release(context, values);
    rtk_time_list steps = {0};
    scene->list_steps(context, scene, clip, &steps);
    scene->list_float_steps(context, scene, clip, &steps);
    for (size_t i = 0; i < steps.count; i++) {
        if (!(steps.items[i] > start && steps.items[i] <= end)) {
            abort();
        }
    }
    rtk_release(context, steps.items);
}

static inline void exercise_fbx(const uint8_t *data, size_t size) {
    rtk_context_settings options = {
        .threads = 1,
        .host = {.log = require_a_message},
        .limits = {
            .unpacked_bytes = 1 << 22, .nodes = 256, .depth = 64, .frames = 4096, .node_frames = 1 << 16}};
    if (size % 2) { /* selects the other decompressor */
        options.host.allocate = allocate_as_host;
        options.host.release = release_as_host;
    }
    rtk_context context;
    rtk_context_init(&context, "fuzz", &options);
    rtk_scene scene = {0};
    (void)rtk_fbx_probe(data, size);
    bool ok = rtk_fbx_read(&context, data, size, &scene);
    if (ok != (context.error.status == RTK_OK)) {
        abort();
    }
    void *scratch = rtk_allocate_unzeroed(&context, scene.scratch_size, 1);
    rtk_affine *world = rtk_allocate_unzeroed(&context, scene.nodes.count, sizeof *world);
    if (ok && scratch && world) {
        scene.evaluate(&scene, RTK_REST_POSE, 0, scratch, world);
        for (size_t clip = 0; clip < scene.clips.count; clip++) {
            exercise_clip(&context, &scene, clip, scratch, world);
        }
    }
    rtk_release(&context, scratch);
    rtk_release(&context, world);
    rtk_scene_release(&context, &scene);
}

#endif
