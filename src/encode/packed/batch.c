#include "encode/packed/batch.h"

#include "encode/packed/channels.h"
#include "encode/packed/compensation.h"
#include "encode/packed/half_turns.h"

bool rtk_key_batch_prepare(rtk_context *context, const rtk_clip_plan *plan, rtk_key_batch *batch) {
    if (!batch->plan) {
        batch->plan = plan;
        batch->nodes = rtk_allocate(context, plan->motion->node_count, sizeof *batch->nodes);
        batch->goal.points =
            rtk_allocate(context, plan->most_dependants + (size_t)1, 3 * sizeof *batch->goal.points);
    }
    return batch->nodes && batch->goal.points;
}

void rtk_key_batch_release(const rtk_context *context, rtk_key_batch *batch) {
    rtk_release(context, batch->nodes);
    rtk_release(context, batch->goal.points);
}

static float *local_value(rtk_transform *local, rtk_property property) {
    return property == RTK_ROTATION ? local->rotation
           : property == RTK_SCALE  ? local->scale
                                    : local->translation;
}

/* Places the source, and starts the decoded tracks as their constants, or else as the source. */
static void load_node(rtk_key_batch *batch, uint32_t node) {
    const rtk_motion *motion = batch->plan->motion;
    const rtk_track *track = &motion->tracks[node];
    const rtk_track_plan *plans = batch->plan->nodes[node].tracks;
    rtk_key_batch_node *own = &batch->nodes[node];
    int32_t parent = motion->parents[node];
    const rtk_placement world = RTK_PLACEMENT_IDENTITY;
    bool has_trs = batch->plan->job->has_trs;
    for (uint32_t l = 0; l < batch->key_count; l++) {
        const float *translation = rtk_channel_key(&track->translation, batch->keys[l]);
        const float *scale = rtk_channel_key(&track->scale, batch->keys[l]);
        own->source[l] =
            rtk_placement_child(parent < 0 ? &world : &batch->nodes[parent].source[l],
                                rtk_channel_key(&track->rotation, batch->keys[l]), translation, scale);
        memcpy(own->local[l].rotation, plans[RTK_ROTATION].constant, sizeof(float[4]));
        memcpy(own->local[l].translation, has_trs ? plans[RTK_TRANSLATION].constant : translation,
               sizeof(float[3]));
        memcpy(own->local[l].scale, has_trs ? plans[RTK_SCALE].constant : scale, sizeof(float[3]));
    }
}

static void start_goal(rtk_key_batch *batch, const rtk_track_plan *track) {
    batch->track = track;
    batch->goal.is_rotation = track->property == RTK_ROTATION;
    batch->goal.channel_count = track->channel_count;
    batch->goal.lanes = (1U << batch->key_count) - 1;
    batch->goal.point_count = 0;
}

/* For a track that does not compensate: stay near the source's own values. */
static void set_plain_goal(rtk_key_batch *batch, const rtk_track_plan *track) {
    const rtk_motion *motion = batch->plan->motion;
    const rtk_channel *source = rtk_source_of(motion, track);
    start_goal(batch, track);
    for (uint32_t l = 0; l < batch->key_count; l++) {
        const float *key = rtk_channel_key(source, batch->keys[l]);
        rtk_dquat exact = {key[0], key[1], key[2], track->property == RTK_ROTATION ? key[3] : 1};
        double limit = track->tolerance;
        if (track->has_half_turns) {
            exact = rtk_guarded_key(motion, source, batch->keys[l], track->tolerance, &limit);
        } else if (track->property == RTK_SCALE) {
            double size = fmax(fabs(exact.x), fmax(fabs(exact.y), fabs(exact.z)));
            limit = fmin(limit, size * batch->plan->nodes[track->node].scale_share);
        }
        rtk_goal_set_lane(&batch->goal, l, exact, limit);
    }
    batch->goal.aim = batch->goal.exact;
}

rtk_lane_mask rtk_key_batch_adopt(rtk_key_batch *batch, const rtk_lane_values *values, rtk_lane_mask lanes) {
    const rtk_track_plan *track = batch->track;
    rtk_lane_mask broken = 0;
    for (uint32_t l = 0; l < batch->key_count; l++) {
        if (!(lanes >> l & 1)) {
            continue;
        }
        const float(*from)[RTK_LANES] = values->channels;
        const float channels[4] = {from[0][l], from[1][l], from[2][l], from[3][l]};
        float *local = local_value(&batch->nodes[track->node].local[l], track->property);
        if (track->property != RTK_ROTATION) {
            memcpy(local, channels, sizeof(float[3]));
            continue;
        }
        rtk_decode_rotation(track, channels, local);
        if (batch->plan->nodes[track->node].compensates && !rtk_place_compensated(batch, track->node, l)) {
            broken |= 1U << l;
        }
    }
    return broken;
}

void rtk_key_batch_fit(rtk_key_batch *batch, rtk_track_fitter *fit, void *user) {
    const rtk_node_plan *plans = batch->plan->nodes;
    uint32_t node_count = batch->plan->motion->node_count;
    for (uint32_t node = 0; node < node_count; node++) {
        load_node(batch, node);
        for (rtk_property property = 0; property < RTK_PROPERTIES; property++) {
            if (rtk_is_moving(&plans[node].tracks[property]) &&
                !(property == RTK_ROTATION && plans[node].compensates)) {
                set_plain_goal(batch, &plans[node].tracks[property]);
                fit(batch, user);
            }
        }
    }
    for (uint32_t node = 0; node < node_count; node++) {
        if (plans[node].compensates) {
            start_goal(batch, &plans[node].tracks[RTK_ROTATION]);
            rtk_set_compensating_goal(batch);
            fit(batch, user);
        } else if (plans[node].compensator == RTK_NO_NODE) {
            for (uint32_t l = 0; l < batch->key_count; l++) {
                rtk_place(batch, node, l);
            }
        }
    }
}
