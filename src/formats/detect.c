/* The content decides a file's format. Files that people import by mistake are named, with what to do
 * instead. */
#include "formats/detect.h"

#include "formats/collada/collada.h"
#include "formats/fbx/fbx.h"

#include <string.h>

static bool starts_with(const uint8_t *data, size_t size, const char *start) {
    return size >= strlen(start) && memcmp(data, start, strlen(start)) == 0;
}

static size_t first_visible(const uint8_t *data, size_t size) {
    size_t at = rtk_byte_order_mark_size(data, size);
    while (at < size && (data[at] == ' ' || (data[at] >= '\t' && data[at] <= '\r'))) {
        at++;
    }
    return at;
}

/* Members come in any order, and "asset" may be the last, so any that is peculiar to glTF will do. */
static bool is_gltf_json(const uint8_t *text, size_t size) {
    static const char *const members[] = {"\"asset\"", "\"accessors\"", "\"bufferViews\"",
                                          "\"extensionsUsed\""};
    if (!starts_with(text, size, "{")) {
        return false;
    }
    for (size_t at = 0; at < size; at++) {
        for (size_t i = 0; text[at] == '"' && i < RTK_COUNT_OF(members); i++) {
            if (starts_with(text + at, size - at, members[i])) {
                return true;
            }
        }
    }
    return false;
}

static bool is_bvh(const uint8_t *text, size_t size) {
    static const char keyword[] = "hierarchy";
    size_t same = 0;
    while (keyword[same] && same < size && (text[same] | ' ') == keyword[same]) { /* in either case */
        same++;
    }
    return !keyword[same];
}

static rtk_source_format format_of_content(const uint8_t *data, size_t size) {
    if (!size) {
        return RTK_SOURCE_OTHER;
    }
    size_t start = first_visible(data, size);
    if (starts_with(data, size, "glTF") || is_gltf_json(data + start, size - start)) {
        return RTK_SOURCE_GLTF;
    }
    if (is_bvh(data + start, size - start)) {
        return RTK_SOURCE_BVH;
    }
    if (rtk_fbx_probe(data, size)) {
        return RTK_SOURCE_FBX;
    }
    return rtk_collada_probe(data, size) ? RTK_SOURCE_COLLADA : RTK_SOURCE_OTHER;
}

bool rtk_probe_format(const uint8_t *data, size_t size) {
    return format_of_content(data, size) != RTK_SOURCE_OTHER;
}

static const char *common_mistake(const uint8_t *text, size_t size) {
    static const struct {
        const char *start, *message;
    } mistakes[] = {
        {"version https://git-lfs.github.com/spec/",
         "this is a Git LFS pointer, not the asset itself; fetch the asset with `git lfs pull`"},
        {"\x89RTK", "this is an .rtk file, which is what an import writes; import its source instead"},
        {"BLENDER", "this is a Blender scene, whose animation Assimp cannot read; export it as FBX or glTF"},
        {"//Maya ASCII", "this is a Maya scene; export it as FBX"},
    };
    for (size_t i = 0; i < RTK_COUNT_OF(mistakes); i++) {
        if (starts_with(text, size, mistakes[i].start)) {
            return mistakes[i].message;
        }
    }
    return NULL;
}

/* COLLADA, and some of Assimp's formats, may be UTF-16. These two may not. */
static bool is_utf16_bvh_or_gltf(const uint8_t *data, size_t size) {
    bool is_little_endian = starts_with(data, size, "\xFF\xFE");
    if (size < 2 + 2 * strlen("HIERARCHY") || !(is_little_endian || starts_with(data, size, "\xFE\xFF"))) {
        return false;
    }
    uint8_t narrow[sizeof "HIERARCHY" - 1];
    for (size_t i = 0; i < sizeof narrow; i++) {
        narrow[i] = data[2 + 2 * i + !is_little_endian];
    }
    return narrow[0] == '{' || is_bvh(narrow, sizeof narrow);
}

bool rtk_detect_format(rtk_context *context, const uint8_t *data, size_t size, rtk_source_format *format) {
    size_t start = first_visible(data, size);
    if (start == size) {
        return rtk_fail(context, RTK_ERROR_MALFORMED, "the file is empty%s; export or copy it again",
                        size ? " but for white space" : "");
    }
    const char *mistake = common_mistake(data + start, size - start);
    if (mistake) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED, "%s", mistake);
    }
    if (is_utf16_bvh_or_gltf(data, size)) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "the file is UTF-16, which BVH and glTF cannot be; save it as UTF-8");
    }
    *format = format_of_content(data, size);
    return true;
}
