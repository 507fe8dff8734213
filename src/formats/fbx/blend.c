/* How a layer combines with the layers below it. */
#include "formats/fbx/motion.h"

static double weight_at(const rtk_fbx_layer *layer, double time, rtk_fbx_key_cursor *cursor) {
    double percent =
        layer->weight_curve ? rtk_fbx_curve_value(layer->weight_curve, time, cursor) : layer->weight;
    return fmin(fmax(percent / 100, 0), 1);
}

/* A mirror keeps its sign at any weight but zero. */
static rtk_dvec3 weighted_scale(rtk_dvec3 scale, double weight) {
    if (weight <= 0) {
        return (rtk_dvec3){1, 1, 1};
    }
    return (rtk_dvec3){copysign(pow(fabs(scale.x), weight), scale.x),
                       copysign(pow(fabs(scale.y), weight), scale.y),
                       copysign(pow(fabs(scale.z), weight), scale.z)};
}

static rtk_dvec3 compose_rotations(rtk_dvec3 below, rtk_dvec3 own, double weight, bool is_additive,
                                   rtk_fbx_rotation_order order) {
    rtk_dquat from = rtk_fbx_from_euler(below, order);
    rtk_dquat turn = rtk_fbx_from_euler(own, order);
    return rtk_fbx_to_euler(rtk_dquat_slerp(from, is_additive ? rtk_dquat_mul(from, turn) : turn, weight),
                            order);
}

static double axis_value(const rtk_fbx_channel *channel, size_t axis, double time,
                         rtk_fbx_key_cursor *cursor) {
    return channel->curves[axis] ? rtk_fbx_curve_value(channel->curves[axis], time, cursor)
                                 : channel->constants[axis];
}

rtk_dvec3 rtk_fbx_apply_channel(const rtk_fbx_channel *channel, rtk_dvec3 below, rtk_fbx_rotation_order order,
                                double time, rtk_fbx_key_cursor *cursor) {
    const rtk_fbx_layer *layer = channel->layer;
    rtk_dvec3 own;
    own.x = axis_value(channel, 0, time, cursor);
    own.y = axis_value(channel, 1, time, cursor);
    own.z = axis_value(channel, 2, time, cursor);
    if (layer->blend == RTK_FBX_OVERRIDE) {
        return own;
    }
    bool is_additive = layer->blend == RTK_FBX_ADDITIVE;
    double weight = weight_at(layer, time, cursor);
    if (channel->term == RTK_FBX_ROTATION && layer->composes_rotations) {
        return compose_rotations(below, own, weight, is_additive, order);
    }
    double weight_below = is_additive ? 1 : 1 - weight;
    if (channel->term == RTK_FBX_SCALING && layer->multiplies_scales) {
        return rtk_dvec3_mul(weighted_scale(below, weight_below), weighted_scale(own, weight));
    }
    return rtk_dvec3_add(rtk_dvec3_scale(below, weight_below), rtk_dvec3_scale(own, weight));
}

void rtk_fbx_evaluate_floats(const rtk_scene *scene, size_t clip, double time, void *scratch,
                             double *values) {
    (void)scratch;
    const rtk_fbx_motion *motion = scene->motion;
    for (size_t i = 0; i < scene->floats.count; i++) {
        values[i] = motion->float_rests.items[i];
    }
    rtk_fbx_key_cursor cursor = {0};
    for (size_t i = 0; clip != RTK_REST_POSE && i < motion->clips[clip].floats.channels.count; i++) {
        const rtk_fbx_channel *channel = &motion->clips[clip].floats.channels.items[i];
        double *value = &values[channel->node];
        *value = rtk_fbx_apply_channel(channel, (rtk_dvec3){*value, 0, 0}, RTK_FBX_XYZ, time, &cursor).x;
    }
    for (size_t i = 0; i < scene->floats.count; i++) {
        values[i] /= scene->floats.items[i].is_blend_weight ? 100 : 1;
    }
}
