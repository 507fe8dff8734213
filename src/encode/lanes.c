#include "encode/lanes.h"

#define FOUR(value) value, value, value, value
#define SIXTEEN(value) FOUR(value), FOUR(value), FOUR(value), FOUR(value)

const rtk_lane_placements *rtk_world_lanes(void) {
    static const rtk_lane_placements world = {.rotation[3] = {SIXTEEN(1)},
                                              .scale = {{SIXTEEN(1)}, {SIXTEEN(1)}, {SIXTEEN(1)}}};
    return &world;
}

void rtk_load_lanes(const rtk_channel *channel, uint32_t width, const uint32_t keys[RTK_LANES],
                    rtk_lane_values *values) {
    for (uint32_t c = 0; c < width && !channel->stride; c++) {
        float constant = channel->values[c];
        RTK_EACH_LANE(l) {
            values->channels[c][l] = constant;
        }
    }
    for (int l = 0; l < RTK_LANES && channel->stride; l++) {
        const float *key = rtk_channel_key(channel, keys[l]);
        values->channels[0][l] = key[0];
        values->channels[1][l] = key[1];
        values->channels[2][l] = key[2];
        values->channels[3][l] = key[width - 1];
    }
}

void rtk_load_track_lanes(const rtk_track *track, const uint32_t keys[RTK_LANES],
                          rtk_lane_transforms *local) {
    rtk_load_lanes(&track->rotation, 4, keys, &local->rotation);
    rtk_load_lanes(&track->translation, 3, keys, &local->translation);
    rtk_load_lanes(&track->scale, 3, keys, &local->scale);
}

RTK_VECTORISED static void place(const rtk_lane_placements *parent, const rtk_lane_transforms *local,
                                 rtk_lane_placements *restrict placed) {
    RTK_EACH_LANE(l) {
        rtk_placement above = rtk_lane_placement(parent, l);
        rtk_dquat rotation =
            rtk_dquat_mul(above.rotation, rtk_dquat_normalize(rtk_lane_quaternion(&local->rotation, l)));
        rtk_dvec3 position = rtk_placement_point(&above, rtk_lane_vector(&local->translation, l));
        rtk_dvec3 scale = rtk_dvec3_mul(above.scale, rtk_lane_vector(&local->scale, l));
        placed->rotation[0][l] = rotation.x;
        placed->rotation[1][l] = rotation.y;
        placed->rotation[2][l] = rotation.z;
        placed->rotation[3][l] = rotation.w;
        placed->position[0][l] = position.x;
        placed->position[1][l] = position.y;
        placed->position[2][l] = position.z;
        placed->scale[0][l] = scale.x;
        placed->scale[1][l] = scale.y;
        placed->scale[2][l] = scale.z;
    }
}

void rtk_place_lanes(const rtk_lane_placements *parent, const rtk_lane_transforms *local,
                     rtk_lane_placements *placed) {
    place(parent, local, placed);
}

static double squared_move(rtk_dvec3 shift, rtk_dvec3 from, rtk_dvec3 to) {
    rtk_dvec3 moved = rtk_dvec3_add(shift, rtk_dvec3_sub(to, from));
    return rtk_dvec3_dot(moved, moved);
}

RTK_VECTORISED static void compare(const rtk_lane_placements *a, const rtk_lane_placements *b, double shell,
                                   rtk_lane_errors *restrict errors) {
    const rtk_dvec3 size = {shell, shell, shell};
    RTK_EACH_LANE(l) {
        rtk_placement first = rtk_lane_placement(a, l);
        rtk_placement second = rtk_lane_placement(b, l);
        rtk_affine from = rtk_affine_from_trs(first.position, first.rotation, size);
        rtk_affine to = rtk_affine_from_trs(second.position, second.rotation, size);
        rtk_dvec3 shift = rtk_dvec3_sub(to.origin, from.origin);
        double x = squared_move(shift, from.axes[0], to.axes[0]);
        double y = squared_move(shift, from.axes[1], to.axes[1]);
        double z = squared_move(shift, from.axes[2], to.axes[2]);
        double worst = x > y ? x : y;
        worst = worst > z ? worst : z;
        errors->distance[l] = isnan(x + y + z) ? INFINITY : worst;
        errors->chord[l] = rtk_chord_squared(first.rotation, second.rotation);
    }
}

void rtk_compare_lanes(const rtk_lane_placements *a, const rtk_lane_placements *b, double shell,
                       rtk_lane_errors *errors) {
    compare(a, b, shell, errors);
}
