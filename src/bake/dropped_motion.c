/* Composes each key twice with the same rotations: with its own translations and scales, and with the rest
 * pose's. Only the gap between the two poses is carried down the hierarchy. */
#include "bake/dropped_motion.h"

#include "math/linear.h"

typedef struct composed {
    rtk_dquat rotation;
    rtk_dvec3 scale, rest_scale, gap;
} composed;

static bool is_at_rest(const rtk_channel *channel, const float rest[3]) {
    const float *value = channel->values;
    return !channel->stride && value[0] == rest[0] && value[1] == rest[1] && value[2] == rest[2];
}

static bool drops_nothing(const rtk_motion *motion) {
    for (uint32_t node = 0; node < motion->node_count; node++) {
        if (!is_at_rest(&motion->tracks[node].translation, motion->rest[node].translation) ||
            !is_at_rest(&motion->tracks[node].scale, motion->rest[node].scale)) {
            return false;
        }
    }
    return true;
}

static void compare_key(const rtk_motion *motion, uint32_t key, composed *pose, rtk_node_findings *findings) {
    const composed origin = {RTK_DQUAT_IDENTITY, {1, 1, 1}, {1, 1, 1}, {0, 0, 0}};
    for (uint32_t node = 0; node < motion->node_count; node++) {
        const rtk_track *track = &motion->tracks[node];
        const composed *parent = motion->parents[node] < 0 ? &origin : &pose[motion->parents[node]];
        rtk_dvec3 rest = rtk_dvec3_load(motion->rest[node].translation);
        rtk_dvec3 translation = rtk_dvec3_load(rtk_channel_key(&track->translation, key));
        rtk_dvec3 apart =
            rtk_dvec3_sub(rtk_dvec3_mul(parent->scale, translation), rtk_dvec3_mul(parent->rest_scale, rest));
        pose[node] = (composed){
            rtk_dquat_mul(parent->rotation, rtk_dquat_load(rtk_channel_key(&track->rotation, key))),
            rtk_dvec3_mul(parent->scale, rtk_dvec3_load(rtk_channel_key(&track->scale, key))),
            rtk_dvec3_mul(parent->rest_scale, rtk_dvec3_load(motion->rest[node].scale)),
            rtk_dvec3_add(parent->gap, rtk_dquat_rotate(parent->rotation, apart))};
        rtk_raise_to_length(&findings[node].dropped_distance, pose[node].gap);
        rtk_raise_to_length(&findings[node].dropped_translation,
                            rtk_dvec3_mul(parent->scale, rtk_dvec3_sub(translation, rest)));
    }
}

bool rtk_find_dropped_motion(rtk_context *context, const rtk_motion *motion, rtk_node_findings *findings) {
    for (uint32_t node = 0; node < motion->node_count; node++) {
        findings[node].dropped_distance = findings[node].dropped_translation = 0;
    }
    if (drops_nothing(motion)) {
        return true;
    }
    composed *pose = rtk_allocate(context, motion->node_count, sizeof *pose);
    if (!pose) {
        return false;
    }
    for (uint32_t key = 0; key < motion->key_count; key++) {
        compare_key(motion, key, pose, findings);
    }
    rtk_release(context, pose);
    return true;
}
