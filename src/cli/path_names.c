#include "cli/path_names.h"

#include "options/values.h"

static bool has_extension_in(const char *path, const char *const *extensions) {
    while (*extensions && !rtk_words_equal(rtk_path_extension(path), *extensions)) {
        extensions++;
    }
    return *extensions != NULL;
}

bool rtk_path_is_source_name(const char *path) {
    return has_extension_in(path, (const char *[]){".fbx", ".dae", ".zae", ".gltf", ".glb", ".bvh", NULL});
}

const char *rtk_path_asset_kind(const char *path) {
    if (rtk_path_is_source_name(path)) {
        return "a source";
    }
    if (has_extension_in(path, (const char *[]){".blend", ".ma", ".mb", ".max", ".c4d", ".hip", NULL})) {
        return "a scene";
    }
    return rtk_words_equal(rtk_path_extension(path), ".rtk") ? "a .rtk" : NULL;
}
