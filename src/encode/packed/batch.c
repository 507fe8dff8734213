#include "encode/packed/batch.h"

#include "encode/packed/channels.h"
#include "encode/packed/compensation.h"
#include "encode/packed/own_limits.h"
#include "encode/packed/survey.h"

bool rtk_key_batch_prepare(rtk_context *context, const rtk_clip_plan *plan, rtk_key_batch *batch) {
    if (!batch->plan) {
        size_t constraint_count = RTK_MOST_OWN_LIMITS + 3 * (plan->most_dependants + (size_t)1);
        batch->plan = plan;
        batch->nodes = rtk_allocate_unzeroed(context, plan->motion->node_count, sizeof *batch->nodes);
        batch->goal.constraints = rtk_allocate_unzeroed(context, constraint_count, sizeof(rtk_constraint));
    }
    return batch->nodes && batch->goal.constraints;
}

void rtk_key_batch_release(const rtk_context *context, rtk_key_batch *batch) {
    rtk_release(context, batch->nodes);
    rtk_release(context, batch->goal.constraints);
}

static rtk_lane_values *local_values(const rtk_key_batch *batch, const rtk_track_plan *track) {
    rtk_lane_transforms *local = &batch->nodes[track->node].local;
    return track->property == RTK_ROTATION ? &local->rotation
           : track->property == RTK_SCALE  ? &local->scale
                                           : &local->translation;
}

rtk_lane_mask rtk_find_held_lanes(const rtk_key_batch *batch, const rtk_track_plan *track,
                                  rtk_lane_mask lanes) {
    const rtk_motion *motion = batch->plan->motion;
    const rtk_channel *source = rtk_source_of(motion, track);
    for (rtk_lane_mask left = rtk_is_moving(track) ? lanes : 0; left; left &= left - 1) {
        uint32_t l = rtk_lowest_bit(left);
        uint32_t key = batch->keys[l];
        const float *own = rtk_channel_key(source, key);
        bool is_held =
            (key > 0 && rtk_keys_match(track->property, rtk_channel_key(source, key - 1), own, 1)) ||
            (key + 1 < motion->key_count &&
             rtk_keys_match(track->property, own, rtk_channel_key(source, key + 1), 1));
        lanes &= ~((uint32_t)!is_held << l);
    }
    return lanes;
}

/* Places the source, and starts the decoded tracks as their constants, or else as the source. */
static void load_node(rtk_key_batch *batch, uint32_t node) {
    const rtk_clip_plan *plan = batch->plan;
    rtk_key_batch_node *own = &batch->nodes[node];
    int32_t parent = plan->motion->parents[node];
    rtk_load_track_lanes(&plan->motion->tracks[node], batch->keys, &own->local);
    rtk_place_lanes(parent < 0 ? rtk_world_lanes() : &batch->nodes[parent].source, &own->local, &own->source);
    own->held = rtk_find_held_lanes(batch, &plan->nodes[node].tracks[RTK_ROTATION],
                                    parent < 0 ? batch->goal.lanes : batch->nodes[parent].held);
    for (rtk_property property = 0; property < (plan->job->has_trs ? RTK_PROPERTIES : 1); property++) {
        rtk_track_plan *track = &plan->nodes[node].tracks[property];
        if (!rtk_is_moving(track)) {
            rtk_load_lanes(&(rtk_channel){track->constant, 0}, rtk_component_count(property), batch->keys,
                           local_values(batch, track));
        }
    }
}

static void start_batch(rtk_key_batch *batch) {
    for (uint32_t l = batch->key_count; l < RTK_LANES; l++) {
        batch->keys[l] = batch->key_count ? batch->keys[0] : 0;
    }
    batch->goal.lanes = (1U << batch->key_count) - 1;
    for (uint32_t node = 0; node < batch->plan->motion->node_count; node++) {
        if (batch->plan->nodes[node].is_placed) {
            load_node(batch, node);
        }
    }
}

