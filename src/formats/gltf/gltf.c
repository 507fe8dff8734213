#include "formats/gltf/document.h"

bool rtk_gltf_describe(rtk_context *context, const rtk_request *request, rtk_gltf_file_reader *read_file,
                       void *user, rtk_description *description) {
    rtk_gltf gltf = {.context = context,
                     .request = request,
                     .read_file = read_file,
                     .user = user,
                     .description = description};
    description->coordinates = rtk_coordinates_usual(RTK_AXIS_Y, 1);
    bool ok = rtk_gltf_open(&gltf) && rtk_gltf_check_extensions(&gltf) && rtk_gltf_describe_nodes(&gltf) &&
              rtk_gltf_describe_weights(&gltf) && rtk_gltf_describe_clips(&gltf) &&
              (!(request->flags & RTK_REQUEST_SKINS) || rtk_gltf_describe_skins(&gltf));
    rtk_gltf_close(&gltf);
    return ok;
}

size_t rtk_gltf_count_roots(const uint8_t *data, size_t size) {
    rtk_context context;
    rtk_context_init(&context, NULL, NULL);
    rtk_gltf gltf = {.context = &context, .request = &(rtk_request){.data = data, .size = size}};
    int count =
        rtk_gltf_open(&gltf) ? cJSON_GetArraySize(rtk_gltf_member(rtk_gltf_shown_scene(&gltf), "nodes")) : 0;
    rtk_gltf_close(&gltf);
    return (size_t)count;
}
