#include "encode/packed/coefficients.h"

#define ROUNDING 0.42F  /* a little towards zero, where coefficients are cheaper */
#define CLOSE_CALL 0.3F /* a remainder that rounding the other way would not much worsen */

void rtk_spectrum_start(const rtk_piece_task *task, rtk_spectrum *spectrum) {
    *spectrum = (rtk_spectrum){.task = task, .channel_count = task->batch->track->channel_count};
    for (int l = 0; l < RTK_LANES; l++) {
        spectrum->progress[l] = rtk_progress((float)l + 1, task->span);
    }
}

/* The table of sines is symmetric, so its rows serve both for this and for the way back. */
void rtk_spectrum_transform(rtk_spectrum *spectrum) {
    const rtk_piece_task *task = spectrum->task;
    float unit = 2 / (RTK_DST_UNIT * INT16_MAX * INT16_MAX * (float)task->span);
    for (uint32_t c = 0; c < spectrum->channel_count; c++) {
        float *coefficients = spectrum->coefficients[c];
        for (uint32_t l = 0; l + 1 < task->span; l++) {
            float line = rtk_dst_value(task->from[c], task->to[c], spectrum->progress[l], 0, 0);
            float residual = (task->batch->goal.aim.channels[c][l] / task->quantiser_steps[c] - line) * unit;
            const int16_t *sines = rtk_dst_basis_at(task->span, l + 1);
            for (int k = 0; k < RTK_LANES; k++) {
                coefficients[k] += residual * (float)sines[k];
            }
        }
        for (int k = 0; k < RTK_LANES; k++) {
            spectrum->peak =
                fabsf(coefficients[k]) <= spectrum->peak ? spectrum->peak : fabsf(coefficients[k]);
        }
    }
}

static void synthesise(const rtk_spectrum *spectrum, uint32_t c, rtk_rounded_spectrum *rounded) {
    const rtk_piece_task *task = spectrum->task;
    uint32_t sums[RTK_LANES] = {0};
    for (uint32_t k = 0; k + 1 < task->span; k++) {
        const int16_t *sines = rtk_dst_basis_at(task->span, k + 1);
        int16_t coefficient = rounded->coefficients[c][k];
        for (int l = 0; l < RTK_LANES; l++) {
            sums[l] += (uint32_t)(coefficient * sines[l]);
        }
    }
    float segment_scale = rtk_power(rounded->segment_scale);
    int32_t from = task->from[c];
    int32_t to = task->to[c];
    float step = task->quantiser_steps[c];
    for (int l = 0; l < RTK_LANES; l++) {
        rounded->values.channels[c][l] =
            rtk_dst_value(from, to, spectrum->progress[l], (int32_t)sums[l], segment_scale) * step;
    }
}

/* Rounds one coefficient the other way, if that brings the values nearer to the goal. Returns their excess.
 */
static float try_other_way(const rtk_spectrum *spectrum, uint32_t c, uint32_t k, float excess,
                           rtk_rounded_spectrum *rounded) {
    int16_t coefficient = rounded->coefficients[c][k];
    float remainder = spectrum->coefficients[c][k] / rtk_power(rounded->segment_scale) - (float)coefficient;
    float other = (float)coefficient + copysignf(1, remainder);
    if (fabsf(remainder) < CLOSE_CALL ||
        rtk_held_in_field(other, rtk_bit_allocations[rounded->allocation].widths[k]) != other) {
        return excess;
    }
    float before[RTK_LANES];
    memcpy(before, rounded->values.channels[c], sizeof before);
    rounded->coefficients[c][k] = (int16_t)other;
    synthesise(spectrum, c, rounded);
    float now = rtk_goal_excess(&spectrum->task->batch->goal, &rounded->values);
    if (now < excess) {
        return now;
    }
    rounded->coefficients[c][k] = coefficient;
    memcpy(rounded->values.channels[c], before, sizeof before);
    return excess;
}

static void round_channels(const rtk_spectrum *spectrum, rtk_rounded_spectrum *rounded) {
    float least[RTK_LANES];
    float most[RTK_LANES];
    for (int k = 0; k < RTK_LANES; k++) {
        least[k] = rtk_held_in_field(-INFINITY, rtk_bit_allocations[rounded->allocation].widths[k]);
        most[k] = rtk_held_in_field(INFINITY, rtk_bit_allocations[rounded->allocation].widths[k]);
    }
    float factor = 1 / rtk_power(rounded->segment_scale);
    for (uint32_t c = 0; c < spectrum->channel_count; c++) {
        for (int k = 0; k < RTK_LANES; k++) {
            float coefficient = spectrum->coefficients[c][k] * factor;
            coefficient = coefficient > least[k] ? coefficient : least[k];
            coefficient = coefficient < most[k] ? coefficient : most[k];
            rounded->coefficients[c][k] = (int16_t)(coefficient + copysignf(ROUNDING, coefficient));
        }
        synthesise(spectrum, c, rounded);
    }
}

bool rtk_spectrum_round(const rtk_spectrum *spectrum, uint8_t segment_scale, uint8_t allocation,
                        float most_excess, rtk_rounded_spectrum *rounded) {
    const rtk_goal *goal = &spectrum->task->batch->goal;
    *rounded = (rtk_rounded_spectrum){
        .segment_scale = segment_scale, .allocation = allocation, .values = goal->exact};
    round_channels(spectrum, rounded);
    float excess = rtk_goal_excess(goal, &rounded->values);
    if (!(excess <= most_excess)) {
        return false;
    }
    for (uint32_t k = 0; excess > 0 && k + 1 < spectrum->task->span; k++) {
        for (uint32_t c = 0; excess > 0 && c < spectrum->channel_count; c++) {
            excess = try_other_way(spectrum, c, k, excess, rounded);
        }
    }
    return excess == 0;
}

rtk_piece rtk_piece_from(const rtk_rounded_spectrum *rounded) {
    rtk_piece piece = {.segment_scale = rounded->segment_scale};
    for (uint32_t c = 0; c < 4; c++) {
        for (int k = 0; k < RTK_LANES; k++) {
            piece.fields[c][k] = rounded->coefficients[c][k];
        }
    }
    return piece;
}
