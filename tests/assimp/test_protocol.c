#include "assimp/protocol.h"
#include "formats/keyed/scene.h"
#include "support/loading.h"

static void append(void *buffer, const void *bytes, size_t size) {
    rtk_buffer_write(buffer, bytes, size);
}

/* Whatever is accepted is evaluated too, so that the sanitizers see any index that got through. */
static rtk_status take_reply(const uint8_t *data, size_t size) {
    loading *it = begin_loading();
    rtk_description description = {.arena = &it->scene.arena};
    if (rtk_description_decode(&it->context, data, size, &description) &&
        rtk_keyed_scene_build(&it->context, &description, &it->scene)) {
        for (size_t clip = 0; clip < it->scene.clips.count; clip++) {
            world_at(it, clip, 2, 0);
        }
    }
    rtk_status status = it->context.error.status;
    end_loading(it);
    return status;
}

START_TEST(a_damaged_reply_is_refused_or_harmless) {
    loading *it = expect_clean(load_path(begin_loading(), DATA "samplers.gltf"));
    rtk_buffer reply = {.context = &it->context};
    rtk_description_encode(it->scene.motion, append, &reply);
    ck_assert_int_eq(take_reply(reply.data, reply.size), RTK_OK);
    size_t refused = 0;
    for (size_t i = 0; i < reply.size; i++) {
        ck_assert_int_eq(take_reply(reply.data, i), RTK_ERROR_LOADER);
        reply.data[i] ^= 0xFF;
        refused += take_reply(reply.data, reply.size) != RTK_OK;
        reply.data[i] ^= 0xFF;
    }
    /* At least each byte of the seven nodes' parents, and of the four tracks' four indices. */
    ck_assert_uint_ge(refused, (7 + 4 * 4) * sizeof(uint64_t));
    rtk_buffer_release(&reply);
    end_loading(it);
}
END_TEST

TEST_SUITE("protocol", a_damaged_reply_is_refused_or_harmless)
