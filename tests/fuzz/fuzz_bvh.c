#include "formats/bvh/bvh.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    rtk_context context;
    rtk_context_init(&context, "fuzz",
                     &(rtk_context_settings){.threads = 1, .limits = {.nodes = 64, .frames = 4096}});
    rtk_arena arena = {0};
    rtk_buffer text = {.context = &context};
    rtk_buffer_write(&text, data, size);
    rtk_bvh_motion motion;
    if (!text.failed && rtk_bvh_prepare(&context, &arena, (char *)text.data, size, &motion) &&
        motion.frames > 1 && !(motion.rate > 0 && isfinite(motion.rate))) {
        abort();
    }
    rtk_buffer_release(&text);
    rtk_arena_release(&context, &arena);
    return 0;
}
