#include "encode/packed/balance.h"

#include "encode/packed/channels.h"

#define MOST_OCTAVES 1.25
#define NEGLIGIBLE_BEND 1.0 /* in limits */

enum {
    STRIDE = RTK_MAX_SPAN / 4
};

static rtk_dquat channels_at(const rtk_motion *motion, const rtk_track_plan *track, size_t key) {
    rtk_dquat rotation = rtk_dquat_load(rtk_channel_key(rtk_source_of(motion, track), key));
    rtk_dquat channels = rtk_dquat_mul(rtk_dquat_conjugate(rtk_centre_of(track)), rotation);
    return track->channel_count == 3 ? rtk_on_chart(channels) : channels;
}

/* The mean logarithm of each channel's second difference: about the bits of its coefficients. */
static void find_bends(const rtk_motion *motion, const rtk_track_plan *track, const double levers[4],
                       double bits[4]) {
    size_t count = (motion->key_count - 1) / STRIDE - 1;
    rtk_dquat before = channels_at(motion, track, 0);
    rtk_dquat own = channels_at(motion, track, STRIDE);
    for (size_t i = 0; i < count; i++) {
        rtk_dquat after = channels_at(motion, track, (i + 2) * STRIDE);
        rtk_dquat bend = rtk_dquat_add(rtk_dquat_add(before, after), rtk_dquat_scale(own, -2));
        const double bends[4] = {bend.x, bend.y, bend.z, bend.w};
        for (uint32_t c = 0; c < 4; c++) {
            bits[c] += rtk_rough_log2((float)(NEGLIGIBLE_BEND + levers[c] * fabs(bends[c]))) / (double)count;
        }
        before = own;
        own = after;
    }
}

void rtk_balance_channels(const rtk_motion *motion, rtk_track_plan *track, double levers[4]) {
    if (motion->key_count <= 2 * STRIDE) {
        return;
    }
    double bits[4] = {0};
    find_bends(motion, track, levers, bits);
    double busiest = fmax(fmax(bits[0], bits[1]), fmax(bits[2], bits[3]));
    double mean_weight = 0;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        double octaves = fmin(busiest - bits[c], MOST_OCTAVES);
        float finer = rtk_power(RTK_POWER_OF_ONE + (uint32_t)(octaves * RTK_POWERS_AN_OCTAVE));
        levers[c] *= finer;
        track->weights[c] = 1 / (finer * finer);
        mean_weight += (double)track->weights[c] / track->channel_count;
    }
    for (uint32_t c = 0; c < track->channel_count; c++) {
        levers[c] *= sqrt(mean_weight);
    }
}
