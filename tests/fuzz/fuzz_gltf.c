#include "assimp/protocol.h"
#include "formats/gltf/gltf.h"
#include "formats/keyed/scene.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    MOST_NODES = 64
};

static bool read_no_file(rtk_context *context, void *user, const char *path, rtk_buffer *contents) {
    (void)user;
    (void)contents;
    return rtk_fail(context, RTK_ERROR_IO, "%s is not read", path);
}

static void append(void *buffer, const void *bytes, size_t size) {
    rtk_buffer_write(buffer, bytes, size);
}

static void play(rtk_context *context, const rtk_scene *scene) {
    rtk_affine world[MOST_NODES];
    for (size_t clip = 0; clip < scene->clips.count; clip++) {
        rtk_time_list steps = {0};
        scene->evaluate(scene, clip, scene->clips.items[clip].end * 0.6, NULL, world);
        scene->list_steps(context, scene, clip, &steps);
        rtk_release(context, steps.items);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const rtk_context_settings options = {
        .threads = 1, .limits = {.nodes = MOST_NODES, .frames = 4096, .unpacked_bytes = 1 << 20}};
    const rtk_request request = {
        .flags = RTK_REQUEST_KEYS | RTK_REQUEST_SKINS, .name = "", .data = data, .size = size};
    rtk_context context;
    rtk_context_init(&context, "fuzz", &options);
    rtk_scene scene = {0};
    rtk_description sent = {.arena = &scene.arena};
    rtk_description received = {.arena = &scene.arena};
    rtk_buffer reply = {.context = &context};
    if (size && rtk_gltf_describe(&context, &request, read_no_file, NULL, &sent)) {
        rtk_description_encode(&sent, append, &reply);
        if (!rtk_description_decode(&context, reply.data, reply.size, &received)) {
            abort();
        }
        if (rtk_keyed_scene_build(&context, &received, &scene)) {
            play(&context, &scene);
        }
    }
    rtk_buffer_release(&reply);
    rtk_scene_release(&context, &scene);
    return 0;
}
