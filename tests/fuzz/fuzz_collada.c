/* Reads a .dae or .zae, and uses the scene as the bake would. */
#include "formats/collada/collada.h"

#include <stdlib.h>

enum {
    MOST_CLIPS = 4,
    SAMPLES = 8
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require_rising_times(const rtk_scene_clip *clip) {
    for (size_t c = 0; c < clip->curves.count; c++) {
        const rtk_key_times *keys = &clip->curves.items[c];
        for (size_t i = 1; i < keys->count; i++) {
            if (!(keys->times[i - 1] <= keys->times[i])) {
                abort();
            }
        }
    }
}

static void play(rtk_context *context, const rtk_scene *scene, void *scratch, rtk_affine *world) {
    scene->evaluate(scene, RTK_REST_POSE, 0, scratch, world);
    for (size_t c = 0; c < scene->clips.count && c < MOST_CLIPS; c++) {
        const rtk_scene_clip *clip = &scene->clips.items[c];
        require_rising_times(clip);
        for (int i = -1; i <= SAMPLES + 1; i++) {
            scene->evaluate(scene, c, clip->start + (clip->end - clip->start) * i / SAMPLES, scratch, world);
        }
        double *values = rtk_allocate(context, scene->floats.count, sizeof *values);
        if (values) {
            scene->evaluate_floats(scene, c, (clip->start + clip->end) / 2, scratch, values);
        }
        rtk_release(context, values);
        rtk_time_list steps = {0};
        scene->list_float_steps(context, scene, c, &steps);
        scene->list_steps(context, scene, c, &steps);
        rtk_release(context, steps.items);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const rtk_limits limits = {
        .unpacked_bytes = 1 << 20, .nodes = 500, .depth = 50, .frames = 10000, .node_frames = 100000};
    rtk_context context;
    rtk_context_init(&context, "fuzz", &(rtk_context_settings){.threads = 1, .limits = limits});
    rtk_scene scene = {0};
    rtk_buffer stripped = {.context = &context};
    rtk_collada_probe(data, size);
    bool is_read = rtk_collada_read(&context, data, size, &scene, &stripped);
    if (is_read != (context.error.status == RTK_OK)) {
        abort();
    }
    void *scratch = rtk_allocate(&context, scene.scratch_size, 1);
    rtk_affine *world = rtk_allocate(&context, scene.nodes.count, sizeof *world);
    if (is_read && scratch && world) {
        play(&context, &scene, scratch, world);
    }
    rtk_release(&context, scratch);
    rtk_release(&context, world);
    rtk_buffer_release(&stripped);
    rtk_scene_release(&context, &scene);
    return 0;
}
