/* A buffer's bytes, from the binary chunk, base64 or a file. Each is loaded only when a view needs it. */
#include "formats/gltf/document.h"

#include "platform/path.h"
#include "portable/utf8.h"

#include <stdio.h>
#include <string.h>

static int digit_in(const char *digits, char c) {
    const char *found = c ? strchr(digits, c) : NULL;
    return found ? (int)(found - digits) : -1;
}

static int hex_digit(char c) {
    int digit = digit_in("0123456789abcdefABCDEF", c);
    return digit < 16 ? digit : digit - 6;
}

static bool decode_data_uri(rtk_gltf *gltf, size_t index, const char *uri) {
    const char *text = strstr(uri, ";base64,");
    if (!text) {
        return rtk_gltf_fail(gltf, &gltf->buffers, index, "its data URI is not base64");
    }
    text += strlen(";base64,");
    uint8_t *bytes = rtk_arena_allocate(gltf->context, &gltf->scratch, strlen(text) / 4 + 1, 3);
    size_t size = 0;
    for (uint32_t bits = 0, held = 0; bytes && *text && *text != '='; text++) {
        int digit = digit_in("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", *text);
        if (digit < 0) {
            return rtk_gltf_fail(gltf, &gltf->buffers, index, "its base64 is damaged");
        }
        bits = bits << 6 | (uint32_t)digit;
        held += 6;
        if (held >= 8) {
            held -= 8;
            bytes[size++] = (uint8_t)(bits >> held);
        }
    }
    gltf->buffer_bytes[index] = (rtk_gltf_bytes){bytes, size};
    return bytes != NULL;
}

const char *rtk_gltf_path_of(rtk_gltf *gltf, const char *uri) {
    const char *source = gltf->request->name;
    size_t length = rtk_path_is_absolute(uri) ? 0 : (size_t)(rtk_path_last_name(source) - source);
    char *path = rtk_arena_allocate(gltf->context, &gltf->scratch, length + strlen(uri) + 1, 1);
    if (!path) {
        return NULL;
    }
    for (memcpy(path, source, length); *uri; uri++) {
        bool is_escape = uri[0] == '%' && hex_digit(uri[1]) >= 0 && hex_digit(uri[2]) >= 0;
        path[length++] = (char)(is_escape ? hex_digit(uri[1]) * 16 + hex_digit(uri[2]) : uri[0]);
        uri += is_escape ? 2 : 0;
    }
    return path;
}

static bool read_external(rtk_gltf *gltf, size_t index, const char *uri) {
    rtk_context *context = gltf->context;
    if (strstr(uri, "://")) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "buffers[%zu]: '%.200s' is not a relative path, and is not fetched; export as .glb",
                        index, uri);
    }
    const char *path = rtk_gltf_path_of(gltf, uri);
    if (!path || !RTK_PUSH(context, &gltf->scratch, &gltf->files, (rtk_buffer){.context = context})) {
        return false;
    }
    rtk_buffer *contents = &gltf->files.items[gltf->files.count - 1];
    rtk_context attempt = *context;
    attempt.source_name = path;
    if (!gltf->read_file(&attempt, gltf->user, path, contents)) {
        bool is_utf8 = rtk_utf8_is_valid((const uint8_t *)uri, strlen(uri));
        return rtk_fail(context, attempt.error.status, "buffers[%zu], %s%s", index, attempt.error.message,
                        is_utf8 ? "" : "; its URI is in a legacy code page, so save the glTF file as UTF-8");
    }
    gltf->buffer_bytes[index] = (rtk_gltf_bytes){contents->data, contents->size};
    static const char pointer[] = "version https://git-lfs";
    if (contents->size >= strlen(pointer) && memcmp(contents->data, pointer, strlen(pointer)) == 0) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "buffers[%zu], %s: this is a Git LFS pointer; fetch the data with `git lfs pull`",
                        index, path);
    }
    return true;
}

bool rtk_gltf_load_buffer(rtk_gltf *gltf, size_t index) {
    const char *uri = rtk_gltf_text(gltf->buffers.items[index].json, "uri");
    if (gltf->buffer_bytes[index].data) {
        return true;
    }
    if (!rtk_gltf_check_extensions_of(gltf, &gltf->buffers, index)) {
        return false;
    }
    if (uri) {
        return strncmp(uri, "data:", 5) == 0 ? decode_data_uri(gltf, index, uri)
                                             : read_external(gltf, index, uri);
    }
    if (index != 0 || !gltf->binary_chunk.data) {
        return rtk_gltf_fail(gltf, &gltf->buffers, index, "it has neither a URI nor a whole binary chunk");
    }
    gltf->buffer_bytes[index] = gltf->binary_chunk;
    return true;
}

bool rtk_gltf_find_range(rtk_gltf *gltf, size_t view, const cJSON *holder, rtk_gltf_bytes *bytes) {
    char place[48];
    snprintf(place, sizeof place, "bufferViews[%zu]", view);
    size_t buffer;
    if (!rtk_gltf_resolve(gltf, &gltf->buffers, rtk_gltf_member(holder, "buffer"), place, &buffer) ||
        !rtk_gltf_load_buffer(gltf, buffer)) {
        return false;
    }
    rtk_gltf_bytes whole = gltf->buffer_bytes[buffer];
    size_t offset = rtk_gltf_whole_member(holder, "byteOffset", 0);
    size_t length = rtk_gltf_whole_member(holder, "byteLength", RTK_GLTF_NONE);
    if (offset > whole.size || length > whole.size - offset) {
        return rtk_gltf_fail(gltf, &gltf->views, view,
                             "it runs past the end of its buffer, which may be truncated");
    }
    *bytes = (rtk_gltf_bytes){whole.data + offset, length};
    return true;
}
