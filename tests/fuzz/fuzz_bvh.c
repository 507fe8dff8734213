#include "formats/bvh/read.h"

#include <stdlib.h>

enum {
    MOST_NODES = 64
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    rtk_context context;
    rtk_context_init(&context, "fuzz",
                     &(rtk_context_settings){.threads = 1, .limits = {.nodes = MOST_NODES, .frames = 4096}});
    rtk_scene scene = {0};
    if (rtk_bvh_read(&context, data, size, &scene) && scene.clips.count) {
        double end = scene.clips.items[0].end;
        rtk_affine world[MOST_NODES];
        scene.evaluate(&scene, 0, end / 3, NULL, world);
        if (end > 0 && !(scene.stated_rate > 0 && isfinite(scene.stated_rate))) {
            abort();
        }
    }
    rtk_scene_release(&context, &scene);
    return 0;
}
