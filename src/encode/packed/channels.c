#include "encode/packed/channels.h"

#include "encode/packed/balance.h"
#include "encode/packed/constant.h"
#include "platform/threads.h"

/* Three channels serve while every key's dot product with the centre is above this. A track that
 * ends on the negative of its first key therefore has four, and can close exactly. */
#define LEAST_DOT 0.1
#define MOST_UNEVENNESS (0.1 * RTK_RADIANS_PER_DEGREE)

enum {
    SHORT_CLIP_KEYS = 200,
    FINEST_ROTATION_STEP = RTK_POWER_OF_ONE - 27 * RTK_POWERS_AN_OCTAVE,
    VECTOR_BITS = 29
};

typedef struct charting {
    rtk_clip_plan *plan;
    rtk_placement *pose; /* of the source, at its first key */
} charting;

static rtk_dvec3 arm_to(const charting *job, uint32_t node, uint32_t dependant) {
    return rtk_dquat_rotate(rtk_dquat_conjugate(job->pose[node].rotation),
                            rtk_dvec3_sub(job->pose[dependant].position, job->pose[node].position));
}

/* How many times the bound a turn of one radian uses, about one of the node's own axes. */
static double lever_about(const charting *job, uint32_t node, rtk_dvec3 axis) {
    const rtk_node_plan *nodes = job->plan->nodes;
    const rtk_bound *bounds = job->plan->job->bounds;
    double lever = fmax(bounds[node].shell / nodes[node].precision, 1 / nodes[node].max_angle);
    for (uint32_t dependant = nodes[node].first_dependant; dependant != RTK_NO_NODE;
         dependant = nodes[dependant].next_dependant) {
        double radius = rtk_dvec3_length(rtk_dvec3_cross(axis, arm_to(job, node, dependant)));
        lever = nodes[dependant].compensates
                    ? fmax(lever, radius / nodes[dependant].origin_limit)
                    : fmax(fmax(lever, 1 / nodes[dependant].max_angle),
                           (radius + bounds[dependant].shell) / nodes[dependant].precision);
    }
    return lever;
}

/* Whether a blend of two keys' channels misses the blend of the keys by more than `limit`. */
static bool is_uneven(rtk_dquat from, rtk_dquat to, double limit) {
    if (rtk_chord_squared(from, to) < limit) { /* the miss is less than this anywhere on the chart */
        return false;
    }
    rtk_dquat start = rtk_on_chart(from);
    rtk_dquat end = rtk_on_chart(to);
    for (int quarters = 1; quarters < 4; quarters++) {
        double share = quarters / 4.0;
        rtk_dquat blend = rtk_dquat_add(rtk_dquat_scale(start, 1 - share), rtk_dquat_scale(end, share));
        blend.w = rtk_packed_fourth((float)blend.x, (float)blend.y, (float)blend.z);
        double miss = rtk_chord_squared(rtk_dquat_normalize(blend), rtk_dquat_nlerp(from, to, share));
        if (rtk_angle_above(miss) > limit) {
            return true;
        }
    }
    return false;
}

uint32_t rtk_count_uneven_blends(const rtk_clip_plan *plan, const rtk_track_plan *track, uint32_t first_key,
                                 uint32_t interval_count) {
    if (track->form != RTK_FORM_MOVING_ROTATION_3) {
        return 0;
    }
    const rtk_channel *source = rtk_source_of(plan->motion, track);
    rtk_dquat from_centre = rtk_dquat_conjugate(rtk_centre_of(track));
    double limit = fmin(MOST_UNEVENNESS, plan->nodes[track->node].max_angle);
    uint32_t count = 0;
    rtk_dquat from = rtk_dquat_mul(from_centre, rtk_dquat_load(rtk_channel_key(source, first_key)));
    for (size_t key = first_key; key < (size_t)first_key + interval_count; key++) {
        rtk_dquat to = rtk_dquat_mul(from_centre, rtk_dquat_load(rtk_channel_key(source, key + 1)));
        count += is_uneven(from, to, limit);
        from = to;
    }
    return count;
}

static void set_centre(rtk_track_plan *track, rtk_dquat centre, double size) {
    rtk_dquat whole = rtk_round_direction(centre, size);
    track->centre[0] = (int8_t)whole.x;
    track->centre[1] = (int8_t)whole.y;
    track->centre[2] = (int8_t)whole.z;
    track->centre[3] = (int8_t)whole.w;
}

