#include "formats/gltf/document.h"

#include "base/number.h"
#include "portable/bytes.h"
#include "portable/utf8.h"

#include <stdio.h>
#include <string.h>

enum {
    GLB_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8
};

static bool fail_version(const rtk_gltf *gltf, const char *version) {
    return rtk_fail(gltf->context, RTK_ERROR_UNSUPPORTED,
                    "this is glTF %.20s, and animation is read from glTF 2 only; export or convert it to 2.0",
                    version);
}

static bool take_chunk(rtk_gltf_bytes *rest, const char *type, rtk_gltf_bytes *chunk) {
    if (rest->size < CHUNK_HEADER_BYTES || memcmp(rest->data + 4, type, 4) != 0 ||
        rtk_read_u32(rest->data) > rest->size - CHUNK_HEADER_BYTES) {
        return false;
    }
    *chunk = (rtk_gltf_bytes){rest->data + CHUNK_HEADER_BYTES, rtk_read_u32(rest->data)};
    *rest = (rtk_gltf_bytes){chunk->data + chunk->size, rest->size - CHUNK_HEADER_BYTES - chunk->size};
    return true;
}

static bool split_glb(rtk_gltf *gltf, rtk_gltf_bytes *json) {
    const uint8_t *data = gltf->request->data;
    size_t size = gltf->request->size;
    if (size >= GLB_HEADER_BYTES && rtk_read_u32(data + 4) != 2) {
        char version[16];
        snprintf(version, sizeof version, "%u", rtk_read_u32(data + 4));
        return fail_version(gltf, version);
    }
    if (size < GLB_HEADER_BYTES || rtk_read_u32(data + 8) > size) {
        return rtk_fail(gltf->context, RTK_ERROR_MALFORMED,
                        "the file is truncated after %zu bytes, short of the length in its header; export or "
                        "copy it again",
                        size);
    }
    rtk_gltf_bytes rest = {data + GLB_HEADER_BYTES, size - GLB_HEADER_BYTES};
    if (!take_chunk(&rest, "JSON", json)) {
        return rtk_fail(gltf->context, RTK_ERROR_MALFORMED,
                        "byte 12: the JSON chunk is damaged; export the file again");
    }
    (void)take_chunk(&rest, "BIN", &gltf->binary_chunk); /* optional */
    return true;
}

/* In such text the second byte of a character can be a backslash. A file that is cut inside a UTF-8 character
 * is none. */
static bool is_in_legacy_code_page(rtk_gltf_bytes json) {
    while (json.size && json.data[json.size - 1] >= 0x80) {
        json.size--;
    }
    return !rtk_utf8_is_valid(json.data, json.size) && !memchr(json.data, 0, json.size);
}

static bool parse_json(rtk_gltf *gltf, rtk_gltf_bytes json) {
    size_t mark = rtk_byte_order_mark_size(json.data, json.size);
    const char *text = (const char *)json.data + mark;
    const char *stop = text;
    gltf->root = cJSON_ParseWithLengthOpts(text, json.size - mark, &stop, false);
    if (gltf->root) {
        return true;
    }
    size_t line = 1;
    for (const char *at = text; at < stop; at++) {
        line += *at == '\n';
    }
    return rtk_fail(
        gltf->context, RTK_ERROR_MALFORMED, "line %zu, byte %zu: %s", line,
        (size_t)((const uint8_t *)stop - gltf->request->data),
        is_in_legacy_code_page(json)
            ? "the JSON is in a legacy code page, such as Shift-JIS, but glTF must be UTF-8; save it as UTF-8"
            : "the JSON is truncated or not well-formed; export or copy the file again");
}

/* Version 1 may state no version, or a number. */
static bool check_version(const rtk_gltf *gltf) {
    const char *version = rtk_gltf_text(rtk_gltf_member(gltf->root, "asset"), "version");
    if (!version && cJSON_IsObject(rtk_gltf_member(gltf->root, "nodes"))) {
        version = "1.0";
    }
    if (version && (version[0] != '2' || (version[1] && version[1] != '.'))) {
        return fail_version(gltf, version);
    }
    const char *least = rtk_gltf_text(rtk_gltf_member(gltf->root, "asset"), "minVersion");
    double number = 0;
    return !least || (rtk_parse_number(least, least + strlen(least), &number) && number <= 2) ||
           rtk_fail(
               gltf->context, RTK_ERROR_UNSUPPORTED,
               "asset.minVersion: the file needs a reader of glTF %.20s, and 2.0 is read; export it as 2.0",
               least);
}

