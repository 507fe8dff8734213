/* q and -q are one rotation, but blending across a change of sign goes the long way round. Each key takes the
 * sign nearest to the key before it. The first takes the rest pose's, so that clips of one skeleton blend. */
#include "bake/signs.h"

#include "math/linear.h"

/* Radians. Printed digits alone shake a still track by less, and at half a turn flip it on any key. */
#define LEAST_MOTION 1e-3

static bool moves(const rtk_channel *rotations, size_t key_count) {
    rtk_dquat first = rtk_dquat_load(rotations->values);
    for (size_t key = 1; key < key_count; key++) {
        if (rtk_dquat_angle(first, rtk_dquat_load(rtk_channel_key(rotations, key))) > LEAST_MOTION) {
            return true;
        }
    }
    return false;
}

static bool oppose(const float a[4], const float b[4]) {
    return rtk_dquat_dot(rtk_dquat_load(a), rtk_dquat_load(b)) < 0;
}

static void negate(float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = 0 - values[i]; /* never a negative zero */
    }
}

uint32_t rtk_mend_signs(const rtk_timeline *timeline, const float rest[4], rtk_channel *rotations) {
    float(*keys)[4] = (float(*)[4])rotations->values;
    bool was_negated = oppose(keys[0], rest);
    if (was_negated) {
        negate(keys[0], 4);
    }
    uint32_t flips = 0;
    size_t last_frame = 0;
    size_t last_step = 0;
    for (size_t key = 1; rotations->stride && key < timeline->keys.count; key++) {
        bool is_negated = oppose(keys[key], keys[key - 1]);
        if (is_negated) {
            negate(keys[key], 4);
        }
        flips += is_negated != was_negated;
        was_negated = is_negated;
        last_step = timeline->keys.items[key].is_after_step ? key : last_step;
        if (!timeline->keys.items[key].is_frame) {
            continue;
        }
        /* A turn and a jump may add up to over half a turn. Nothing blends across the jump, so flip there. */
        if (last_step > last_frame && oppose(keys[key], keys[last_frame])) {
            negate(rotations->values + 4 * last_step, 4 * (key - last_step + 1));
            was_negated = !was_negated;
        }
        last_frame = key;
    }
    return flips && moves(rotations, timeline->keys.count) ? flips : 0;
}
