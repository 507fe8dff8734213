/* A rotation is stored as centre * channels. Near the centre, three channels on a paraboloid stand for it: a
 * map like the exponential map (Grassia, "Practical Parameterization of Rotations Using the Exponential Map",
 * 1998), but without trigonometry. A rotation that goes too far from any centre keeps all four. */
#include "encode/packed/channels.h"

#include "encode/packed/constant.h"

/* Three channels serve while every key's dot product with the centre is above this. A track that
 * ends on the negative of its first key therefore has four, and can close exactly. */
#define LEAST_DOT 0.1
/* A track that stays this near its mean has room to spare about any centre among its keys. */
#define LEAST_DOT_TO_RECENTRE 0.8
#define MOST_UNEVENNESS (0.1 * RTK_RADIANS_PER_DEGREE)

enum {
    SHORT_CLIP_KEYS = 200,
    COARSE_CENTRE = 3 /* its largest component */
};

static rtk_dquat blend(rtk_dquat from, rtk_dquat to, double share) {
    return rtk_dquat_add(rtk_dquat_scale(from, 1 - share), rtk_dquat_scale(to, share));
}

/* The squared sine of the arc on the sphere between a blend of channels and that of the unit keys. */
static double blend_miss(rtk_dquat from, rtk_dquat to, rtk_dquat start, rtk_dquat end, double share) {
    rtk_dquat wanted = blend(from, to, share);
    rtk_dquat got = blend(start, end, share);
    got.w = 1 - RTK_FOURTH_FALL * (got.x * got.x + got.y * got.y + got.z * got.z);
    double along = rtk_dquat_dot(wanted, got);
    return 1 - along * along / (rtk_dquat_dot(wanted, wanted) * rtk_dquat_dot(got, got));
}

/* The lanes in which a blend of two keys' channels misses the blend of the keys by more than `limit`. */
RTK_VECTORISED static rtk_lane_mask find_uneven(rtk_dquat centre, const rtk_lane_values *firsts,
                                                const rtk_lane_values *seconds, double limit) {
    rtk_lane_mask fast = 0; /* the miss is less than the squared chord anywhere on the paraboloid */
    RTK_EACH_LANE(l) {
        double chord = rtk_chord_squared(rtk_lane_quaternion(firsts, l), rtk_lane_quaternion(seconds, l));
        fast |= rtk_lane_bit(l) & (0U - (chord >= limit));
    }
    if (!fast) {
        return 0;
    }
    double most = limit / rtk_angle_above(1) * limit / rtk_angle_above(1);
    rtk_lane_mask uneven = 0;
    RTK_EACH_LANE(l) {
        rtk_dquat from = rtk_dquat_mul(rtk_dquat_conjugate(centre), rtk_lane_quaternion(firsts, l));
        rtk_dquat to = rtk_dquat_mul(rtk_dquat_conjugate(centre), rtk_lane_quaternion(seconds, l));
        rtk_dquat start = rtk_on_paraboloid(from);
        rtk_dquat end = rtk_on_paraboloid(to);
        double early = blend_miss(from, to, start, end, 0.25);
        double middle = blend_miss(from, to, start, end, 0.5);
        double late = blend_miss(from, to, start, end, 0.75);
        double worst = early > late ? early : late;
        uneven |= rtk_lane_bit(l) & (0U - ((worst > middle ? worst : middle) > most));
    }
    return uneven & fast;
}

bool rtk_blends_evenly(const rtk_clip_plan *plan, const rtk_track_plan *track, uint32_t segment) {
    if (track->form != RTK_FORM_MOVING_ROTATION_3) {
        return true;
    }
    uint32_t keys[RTK_LANES + 1];
    rtk_segment_keys(&plan->segmentation, segment, keys);
    rtk_lane_values firsts;
    rtk_lane_values seconds;
    rtk_load_lanes(rtk_source_of(plan->motion, track), 4, keys, &firsts);
    rtk_load_lanes(rtk_source_of(plan->motion, track), 4, keys + 1, &seconds);
    double limit = fmin(MOST_UNEVENNESS, plan->nodes[track->node].max_angle);
    return !find_uneven(rtk_centre_of(track), &firsts, &seconds, limit);
}

static void set_centre(rtk_track_plan *track, rtk_dquat centre, double size) {
    rtk_dquat whole = rtk_round_direction(centre, size);
    track->centre[0] = (int8_t)whole.x;
    track->centre[1] = (int8_t)whole.y;
    track->centre[2] = (int8_t)whole.z;
    track->centre[3] = (int8_t)whole.w;
}

/* The middle of the anchors' channels about `mean`, which makes the largest of them least. */
static rtk_dquat middle_of_anchors(const rtk_clip_plan *plan, const rtk_channel *source, rtk_dquat mean) {
    rtk_dvec3 low = {INFINITY, INFINITY, INFINITY};
    rtk_dvec3 high = rtk_dvec3_scale(low, -1);
    for (uint32_t anchor = 0; anchor <= plan->segmentation.segment_count; anchor++) {
        const float *key = rtk_channel_key(source, rtk_anchor_key(&plan->segmentation, anchor));
        rtk_dquat q = rtk_on_paraboloid(rtk_dquat_mul(rtk_dquat_conjugate(mean), rtk_dquat_load(key)));
        low = (rtk_dvec3){fmin(low.x, q.x), fmin(low.y, q.y), fmin(low.z, q.z)};
        high = (rtk_dvec3){fmax(high.x, q.x), fmax(high.y, q.y), fmax(high.z, q.z)};
    }
    rtk_dvec3 middle = rtk_dvec3_lerp(low, high, 0.5);
    double fourth = 1 - RTK_FOURTH_FALL * rtk_dvec3_dot(middle, middle);
    return rtk_dquat_normalize(rtk_dquat_mul(mean, (rtk_dquat){middle.x, middle.y, middle.z, fourth}));
}