bool rtk_gltf_open(rtk_gltf *gltf) {
    rtk_gltf_bytes json = {gltf->request->data, gltf->request->size};
    bool is_binary = json.size >= 4 && memcmp(json.data, "glTF", 4) == 0;
    if ((is_binary && !split_glb(gltf, &json)) || !parse_json(gltf, json) || !check_version(gltf) ||
        !rtk_gltf_index_array(gltf, gltf->root, "nodes", &gltf->nodes) ||
        !rtk_gltf_index_array(gltf, gltf->root, "accessors", &gltf->accessors) ||
        !rtk_gltf_index_array(gltf, gltf->root, "bufferViews", &gltf->views) ||
        !rtk_gltf_index_array(gltf, gltf->root, "buffers", &gltf->buffers)) {
        return false;
    }
    gltf->buffer_bytes =
        rtk_arena_allocate(gltf->context, &gltf->scratch, gltf->buffers.count, sizeof(rtk_gltf_bytes));
    gltf->unpacked_views =
        rtk_arena_allocate(gltf->context, &gltf->scratch, gltf->views.count, sizeof(rtk_gltf_bytes));
    return gltf->buffer_bytes && gltf->unpacked_views;
}

void rtk_gltf_close(rtk_gltf *gltf) {
    for (size_t i = 0; i < gltf->files.count; i++) {
        gltf->files.items[i].context = gltf->context; /* it may have been read under a float's */
        rtk_buffer_release(&gltf->files.items[i]);
    }
    rtk_arena_release(gltf->context, &gltf->scratch);
    cJSON_Delete(gltf->root);
}

size_t rtk_gltf_whole(const cJSON *number, size_t fallback) {
    if (!number) {
        return fallback;
    }
    double value = cJSON_IsNumber(number) ? number->valuedouble : -1;
    return value >= 0 && value <= 0x1p48 && value == floor(value) ? (size_t)value : RTK_GLTF_NONE;
}

size_t rtk_gltf_find_name(const char *name, const char *const *names, size_t count) {
    size_t index = 0;
    while (index < count && (!name || strcmp(name, names[index]) != 0)) {
        index++;
    }
    return index;
}

bool rtk_gltf_index_array(rtk_gltf *gltf, const cJSON *object, const char *name, rtk_gltf_array *array) {
    const cJSON *member = rtk_gltf_member(object, name);
    if (member && !cJSON_IsArray(member)) {
        return rtk_fail(gltf->context, RTK_ERROR_MALFORMED, "\"%s\" is not an array; export the file again",
                        name);
    }
    size_t count = (size_t)cJSON_GetArraySize(member);
    *array = (rtk_gltf_array){
        name, rtk_arena_allocate(gltf->context, &gltf->scratch, count, sizeof *array->items), 0};
    for (const cJSON *item = rtk_gltf_first(object, name); item && array->items; item = item->next) {
        array->items[array->count++].json = item;
    }
    return array->items != NULL;
}

bool rtk_gltf_resolve(const rtk_gltf *gltf, const rtk_gltf_array *array, const cJSON *reference,
                      const char *place, size_t *index) {
    *index = rtk_gltf_whole(reference, RTK_GLTF_NONE);
    return *index < array->count || rtk_fail(gltf->context, RTK_ERROR_MALFORMED,
                                             "%s: it names none of the %zu \"%s\"; export the file again",
                                             place, array->count, array->name);
}

const char *rtk_gltf_name(const rtk_gltf *gltf, const cJSON *object, const char *kind, size_t index) {
    char numbered[48];
    const char *name = rtk_gltf_text(object, "name");
    if (!name || !name[0]) {
        snprintf(numbered, sizeof numbered, "%s%zu", kind, index);
        name = numbered;
    }
    return rtk_arena_copy_text(gltf->context, gltf->description->arena, name, strlen(name));
}

const cJSON *rtk_gltf_shown_scene(const rtk_gltf *gltf) {
    const cJSON *scene = rtk_gltf_first(gltf->root, "scenes");
    for (size_t left = rtk_gltf_whole(rtk_gltf_member(gltf->root, "scene"), 0); scene && left; left--) {
        scene = scene->next;
    }
    return scene;
}
