#include "formats/format.h"

#include <string.h>

rtk_source_format rtk_format_of_name(const char *name) {
    static const struct {
        char extension[8];
        rtk_source_format format;
    } rows[] = {{".fbx", RTK_SOURCE_FBX},   {".dae", RTK_SOURCE_COLLADA}, {".zae", RTK_SOURCE_COLLADA},
                {".gltf", RTK_SOURCE_GLTF}, {".glb", RTK_SOURCE_GLTF},    {".vrm", RTK_SOURCE_GLTF},
                {".bvh", RTK_SOURCE_BVH}};
    const char *dot = name ? strrchr(name, '.') : NULL;
    char lower[sizeof rows[0].extension] = "";
    for (size_t i = 0; dot && dot[i] && i + 1 < sizeof lower; i++) {
        lower[i] = (char)(dot[i] >= 'A' && dot[i] <= 'Z' ? dot[i] - 'A' + 'a' : dot[i]);
    }
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        if (strcmp(lower, rows[i].extension) == 0) {
            return rows[i].format;
        }
    }
    return RTK_SOURCE_OTHER;
}

const char *rtk_format_title(rtk_source_format format) {
    static const char *const titles[] = {[RTK_SOURCE_OTHER] = "another format",
                                         [RTK_SOURCE_FBX] = "FBX",
                                         [RTK_SOURCE_COLLADA] = "COLLADA",
                                         [RTK_SOURCE_GLTF] = "glTF",
                                         [RTK_SOURCE_BVH] = "BVH"};
    return titles[format];
}

size_t rtk_byte_order_mark_size(const uint8_t *data, size_t size) {
    return size >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}
