/* The loader program's answer with a model: what gets through must be safe to write. */
#include "assimp/loader.h"
#include "export/convert/meshes.h"
#include "support/suite.h"
#include "support/test_host.h"

#include <string.h>

static void append(void *buffer, const void *bytes, size_t size) {
    rtk_buffer_write(buffer, bytes, size);
}

typedef struct fixture {
    test_host host;
    rtk_context context;
    rtk_arena arena;
    rtk_model model;
    rtk_buffer reply;
} fixture;

/* The fixture's texture is missing, so one is put in. */
static void ask_loader(fixture *it) {
    static const char path[] = SOURCE_DIR "/tests/export/data/model.fbx";
    *it = (fixture){.model.description.arena = &it->arena, .reply.context = &it->context};
    it->context = test_host_context(&it->host);
    rtk_loader loader;
    rtk_loader_start(&it->context, &loader, BUILD_DIR "/" RTK_LOADER_NAME, 0);
    rtk_loader_ask(&loader,
                   &(rtk_request){.format = RTK_SOURCE_FBX, .flags = RTK_REQUEST_MODEL, .name = path}, path);
    ck_assert_msg(rtk_loader_finish_model(&loader, &it->model), "%s", loader.context.error.message);
    ck_assert(RTK_PUSH(&it->context, &it->arena, &it->model.images,
                       (rtk_model_image){"", (const uint8_t *)"\xFF\xD8\xFF", 3}));
    it->model.materials.items[0].textures[0].image = 0;
    rtk_model_encode(&it->model, append, &it->reply);
}

static void finish(fixture *it) {
    rtk_buffer_release(&it->reply);
    rtk_arena_release(&it->context, &it->arena);
    ck_assert_int_eq(it->host.live_blocks, 0);
}

/* Whatever is accepted is written too, so that the sanitizers see any index that got through. */
static rtk_status take_reply(test_host *host, const void *input) {
    const rtk_buffer *reply = input;
    rtk_context context = test_host_context(host);
    rtk_arena arena = {0};
    rtk_model model = {.description.arena = &arena};
    rtk_glb glb;
    rtk_glb_begin(&context, &glb);
    rtk_buffer json = {.context = &context};
    bool is_taken = rtk_model_decode(&context, reply->data, reply->size, &model);
    for (size_t i = 0; is_taken && i < model.meshes.count; i++) {
        (void)rtk_put_mesh(&model.meshes.items[i], &RTK_AFFINE_IDENTITY, NULL, NULL, &glb, &json);
    }
    if (is_taken) {
        rtk_put_materials(&model, &glb, &json);
    }
    rtk_buffer_release(&json);
    rtk_glb_release(&glb);
    rtk_arena_release(&context, &arena);
    return context.error.status;
}

static rtk_status status_of(const rtk_buffer *reply) {
    test_host host = {0};
    rtk_status status = take_reply(&host, reply);
    ck_assert_int_eq(host.live_blocks, 0);
    return status;
}

START_TEST(a_damaged_reply_is_refused_or_harmless) {
    fixture it;
    ask_loader(&it);
    fail_each_allocation(take_reply, &it.reply);
    for (size_t i = 0; i < it.reply.size; i++) {
        ck_assert_int_eq(status_of(&(rtk_buffer){.data = it.reply.data, .size = i}), RTK_ERROR_LOADER);
        for (unsigned flip = 1; flip < 256; flip += 127) {
            it.reply.data[i] ^= (uint8_t)flip;
            (void)status_of(&it.reply);
            it.reply.data[i] ^= (uint8_t)flip;
        }
    }
    rtk_buffer_write_u8(&it.reply, 0);
    ck_assert_int_eq(status_of(&it.reply), RTK_ERROR_LOADER);
    finish(&it);
}
END_TEST

static rtk_status status_of_model(fixture *it) {
    it->reply.size = 0;
    rtk_model_encode(&it->model, append, &it->reply);
    return status_of(&it->reply);
}

/* The last value that is allowed passes, and the first that is not is refused. */
#define ASSERT_BOUNDARY(it, field, good, bad)                                                                \
    do {                                                                                                     \
        (field) = (bad);                                                                                     \
        ck_assert_int_eq(status_of_model(it), RTK_ERROR_LOADER);                                             \
        (field) = (good);                                                                                    \
        ck_assert_int_eq(status_of_model(it), RTK_OK);                                                       \
    } while (0)

START_TEST(each_promise_is_checked_at_its_boundary) {
    fixture it;
    ask_loader(&it);
    rtk_model *model = &it.model;
    rtk_model_primitive *skinned = model->meshes.items[0].primitives.items;
    rtk_model_primitive *shaped = model->meshes.items[1].primitives.items;
    rtk_model_material *material = &model->materials.items[0];
    int32_t nodes = (int32_t)model->description.nodes.count;
    uint16_t joints = (uint16_t)model->meshes.items[0].joint_count;
    float weight = skinned->weights[0];
    ASSERT_BOUNDARY(&it, skinned->indices[0], skinned->vertex_count - 1, skinned->vertex_count);
    ASSERT_BOUNDARY(&it, skinned->index_count, 3, 4);
    ASSERT_BOUNDARY(&it, skinned->corners, 1, 0);
    ASSERT_BOUNDARY(&it, skinned->positions[0], 1e30F, INFINITY);
    ASSERT_BOUNDARY(&it, skinned->uvs[0], -5, NAN);
    ASSERT_BOUNDARY(&it, skinned->colours[0], 1, 1.001F);
    ASSERT_BOUNDARY(&it, skinned->joints[3], (uint16_t)(joints - 1), joints);
    ASSERT_BOUNDARY(&it, skinned->weights[0], weight, weight - 0.001F);
    ASSERT_BOUNDARY(&it, shaped->material, RTK_MODEL_NONE, (int32_t)model->materials.count);
    ASSERT_BOUNDARY(&it, shaped->offsets[0].vertices[0], shaped->vertex_count - 1, shaped->vertex_count);
    ASSERT_BOUNDARY(&it, model->meshes.items[1].shapes.items[0].full_weight, -1, NAN);
    ASSERT_BOUNDARY(&it, material->factors.roughness, 0, -0.001F);
    ASSERT_BOUNDARY(&it, material->alpha, RTK_ALPHA_BLEND, RTK_ALPHA_COUNT);
    ASSERT_BOUNDARY(&it, material->textures[0].image, 0, 1);
    ASSERT_BOUNDARY(&it, material->textures[1].image, RTK_MODEL_NONE, RTK_MODEL_NONE - 1);
    ASSERT_BOUNDARY(&it, material->textures[0].uv_set, 0, 1);
    ASSERT_BOUNDARY(&it, material->textures[0].wrap[1], RTK_MODEL_MIRROR, RTK_MODEL_WRAP_COUNT);
    ASSERT_BOUNDARY(&it, model->images.items[0].size, 3, 2);
    ASSERT_BOUNDARY(&it, model->instances.items[0].holder.node, nodes - 1, nodes);
    ASSERT_BOUNDARY(&it, model->instances.items[0].joints[0].node, RTK_MODEL_NONE, RTK_MODEL_NONE - 1);
    ASSERT_BOUNDARY(&it, model->instances.items[0].joints[0].from_mesh.origin.x, 1e30, NAN);
    finish(&it);
}
END_TEST

TEST_SUITE("model", a_damaged_reply_is_refused_or_harmless, each_promise_is_checked_at_its_boundary)
