/* Chooses the ratios of a track's quantiser steps. They last for the whole clip, as a segment can only scale
 * them together.
 *
 * For the fewest bits, each channel should add the same to the error, so a step is inversely proportional to
 * the channel's lever: a twist about a bone gets a coarser one than a swing. But in the runtime profile the
 * channels share one bit allocation, which the busiest sets. So there a quiet channel gets a finer step for
 * nothing, and leaves more of the error to the busy one. */
#include "encode/packed/quantisers.h"

#include "encode/packed/channels.h"

/* Of the octaves between two leeways. Measured: the children pay for a coarse twist. */
#define ANISOTROPY_KEPT 0.85F
#define BUSY_BITS 4
/* A finer step makes a channel's anchors wider, and past this it adds next to no error anyway. */
#define MOST_OCTAVES_FINER 1.75F
#define OCTAVES_ABOVE_LEEWAY 2

enum {
    FINEST_ROTATION_QUANTISER = RTK_POWER_OF_ONE - 27 * RTK_POWERS_AN_OCTAVE,
    VECTOR_QUANTISER_OF_ONE = 127,
    VECTOR_BITS = 29, /* of an anchor on the finest grid */
    MOST_SEGMENTS_SAMPLED = 16
};

/* The geometric mean of how far each channel may be off, since one hard key should not set the ratios. */
static rtk_coarsest_steps mean_leeway(const rtk_key_batch *batches, size_t count) {
    const rtk_track_plan *track = batches->track;
    rtk_coarsest_steps mean = {0};
    for (uint32_t c = 0; c < track->channel_count; c++) {
        double sum = 0;
        size_t keys = 0;
        for (const rtk_key_batch *batch = batches; batch < batches + count; keys += batch++->key_count) {
            for (uint32_t l = 0; l < batch->key_count; l++) {
                sum += rtk_rough_log2(batch->goal.tightness.channels[c][l]);
            }
        }
        mean.octaves[c] = (float)(-sum / 2 / (double)keys);
        if (!track->compensates) { /* a zero scale or a half turn may have no leeway at all */
            mean.octaves[c] =
                rtk_rough_log2((float)(track->tolerance / (track->property == RTK_ROTATION ? 2 : 1)));
        }
    }
    return mean;
}

static void load_channels(const rtk_motion *motion, const rtk_track_plan *track,
                          const uint32_t keys[RTK_LANES], rtk_lane_values *channels) {
    rtk_load_lanes(rtk_source_of(motion, track), rtk_component_count(track->property), keys, channels);
    if (track->property == RTK_ROTATION) { /* the paraboloid would change the ratios little */
        rtk_dquat from_centre = rtk_dquat_conjugate(rtk_centre_of(track));
        RTK_EACH_LANE(l) {
            rtk_set_lane(channels, l, rtk_dquat_mul(from_centre, rtk_lane_quaternion(channels, l)));
        }
    }
}

/* About the bits of each channel's coefficients in one segment: the logarithm of its bends, in leeways. */
static void add_segment_bits(const rtk_clip_plan *plan, const rtk_track_plan *track, uint32_t segment,
                             const rtk_coarsest_steps *leeway, float bits[4], float *weight) {
    uint32_t span = rtk_segment_span(&plan->segmentation, segment);
    uint32_t keys[RTK_LANES + 1];
    rtk_segment_keys(&plan->segmentation, segment, keys);
    rtk_lane_values channels;
    load_channels(plan->motion, track, keys, &channels);
    float own[4] = {0};
    float most = 0;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        const float *at = channels.channels[c];
        float bends = 0;
        for (uint32_t l = 1; l < span && l + 1 < RTK_LANES; l++) {
            bends += fabsf(at[l - 1] + at[l + 1] - 2 * at[l]);
        }
        own[c] = rtk_greater(rtk_rough_log2(2 * bends / (float)span) - leeway->octaves[c], 0);
        most = rtk_greater(own[c], most);
    }
    most = rtk_lesser(most, BUSY_BITS); /* a quiet segment has little say */
    for (uint32_t c = 0; c < track->channel_count; c++) {
        bits[c] += most * own[c];
    }
    *weight += most;
}

static void balance_channels(const rtk_clip_plan *plan, const rtk_track_plan *track,
                             rtk_coarsest_steps *steps) {
    uint32_t segment_count = plan->segmentation.segment_count;
    float bits[4] = {0};
    float weight = 1;
    for (uint32_t segment = 0; segment < segment_count;
         segment += 1 + segment_count / MOST_SEGMENTS_SAMPLED) {
        add_segment_bits(plan, track, segment, steps, bits, &weight);
    }
    float busiest = rtk_greater(rtk_greater(bits[0], bits[1]), rtk_greater(bits[2], bits[3]));
    for (uint32_t c = 0; c < track->channel_count; c++) {
        steps->octaves[c] -=
            rtk_lesser(plan->tuning.balance * (busiest - bits[c]) / weight, MOST_OCTAVES_FINER);
    }
}

rtk_coarsest_steps rtk_find_coarsest_steps(const rtk_key_batch *batches, size_t count) {
    const rtk_clip_plan *plan = batches->plan;
    const rtk_track_plan *track = batches->track;
    rtk_coarsest_steps steps = mean_leeway(batches, count);
    float finest = INFINITY;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        finest = rtk_lesser(steps.octaves[c], finest);
    }
    /* Four channels take turns at each axis. */
    float most_above = track->channel_count == 3 ? rtk_rough_log2(plan->tuning.anisotropy) : 0;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        steps.octaves[c] =
            rtk_lesser(finest + ANISOTROPY_KEPT * (steps.octaves[c] - finest), finest + most_above);
    }
    if (rtk_pays_for_widths(plan) && !track->has_half_turns) {
        balance_channels(plan, track, &steps);
    }
    for (uint32_t c = 0; c < track->channel_count; c++) {
        steps.octaves[c] += OCTAVES_ABOVE_LEEWAY;
    }
    return steps;
}

void rtk_set_quantisers(rtk_track_plan *track, const rtk_coarsest_steps *steps, int finer) {
    int an_octave = RTK_POWERS_AN_OCTAVE;
    int one = RTK_POWER_OF_ONE;
    int finest = FINEST_ROTATION_QUANTISER;
    int coarsest = RTK_MAX_ROTATION_QUANTISER;
    if (track->property != RTK_ROTATION) {
        float largest = rtk_rough_log2((float)(track->largest + track->most_correction));
        an_octave = 1;
        one = VECTOR_QUANTISER_OF_ONE;
        finest = rtk_clamp_to_int((float)one + largest + 1 - VECTOR_BITS, 1, RTK_MAX_VECTOR_QUANTISER);
        coarsest =
            finest + VECTOR_BITS < RTK_MAX_VECTOR_QUANTISER ? finest + VECTOR_BITS : RTK_MAX_VECTOR_QUANTISER;
    }
    int codes[4];
    int least = coarsest;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        float octaves = steps->octaves[c] - (float)finer / RTK_POWERS_AN_OCTAVE;
        codes[c] = rtk_clamp_to_int((float)one + octaves * (float)an_octave + 0.5F, finest, coarsest);
        codes[c] -= track->has_half_turns ? codes[c] % RTK_POWERS_AN_OCTAVE : 0;
        least = codes[c] < least ? codes[c] : least;
    }
    track->octaves_above = (uint32_t)((least - finest) / an_octave);
    for (uint32_t c = 0; c < track->channel_count; c++) {
        track->quantisers[c] = (uint8_t)(codes[c] - (int)track->octaves_above * an_octave);
    }
}
