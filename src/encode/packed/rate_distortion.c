/* An archive pays for each coefficient up to a record's last that is not zero. So for each of some segment
 * scales, a record ends where its squared error plus a price times its bits is least: rate-distortion
 * optimised quantisation, as in video coders (Sullivan and Wiegand, "Rate-Distortion Optimization for Video
 * Compression", 1998). From the fewest bits up, those whose error is small enough are tried against the goal.
 */
#include "encode/packed/rate_distortion.h"

#define WIDEST_RANGE ((float)(1 << (RTK_WIDEST_COEFFICIENT - 1)))
#define ROUNDING 0.48F            /* a little towards zero, where coefficients are cheaper */
#define FINEST_SCALE 0.2F         /* in unit scales */
#define BITS_A_CHANGE 1.5F        /* for each doubling of the distance from the last segment scale's code */
#define ERROR_AFTER_FAILURE 0.95F /* the most that the next choice may have of a failed one's */

enum {
    PRICES = 3
};

/* One segment scale a lane. */
typedef struct choices {
    float errors[RTK_LANES], bits[RTK_LANES];
    float lengths[4][RTK_LANES];
} choices;

/* About what the archive's Rice codes take: a bit for a zero, and one more for each doubling. */
static float bits_of(float whole) {
    return 0.9F + rtk_rough_log2(1 + 1.8F * fabsf(whole));
}

/* `price` is in squared segment scales a bit. */
static void rate_channel(const rtk_spectrum *spectrum, uint32_t c, const float *scales, float price,
                         choices *restrict rated) {
    float units[RTK_LANES];
    RTK_EACH_LANE(l) {
        units[l] = 1 / scales[l];
    }
    /* Errors are in squared scales, and count all that comes after a record's end as zero. */
    float tails[RTK_LANES + 1] = {0};
    for (uint32_t k = spectrum->length; k--;) {
        tails[k] =
            tails[k + 1] + spectrum->coefficients.channels[c][k] * spectrum->coefficients.channels[c][k];
    }
    float errors[RTK_LANES] = {0};
    float bits[RTK_LANES] = {0};
    float best_errors[RTK_LANES];
    float best_bits[RTK_LANES] = {0};
    float best_lengths[RTK_LANES] = {0};
    RTK_EACH_LANE(l) {
        best_errors[l] = tails[0] * units[l] * units[l];
    }
    for (uint32_t k = 0; k < spectrum->length; k++) {
        float coefficient = spectrum->coefficients.channels[c][k];
        float length = (float)(k + 1);
        RTK_EACH_LANE(l) {
            float wanted = coefficient * units[l];
            float whole = (float)rtk_quantise(wanted, WIDEST_RANGE, ROUNDING);
            errors[l] += (wanted - whole) * (wanted - whole);
            bits[l] += bits_of(whole);
            float error = errors[l] + tails[k + 1] * units[l] * units[l];
            float best_error = best_errors[l], best_bit = best_bits[l], best_length = best_lengths[l],
                  own = bits[l];
            bool is_better = error + price * own < best_error + price * best_bit;
            best_errors[l] = is_better ? error : best_error;
            best_bits[l] = is_better ? own : best_bit;
            best_lengths[l] = is_better ? length : best_length;
        }
    }
    RTK_EACH_LANE(l) {
        rated->errors[l] += best_errors[l] * scales[l] * scales[l] * spectrum->weights[c];
        rated->bits[l] += best_bits[l];
        rated->lengths[c][l] = best_lengths[l];
    }
}

RTK_VECTORISED static void rate_choices(const rtk_spectrum *spectrum, int finest, uint8_t last_scale,
                                        choices *restrict rated) {
    const float prices[PRICES] = {0.05F, 0.15F, 0.3F}; /* around ln(2) / 6, the best price at high rates */
    float scales[RTK_LANES];
    float changes[RTK_LANES];
    float change_price = last_scale ? BITS_A_CHANGE : 0;
    RTK_EACH_LANE(l) {
        scales[l] = rtk_power((uint32_t)(finest + l));
        changes[l] = change_price * rtk_rough_log2(1 + fabsf((float)(finest + l - last_scale)));
    }
    for (int i = 0; i < PRICES; i++) {
        rated[i] = (choices){0};
        memcpy(rated[i].bits, changes, sizeof changes);
        for (uint32_t c = 0; c < spectrum->channel_count; c++) {
            rate_channel(spectrum, c, scales, prices[i], &rated[i]);
        }
    }
}

/* The choice with the fewest bits whose error is below `most_error`, or -1. */
static int cheapest(const choices *rated, float most_error) {
    int best = -1;
    float fewest = INFINITY;
    for (int i = 0; i < PRICES * RTK_LANES; i++) {
        const choices *row = &rated[i / RTK_LANES];
        if (row->errors[i % RTK_LANES] < most_error && row->bits[i % RTK_LANES] < fewest) {
            fewest = row->bits[i % RTK_LANES];
            best = i;
        }
    }
    return best;
}

bool rtk_fit_fewest_bits(const rtk_spectrum *spectrum, uint8_t last_scale, rtk_piece *piece) {
    int finest =
        rtk_clamp_to_int(rtk_power_below(spectrum->unit_scale * FINEST_SCALE), 1, UINT8_MAX - RTK_LANES);
    choices rated[PRICES];
    rate_choices(spectrum, finest, last_scale, rated);
    float most_error = spectrum->task->batch->plan->tuning.most_error;
    for (int best; (best = cheapest(rated, most_error)) >= 0;) {
        const choices *row = &rated[best / RTK_LANES];
        int l = best % RTK_LANES;
        rtk_quantisation how = {.segment_scale = (uint8_t)(finest + l), .rounding = ROUNDING};
        for (uint32_t c = 0; c < spectrum->channel_count; c++) {
            for (int k = 0; k < (int)row->lengths[c][l]; k++) {
                how.range.channels[c][k] = WIDEST_RANGE;
            }
        }
        if (rtk_fit_coefficients(spectrum, &how, piece)) {
            return true;
        }
        most_error = row->errors[l] * ERROR_AFTER_FAILURE;
    }
    return false;
}
