#include "formats/bvh/read.h"

#include "formats/bvh/reader.h"
#include "formats/format.h"
#include "formats/keyed/scene.h"

#define METRES_PER_UNIT 0.01 /* BVH states none, and centimetres are the most usual */

bool rtk_bvh_read(rtk_context *context, const uint8_t *data, size_t size, rtk_scene *scene) {
    const char *text = size ? (const char *)data : "";
    rtk_bvh_reader in = {.context = context,
                         .scene = scene,
                         .start = text,
                         .at = text + rtk_byte_order_mark_size(data, size),
                         .end = text + size,
                         .description = {.arena = &scene->arena,
                                         .coordinates = rtk_coordinates_usual(RTK_AXIS_Y, METRES_PER_UNIT)}};
    bool ok = rtk_bvh_read_hierarchy(&in) && rtk_bvh_read_motion(&in) &&
              rtk_keyed_scene_build(context, &in.description, scene);
    rtk_release(context, in.channels.items);
    return ok;
}