/* The least dot product of a key with `centre`, or -1 if that is no number. */
static double least_dot(const rtk_channel *source, uint32_t key_count, rtk_dquat centre) {
    double least = isnan(centre.w) ? -1 : 1;
    for (uint32_t key = 0; key < key_count; key++) {
        double dot = rtk_dquat_dot(centre, rtk_dquat_load(rtk_channel_key(source, key)));
        least = dot < least ? dot : least;
    }
    return least;
}

/* A segment that three channels blend unevenly needs plain keys, which fill every field however short it is.
 * The bits a number are those of such quick motion at the default bound. */
static bool plain_keys_beat_a_fourth_channel(const rtk_clip_plan *plan, const rtk_track_plan *track) {
    const double bits_a_key = 9.5;
    const double bits_a_coefficient = 7;
    double saving = 0;
    for (uint32_t segment = 0; segment < plan->segmentation.segment_count; segment++) {
        uint32_t inner_keys = rtk_segment_span(&plan->segmentation, segment) - 1;
        double channel = inner_keys * bits_a_coefficient;
        double plain_channel = (rtk_pays_for_widths(plan) ? RTK_FIELDS : inner_keys) * bits_a_key;
        saving += bits_a_key + 4 * channel -
                  3 * (rtk_blends_evenly(plan, track, segment) ? channel : plain_channel);
    }
    return saving >= 0;
}

static uint32_t count_uneven_segments(const rtk_clip_plan *plan, const rtk_track_plan *track) {
    uint32_t count = 0;
    for (uint32_t segment = 0; segment < plan->segmentation.segment_count; segment++) {
        count += !rtk_blends_evenly(plan, track, segment);
    }
    return count;
}

/* A mean in which the quickest intervals count by far the most. */
static rtk_dquat middle_of_quick_motion(const rtk_channel *source, uint32_t key_count) {
    rtk_dquat sum = {0};
    for (uint32_t key = 1; key < key_count; key++) {
        rtk_dquat from = rtk_dquat_load(rtk_channel_key(source, key - 1));
        rtk_dquat to = rtk_dquat_load(rtk_channel_key(source, key));
        double chord_squared = rtk_chord_squared(from, to);
        sum = rtk_dquat_add(sum, rtk_dquat_scale(rtk_dquat_add(from, to), chord_squared * chord_squared));
    }
    return rtk_dquat_normalize(sum);
}

/* Channels blend most evenly near the centre, so a centre nearer the quick motion may spare plain keys. */
static void centre_on_quick_motion(const rtk_clip_plan *plan, rtk_track_plan *track) {
    const rtk_channel *source = rtk_source_of(plan->motion, track);
    uint32_t fewest = count_uneven_segments(plan, track);
    if (!fewest) {
        return;
    }
    rtk_dquat quick = middle_of_quick_motion(source, plan->motion->key_count);
    const rtk_dquat centres[] = {rtk_dquat_normalize(blend(rtk_centre_of(track), quick, 0.5)), quick};
    for (size_t i = 0;
         i < RTK_COUNT_OF(centres) && least_dot(source, plan->motion->key_count, centres[i]) >= LEAST_DOT;
         i++) {
        rtk_track_plan moved = *track;
        set_centre(&moved, centres[i], INT8_MAX);
        uint32_t count = count_uneven_segments(plan, &moved);
        if (count < fewest) {
            fewest = count;
            *track = moved;
        }
    }
}

/* Centres the track. False if three channels will not serve. */
static bool try_three_channels(const rtk_clip_plan *plan, rtk_track_plan *track) {
    const rtk_channel *source = rtk_source_of(plan->motion, track);
    uint32_t key_count = plan->motion->key_count;
    rtk_dquat sum = {0};
    for (uint32_t key = 0; key < key_count; key++) {
        sum = rtk_dquat_add(sum, rtk_dquat_load(rtk_channel_key(source, key)));
    }
    rtk_dquat centre = rtk_dquat_normalize(sum);
    double least = least_dot(source, key_count, centre);
    if (least < LEAST_DOT) {
        return false;
    }
    if (rtk_pays_for_widths(plan) && least > LEAST_DOT_TO_RECENTRE) {
        centre = middle_of_anchors(plan, source, centre);
    }
    /* In an archive, a short clip cannot repay the bits of a fine centre. */
    set_centre(track, centre,
               rtk_pays_for_widths(plan) || key_count > SHORT_CLIP_KEYS ? INT8_MAX : COARSE_CENTRE);
    if (rtk_pays_for_widths(plan) && key_count <= SHORT_CLIP_KEYS) {
        centre_on_quick_motion(plan, track);
    }
    return plain_keys_beat_a_fourth_channel(plan, track);
}

void rtk_choose_channels(const rtk_clip_plan *plan, rtk_track_plan *track) {
    track->channel_count = 3;
    if (track->property == RTK_ROTATION && (track->has_half_turns || !try_three_channels(plan, track))) {
        track->form = RTK_FORM_MOVING_ROTATION_4;
        track->channel_count = 4;
        set_centre(track, RTK_DQUAT_IDENTITY, 1);
    }
}