static void set_goal(rtk_key_batch *batch, rtk_track_plan *track) {
    batch->track = track;
    batch->goal.channel_count = track->channel_count;
    batch->goal.constraint_count = 0;
    if (!track->compensates) {
        rtk_set_own_limits(batch, batch->goal.lanes);
        rtk_goal_take_aim(&batch->goal, 0, batch->goal.lanes);
    } else if (track->property == RTK_ROTATION) {
        rtk_set_compensating_rotation_goal(batch);
    } else {
        rtk_set_compensating_translation_goal(batch);
    }
}

static void decode_rotation(const rtk_track_plan *track, const rtk_lane_values *values, bool has_three,
                            rtk_lane_values *restrict rotations) {
    const float(*in)[RTK_LANES] = values->channels;
    const float centre[4] = {track->centre[0], track->centre[1], track->centre[2], track->centre[3]};
    RTK_EACH_LANE(l) {
        float fourth = has_three ? rtk_packed_fourth(in[0][l], in[1][l], in[2][l]) : in[3][l];
        float product[4];
        float unit[4];
        rtk_packed_multiply(centre, (float[4]){in[0][l], in[1][l], in[2][l], fourth}, product);
        rtk_packed_normalize(product, unit);
        rtk_set_lane(rotations, l, rtk_dquat_load(unit));
    }
}

RTK_VECTORISED static void decode(const rtk_track_plan *track, const rtk_lane_values *values,
                                  rtk_lane_values *restrict local) {
    if (track->property != RTK_ROTATION) {
        *local = *values;
    } else if (track->channel_count == 3) {
        decode_rotation(track, values, true, local);
    } else {
        decode_rotation(track, values, false, local);
    }
}

rtk_lane_mask rtk_key_batch_adopt(rtk_key_batch *batch, const rtk_lane_values *values) {
    const rtk_track_plan *track = batch->track;
    batch->adopted = *values;
    decode(track, values, local_values(batch, track));
    return track->compensates && track->property == RTK_ROTATION ? rtk_place_compensated(batch) : 0;
}

typedef struct fitting {
    rtk_key_batch *batches;
    size_t count;
    rtk_track_fitter *fit;
    void *user;
} fitting;

static bool fit_track(const fitting *job, rtk_track_plan *track) {
    for (size_t i = 0; i < job->count; i++) {
        set_goal(&job->batches[i], track);
    }
    return job->fit(job->batches, job->user);
}

static bool fit_compensating_tracks(const fitting *job, uint32_t node) {
    rtk_node_plan *own = &job->batches->plan->nodes[node];
    if (own->tracks[RTK_TRANSLATION].compensates && !fit_track(job, &own->tracks[RTK_TRANSLATION])) {
        return false;
    }
    if (rtk_rotation_compensates(own)) {
        return fit_track(job, &own->tracks[RTK_ROTATION]);
    }
    for (size_t i = 0; own->is_placed && own->compensator == RTK_NO_NODE && i < job->count; i++) {
        rtk_place(&job->batches[i], node);
    }
    return true;
}

bool rtk_key_batches_fit(rtk_key_batch *batches, size_t count, rtk_track_fitter *fit, void *user) {
    const fitting job = {batches, count, fit, user};
    uint32_t node_count = batches->plan->motion->node_count;
    for (size_t i = 0; i < count; i++) {
        start_batch(&batches[i]);
    }
    bool done = true;
    for (size_t i = 0; done && i < (size_t)node_count * RTK_PROPERTIES; i++) {
        rtk_track_plan *track = &batches->plan->nodes[i / RTK_PROPERTIES].tracks[i % RTK_PROPERTIES];
        done = !rtk_is_moving(track) || track->compensates || fit_track(&job, track);
    }
    for (uint32_t node = 0; done && node < node_count; node++) {
        done = fit_compensating_tracks(&job, node);
    }
    return done;
}
