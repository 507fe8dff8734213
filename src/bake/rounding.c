/* Error diffusion down the hierarchy. Each key is rounded to floats, and along a chain those roundings would
 * add up. So the rounded keys are composed as an engine composes them, and a node that has drifted is aimed
 * at its exact world rotation again, from where its rounded parent really is. */
#include "bake/rounding.h"

#include "bake/track_writer.h"

#include <string.h>

/* Radians. A moving track makes up for about one float's rounding. One that may stay still allows more, so
 * that it keeps the very floats of its rest pose. */
#define MOST_MOVING_DRIFT 5e-8
#define MOST_STILL_DRIFT 1.5e-7

static rtk_dvec3 vector_of(const double v[3]) {
    return (rtk_dvec3){v[0], v[1], v[2]};
}

static void raise_to_root(double *worst, double squared) {
    if (squared > *worst * *worst) {
        *worst = sqrt(squared);
    }
}

static double small_angle_squared(rtk_dquat a, rtk_dquat b) {
    rtk_dquat turn = rtk_dquat_mul(rtk_dquat_conjugate(a), b);
    return 4 * (turn.x * turn.x + turn.y * turn.y + turn.z * turn.z);
}

static rtk_dquat chained(rtk_dquat parent, const float local[4]) {
    return rtk_dquat_mul(parent, rtk_dquat_normalize(rtk_dquat_load(local)));
}

static void aim_at(rtk_dquat parent, rtk_dquat world, float local[4]) {
    rtk_dquat q = rtk_dquat_align(rtk_dquat_mul(rtk_dquat_conjugate(parent), world), rtk_dquat_load(local));
    rtk_transform rounded = rtk_transform_of(&(rtk_local_node){.rotation = {q.x, q.y, q.z, q.w}});
    memcpy(local, rounded.rotation, sizeof rounded.rotation);
}

void rtk_curb_rounding(rtk_motion *motion, uint32_t key, bool has_trs, rtk_exact_pose exact,
                       rtk_rounded_node *scratch, rtk_node_findings *findings) {
    const rtk_rounded_node origin = {RTK_DQUAT_IDENTITY, {0, 0, 0}, {1, 1, 1}};
    for (uint32_t node = 0; node < motion->node_count; node++) {
        const rtk_track *track = &motion->tracks[node];
        const rtk_world_node *source = &exact.world[node];
        const rtk_rounded_node *parent =
            motion->parents[node] < 0 ? &origin : &scratch[motion->parents[node]];
        rtk_rounded_node *own = &scratch[node];
        float *rotation = track->rotation.values + key * track->rotation.stride;
        own->rotation = chained(parent->rotation, rotation);
        double drift = small_angle_squared(own->rotation, source->rotation);
        double most = track->rotation.stride ? MOST_MOVING_DRIFT : MOST_STILL_DRIFT;
        if (drift > most * most && (key == 0 || track->rotation.stride)) {
            aim_at(parent->rotation, source->rotation, rotation);
            own->rotation = chained(parent->rotation, rotation);
            drift = small_angle_squared(own->rotation, source->rotation);
        }
        rtk_dvec3 translation = has_trs ? rtk_dvec3_load(rtk_channel_key(&track->translation, key))
                                        : vector_of(exact.local[node].translation);
        rtk_dvec3 scale = has_trs ? rtk_dvec3_load(rtk_channel_key(&track->scale, key))
                                  : vector_of(exact.local[node].scale);
        own->position = rtk_dvec3_add(
            parent->position, rtk_dquat_rotate(parent->rotation, rtk_dvec3_mul(parent->scale, translation)));
        own->scale = rtk_dvec3_mul(parent->scale, scale);
        rtk_raise_to_length(&findings[node].rounding_shift,
                            rtk_dvec3_sub(own->position, source->matrix.origin));
        raise_to_root(&findings[node].rounding_angle, drift);
    }
}
