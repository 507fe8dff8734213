/* A required extension may change the meaning of any object that it is used in. An unknown one is let through
 * only where the file shows that it is used in nothing that is read, such as a material. */
#include "formats/gltf/document.h"

#include <string.h>

/* Those that are read, or that cannot bear on nodes, keys or vertices. A name may be a family's prefix. */
static bool is_known(const char *name) {
    static const char *const known[] = {"KHR_animation_pointer",
                                        "KHR_mesh_quantization",
                                        "EXT_meshopt_compression",
                                        "KHR_meshopt_compression",
                                        "KHR_draco_mesh_compression",
                                        "EXT_mesh_gpu_instancing",
                                        "KHR_node_visibility",
                                        "KHR_techniques_webgl",
                                        "KHR_technique_webgl",
                                        "MSFT_lod",
                                        "KHR_materials_",
                                        "KHR_texture_",
                                        "EXT_texture_",
                                        "MSFT_texture_",
                                        "KHR_lights_",
                                        "EXT_lights_",
                                        "KHR_xmp_"};
    for (size_t i = 0; i < RTK_COUNT_OF(known); i++) {
        size_t length = strlen(known[i]);
        if (strncmp(name, known[i], length + (known[i][length - 1] != '_')) == 0) {
            return true;
        }
    }
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): cJSON limits the depth of what it parses */
static bool is_used_in(const cJSON *json, const char *extension) {
    if (rtk_gltf_member(rtk_gltf_member(json, "extensions"), extension)) {
        return true;
    }
    for (const cJSON *child = json ? json->child : NULL; child; child = child->next) {
        if (child->child && is_used_in(child, extension)) {
            return true;
        }
    }
    return false;
}

static bool could_matter(const rtk_gltf *gltf, const char *extension) {
    static const char *const read[] = {"asset", "scenes", "nodes", "animations", "meshes", "skins"};
    size_t read_count = RTK_COUNT_OF(read) - (gltf->request->flags & RTK_REQUEST_SKINS ? 0 : 2);
    bool is_used_elsewhere = false;
    for (const cJSON *section = gltf->root->child; section; section = section->next) {
        if (is_used_in(section, extension)) {
            if (rtk_gltf_find_name(section->string, read, read_count) < read_count) {
                return true;
            }
            is_used_elsewhere = true;
        }
    }
    return !is_used_elsewhere; /* it then applies to the file as a whole */
}

static bool refuse(const rtk_gltf *gltf, const char *extension) {
    return rtk_fail(
        gltf->context, RTK_ERROR_UNSUPPORTED,
        "the file requires the extension %.100s, which is not supported and may change its nodes or "
        "keys; export without it",
        extension);
}

bool rtk_gltf_check_extensions(rtk_gltf *gltf) {
    for (const cJSON *item = rtk_gltf_first(gltf->root, "extensionsRequired"); item; item = item->next) {
        const char *name = cJSON_GetStringValue(item);
        if (!name || is_known(name)) {
            continue;
        }
        if (could_matter(gltf, name)) {
            return refuse(gltf, name);
        }
        if (!RTK_PUSH(gltf->context, &gltf->scratch, &gltf->unknown_extensions, name)) {
            return false;
        }
    }
    return true;
}

bool rtk_gltf_check_extensions_of(const rtk_gltf *gltf, const rtk_gltf_array *array, size_t index) {
    for (size_t i = 0; i < gltf->unknown_extensions.count; i++) {
        if (is_used_in(array->items[index].json, gltf->unknown_extensions.items[i])) {
            return refuse(gltf, gltf->unknown_extensions.items[i]);
        }
    }
    return true;
}
