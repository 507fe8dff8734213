#include "export/gltf/gltf.h"

#include "export/gltf/animation.h"
#include "export/gltf/skeleton.h"
#include "text/json.h"

enum {
    GLB_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8
};

/* A small file can claim very long clips, if their tracks are constant. */
static bool check_clips(rtk_context *context, const rtk_file *file) {
    if (file->clip_count == 0 || file->node_count == 0) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION, "the file holds no animation to export");
    }
    double node_frames = 0;
    rtk_clip_info clip;
    for (uint32_t i = 0; rtk_clip_describe(file, i, &clip); i++) {
        node_frames += (double)file->node_count * (clip.frame_count + 2.0 * clip.step_count);
        if (!rtk_within_limit(context, RTK_LIMIT_FRAMES, clip.frame_count, clip.name) ||
            !rtk_within_limit(context, RTK_LIMIT_NODE_FRAMES, node_frames, clip.name)) {
            return false;
        }
        if (!isfinite((float)clip.duration)) {
            return rtk_fail(context, RTK_ERROR_NOT_FINITE, "clip '%s': its length is beyond glTF's floats",
                            clip.name);
        }
        if (file->space == RTK_SPACE_WORLD && clip.channels != RTK_CHANNELS_TRS) {
            rtk_note(context, "clip '%s': it holds world rotations only, so positions follow the skeleton",
                     clip.name);
        }
    }
    return true;
}

static void put_buffer(rtk_buffer *json, size_t size) {
    rtk_json_open(json, "buffers", '[');
    rtk_json_open(json, NULL, '{');
    rtk_json_integer(json, "byteLength", (int64_t)size);
    rtk_json_close(json, '}');
    rtk_json_close(json, ']');
    rtk_json_open(json, "bufferViews", '[');
    rtk_json_open(json, NULL, '{');
    rtk_json_integer(json, "buffer", 0);
    rtk_json_integer(json, "byteLength", (int64_t)size);
    rtk_json_close(json, '}');
    rtk_json_close(json, ']');
}

static bool put_document(rtk_context *context, rtk_gltf_poser *poser, bool has_skin, rtk_buffer *json,
                         rtk_buffer *data) {
    rtk_json_open(json, NULL, '{');
    rtk_json_open(json, "asset", '{');
    rtk_json_string(json, "version", "2.0");
    rtk_json_string(json, "generator", "rotrack " RTK_VERSION_STRING);
    rtk_json_close(json, '}');
    if (!rtk_gltf_put_skeleton(context, poser->file, poser->rest, has_skin, json) ||
        !rtk_gltf_put_animations(context, poser, json, data)) {
        return false;
    }
    put_buffer(json, data->size);
    rtk_json_close(json, '}');
    rtk_buffer_write(json, "   ", -json->size % 4);
    return !json->failed;
}

static void write_chunk(rtk_buffer *glb, const char type[4], const rtk_buffer *chunk) {
    rtk_buffer_write_u32(glb, (uint32_t)chunk->size);
    rtk_buffer_write(glb, type, 4);
    rtk_buffer_write(glb, chunk->data, chunk->size);
}

static bool write_container(rtk_context *context, const rtk_buffer *json, const rtk_buffer *data,
                            rtk_buffer *glb) {
    size_t size = GLB_HEADER_SIZE + 2 * CHUNK_HEADER_SIZE + json->size + data->size;
    if (size > UINT32_MAX) {
        return rtk_fail(context, RTK_ERROR_LIMIT, "a .glb holds at most 4 GiB; import fewer clips or nodes");
    }
    rtk_buffer_write(glb, "glTF", 4);
    rtk_buffer_write_u32(glb, 2);
    rtk_buffer_write_u32(glb, (uint32_t)size);
    write_chunk(glb, "JSON", json);
    write_chunk(glb, "BIN", data);
    return !glb->failed;
}

bool rtk_export_gltf(rtk_context *context, const rtk_file *file, bool has_skin, rtk_buffer *glb) {
    rtk_arena arena = {0};
    rtk_buffer json = {.context = context};
    rtk_buffer data = {.context = context};
    rtk_gltf_poser poser;
    bool done = check_clips(context, file) && rtk_gltf_poser_init(context, &arena, file, &poser) &&
                put_document(context, &poser, has_skin, &json, &data) &&
                write_container(context, &json, &data, glb);
    rtk_buffer_release(&json);
    rtk_buffer_release(&data);
    rtk_arena_release(context, &arena);
    return done;
}
