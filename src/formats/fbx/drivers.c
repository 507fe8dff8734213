#include "formats/fbx/drivers.h"

#include "formats/fbx/motion.h"

static double degrees_at(const void *curve, size_t key) {
    return ((const rtk_fbx_curve *)curve)->values[key];
}

static bool push(rtk_context *context, rtk_driver_list *drivers, uint32_t node, const rtk_fbx_curve *curve,
                 bool is_angle) {
    return !curve || !curve->keys.moves ||
           RTK_PUSH(context, NULL, drivers,
                    (rtk_driver){.node = node,
                                 .times = curve->keys.times,
                                 .key_count = curve->keys.count,
                                 .is_rotation = is_angle,
                                 .is_extrapolated =
                                     curve->before.mode != RTK_FBX_HOLD || curve->after.mode != RTK_FBX_HOLD,
                                 .curve = curve,
                                 .degrees = is_angle ? degrees_at : NULL});
}

bool rtk_fbx_list_drivers(rtk_context *context, const rtk_scene *scene, size_t clip,
                          rtk_driver_list *drivers) {
    const rtk_fbx_track_set *played = &((const rtk_fbx_motion *)scene->motion)->clips[clip].transforms;
    bool ok = true;
    for (size_t i = 0; ok && i < played->channels.count; i++) {
        const rtk_fbx_channel *channel = &played->channels.items[i];
        bool is_angle = channel->term == RTK_FBX_ROTATION || channel->term == RTK_FBX_PRE_ROTATION ||
                        channel->term == RTK_FBX_POST_ROTATION;
        if (!is_angle && channel->term != RTK_FBX_SCALING) {
            continue;
        }
        ok = push(context, drivers, channel->node, channel->layer->weight_curve, false);
        for (size_t axis = 0; ok && axis < 3; axis++) {
            ok = push(context, drivers, channel->node, channel->curves[axis], is_angle);
        }
    }
    return ok;
}
