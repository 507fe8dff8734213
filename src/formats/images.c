#include "formats/images.h"

#include "platform/file.h"

#include <string.h>

const char *rtk_image_media_type(const uint8_t *data, size_t size, bool with_extensions) {
    static const struct {
        const char *type, *mark;
        size_t offset;
        bool needs_extension;
    } kinds[] = {{"image/png", "\x89PNG\r\n\x1A\n", 0, false}, {"image/jpeg", "\xFF\xD8\xFF", 0, false},
                 {"image/webp", "WEBPVP8", 8, true},           {"image/ktx2", "\xABKTX 20\xBB", 0, true},
                 {"image/avif", "ftypavif", 4, true},          {"image/vnd-ms.dds", "DDS |", 0, true}};
    for (size_t i = 0; i < RTK_COUNT_OF(kinds); i++) {
        size_t length = strlen(kinds[i].mark);
        if ((with_extensions || !kinds[i].needs_extension) && size >= kinds[i].offset + length &&
            memcmp(data + kinds[i].offset, kinds[i].mark, length) == 0) {
            return kinds[i].type;
        }
    }
    return NULL;
}

bool rtk_is_image_name(const char *name) {
    static const char *const extensions[] = {"png",  "jpg", "jpeg", "tga",  "bmp",  "psd", "gif", "tif",
                                             "tiff", "dds", "webp", "ktx2", "avif", "exr", "hdr"};
    const char *dot = strrchr(name, '.');
    char lower[8] = "";
    for (size_t i = 0; dot && i + 1 < sizeof lower && dot[i + 1]; i++) {
        lower[i] = (char)(dot[i + 1] >= 'A' && dot[i + 1] <= 'Z' ? dot[i + 1] - 'A' + 'a' : dot[i + 1]);
    }
    for (size_t i = 0; i < RTK_COUNT_OF(extensions); i++) {
        if (strcmp(lower, extensions[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool rtk_is_image_file(const char *path) {
    bool names_a_machine = strspn(path, "/\\") >= 2;
    rtk_path resolved;
    return !names_a_machine && rtk_is_image_name(path) && rtk_file_resolve(path, &resolved) &&
           rtk_is_image_name(resolved.text);
}
