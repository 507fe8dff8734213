#include "functions.h"

#include "formats/detect.h"

static bool probe(const void *data, size_t size) {
    return data && rtk_probe_format(data, size);
}

const rtk_plugin *rtk_plugin_get(uint32_t abi) {
    static const char *const extensions[] = {"fbx", "dae", "zae", "gltf", "glb", "bvh", NULL};
    static const rtk_plugin table = {.struct_size = sizeof table,
                                     .abi = RTK_PLUGIN_ABI,
                                     .name = "rotrack",
                                     .version = RTK_VERSION_STRING,
                                     .extensions = extensions,
                                     .probe = probe,
                                     .describe_option = rtk_plugin_describe_option,
                                     .import_source = rtk_plugin_import_source,
                                     .release_output = rtk_plugin_release_output};
    return abi == RTK_PLUGIN_ABI ? &table : NULL;
}
