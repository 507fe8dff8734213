#include "formats/fbx/drivers.h"

#include "formats/fbx/motion.h"

static double key_value(const void *curve, size_t key) {
    return ((const rtk_fbx_curve *)curve)->values[key];
}

static double value_at(const void *curve, double time) {
    return rtk_fbx_curve_value(curve, time, &(rtk_fbx_key_cursor){0});
}

static rtk_driver_kind kind_of(uint32_t term) {
    if (term == RTK_FBX_ROTATION || term == RTK_FBX_PRE_ROTATION || term == RTK_FBX_POST_ROTATION) {
        return RTK_DRIVER_ROTATION;
    }
    return term == RTK_FBX_SCALING ? RTK_DRIVER_SCALE : RTK_DRIVER_TRANSLATION;
}

static bool push(rtk_context *context, rtk_driver_list *drivers, const rtk_fbx_curve *curve,
                 rtk_driver driver) {
    if (!curve || !curve->keys.moves) {
        return true;
    }
    driver.times = curve->keys.times;
    driver.key_count = curve->keys.count;
    driver.is_extrapolated = curve->before.mode != RTK_FBX_HOLD || curve->after.mode != RTK_FBX_HOLD;
    driver.curve = curve;
    return RTK_PUSH(context, NULL, drivers, driver);
}

bool rtk_fbx_list_drivers(rtk_context *context, const rtk_scene *scene, size_t clip,
                          rtk_driver_list *drivers) {
    const rtk_fbx_track_set *played = &((const rtk_fbx_motion *)scene->motion)->clips[clip].transforms;
    bool ok = true;
    for (size_t i = 0; ok && i < played->channels.count; i++) {
        const rtk_fbx_channel *channel = &played->channels.items[i];
        rtk_driver axes = {.node = channel->node, .kind = kind_of(channel->term)};
        rtk_driver weight = axes;
        if (axes.kind != RTK_DRIVER_TRANSLATION) {
            axes.key_value = key_value;
            axes.value_at = value_at;
            weight.kind = RTK_DRIVER_SCALE;
        }
        ok = push(context, drivers, channel->layer->weight_curve, weight);
        for (size_t axis = 0; ok && axis < 3; axis++) {
            ok = push(context, drivers, channel->curves[axis], axes);
        }
    }
    return ok;
}