/* Centres the track on its mean. False if three channels will not serve. */
static bool try_three_channels(const rtk_clip_plan *plan, rtk_track_plan *track) {
    const rtk_channel *source = rtk_source_of(plan->motion, track);
    uint32_t key_count = plan->motion->key_count;
    rtk_dquat sum = {0};
    for (uint32_t key = 0; key < key_count; key++) {
        sum = rtk_dquat_add(sum, rtk_dquat_load(rtk_channel_key(source, key)));
    }
    rtk_dquat mean = rtk_dquat_normalize(sum);
    for (uint32_t key = 0; key < key_count; key++) {
        if (!(rtk_dquat_dot(mean, rtk_dquat_load(rtk_channel_key(source, key))) >= LEAST_DOT)) {
            return false;
        }
    }
    /* A short clip cannot repay the bits of a fine centre. */
    set_centre(track, mean, key_count > SHORT_CLIP_KEYS ? INT8_MAX : 7);
    return rtk_count_uneven_blends(plan, track, 0, key_count - 1) <= key_count / 4;
}

static int clamp_to_int(double value, int low, int high) {
    return value > low ? value < high ? (int)value : high : low;
}

/* Anchors start on the finest grid whose multiples by powers of two include these steps. */
static void set_rotation_steps(rtk_track_plan *track, const double levers[4], double coarsest_step) {
    int codes[4];
    int finest = RTK_MAX_ROTATION_QUANTISER;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        float octaves = rtk_rough_log2((float)(coarsest_step / 2 / levers[c]));
        codes[c] = clamp_to_int(RTK_POWER_OF_ONE + (double)octaves * RTK_POWERS_AN_OCTAVE,
                                FINEST_ROTATION_STEP, RTK_MAX_ROTATION_QUANTISER);
        codes[c] -= track->has_half_turns ? codes[c] % RTK_POWERS_AN_OCTAVE : 0; /* keeps 0 and 1 exact */
        finest = codes[c] < finest ? codes[c] : finest;
    }
    int octaves = (finest - FINEST_ROTATION_STEP) / RTK_POWERS_AN_OCTAVE;
    track->octaves_above = (uint32_t)octaves;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        track->quantisers[c] = (uint8_t)(codes[c] - octaves * RTK_POWERS_AN_OCTAVE);
    }
}

static void chart_rotation(const charting *job, rtk_track_plan *track) {
    const rtk_affine own_axes = RTK_AFFINE_IDENTITY;
    double levers[4] = {0};
    double longest = 0;
    for (int c = 0; c < 3; c++) {
        levers[c] =
            track->has_half_turns ? 1 / track->tolerance : lever_about(job, track->node, own_axes.axes[c]);
        longest = fmax(longest, levers[c]);
    }
    track->channel_count = 3;
    if (track->has_half_turns || !try_three_channels(job->plan, track)) {
        track->form = RTK_FORM_MOVING_ROTATION_4;
        track->channel_count = 4;
        set_centre(track, RTK_DQUAT_IDENTITY, 1);
    }
    for (uint32_t c = 0; c < track->channel_count; c++) {
        levers[c] =
            fmax(levers[c], track->channel_count == 3 ? longest / job->plan->tuning.anisotropy : longest);
    }
    if (rtk_pays_for_widths(job->plan) && !track->has_half_turns) {
        rtk_balance_channels(job->plan->motion, track, levers);
    }
    set_rotation_steps(track, levers, job->plan->tuning.coarsest_step);
}

static void chart_vector(const rtk_motion *motion, rtk_track_plan *track) {
    double largest = rtk_survey_track(motion, track).largest;
    int finest =
        clamp_to_int(128 + rtk_rough_log2((float)largest) - VECTOR_BITS, 1, RTK_MAX_VECTOR_QUANTISER);
    int coarsest = clamp_to_int(128 + rtk_rough_log2((float)fmin(track->tolerance, largest)), finest,
                                RTK_MAX_VECTOR_QUANTISER);
    track->channel_count = 3;
    track->octaves_above = (uint32_t)(coarsest - finest);
    memset(track->quantisers, finest, sizeof track->quantisers);
}

static bool chart_node(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    (void)context;
    (void)worker;
    const charting *job = shared;
    for (rtk_property property = 0; property < RTK_PROPERTIES; property++) {
        rtk_track_plan *track = &job->plan->nodes[index].tracks[property];
        if (rtk_is_moving(track) && property == RTK_ROTATION) {
            chart_rotation(job, track);
        } else if (rtk_is_moving(track)) {
            chart_vector(job->plan->motion, track);
        }
    }
    return true;
}

bool rtk_choose_charts(rtk_context *context, rtk_clip_plan *plan) {
    const rtk_motion *motion = plan->motion;
    charting job = {plan, rtk_arena_allocate(context, &plan->arena, motion->node_count, sizeof *job.pose)};
    if (!job.pose) {
        return false;
    }
    const rtk_placement world = RTK_PLACEMENT_IDENTITY;
    for (uint32_t node = 0; node < motion->node_count; node++) {
        const rtk_track *track = &motion->tracks[node];
        int32_t parent = motion->parents[node];
        job.pose[node] = rtk_placement_child(parent < 0 ? &world : &job.pose[parent], track->rotation.values,
                                             track->translation.values, track->scale.values);
    }
    return rtk_parallel_for(context, motion->node_count, chart_node, &job);
}
