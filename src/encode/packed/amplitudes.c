#include "encode/packed/amplitudes.h"

#define ROUNDING 0.42F  /* a little towards zero, where amplitudes are cheaper */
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
        float *amplitudes = spectrum->amplitudes[c];
        for (uint32_t l = 0; l + 1 < task->span; l++) {
            float line = rtk_dst_value(task->from[c], task->to[c], spectrum->progress[l], 0, 0);
            float residual = (task->batch->goal.aim.channels[c][l] / task->steps[c] - line) * unit;
            const int16_t *sines = rtk_dst_basis_at(task->span, l + 1);
            for (int k = 0; k < RTK_LANES; k++) {
                amplitudes[k] += residual * (float)sines[k];
            }
        }
        for (int k = 0; k < RTK_LANES; k++) {
            spectrum->peak = fabsf(amplitudes[k]) <= spectrum->peak ? spectrum->peak : fabsf(amplitudes[k]);
        }
    }
}

static void synthesise(const rtk_spectrum *spectrum, uint32_t c, rtk_rounded_spectrum *rounded) {
    const rtk_piece_task *task = spectrum->task;
    uint32_t sums[RTK_LANES] = {0};
    for (uint32_t k = 0; k + 1 < task->span; k++) {
        const int16_t *sines = rtk_dst_basis_at(task->span, k + 1);
        int16_t amplitude = rounded->amplitudes[c][k];
        for (int l = 0; l < RTK_LANES; l++) {
            sums[l] += (uint32_t)(amplitude * sines[l]);
        }
    }
    float gain = rtk_power(rounded->gain);
    int32_t from = task->from[c];
    int32_t to = task->to[c];
    float step = task->steps[c];
    for (int l = 0; l < RTK_LANES; l++) {
        rounded->values.channels[c][l] =
            rtk_dst_value(from, to, spectrum->progress[l], (int32_t)sums[l], gain) * step;
    }
}

/* Rounds one amplitude the other way, if that brings the values nearer to the goal. Returns their excess. */
static float try_other_way(const rtk_spectrum *spectrum, uint32_t c, uint32_t k, float excess,
                           rtk_rounded_spectrum *rounded) {
    int16_t amplitude = rounded->amplitudes[c][k];
    float remainder = spectrum->amplitudes[c][k] / rtk_power(rounded->gain) - (float)amplitude;
    float other = (float)amplitude + copysignf(1, remainder);
    if (fabsf(remainder) < CLOSE_CALL ||
        rtk_held_in_field(other, rtk_bit_allocations[rounded->shape].widths[k]) != other) {
        return excess;
    }
    float before[RTK_LANES];
    memcpy(before, rounded->values.channels[c], sizeof before);
    rounded->amplitudes[c][k] = (int16_t)other;
    synthesise(spectrum, c, rounded);
    float now = rtk_goal_excess(&spectrum->task->batch->goal, &rounded->values);
    if (now < excess) {
        return now;
    }
    rounded->amplitudes[c][k] = amplitude;
    memcpy(rounded->values.channels[c], before, sizeof before);
    return excess;
}

static void round_channels(const rtk_spectrum *spectrum, rtk_rounded_spectrum *rounded) {
    float least[RTK_LANES];
    float most[RTK_LANES];
    for (int k = 0; k < RTK_LANES; k++) {
        least[k] = rtk_held_in_field(-INFINITY, rtk_bit_allocations[rounded->shape].widths[k]);
        most[k] = rtk_held_in_field(INFINITY, rtk_bit_allocations[rounded->shape].widths[k]);
    }
    float factor = 1 / rtk_power(rounded->gain);
    for (uint32_t c = 0; c < spectrum->channel_count; c++) {
        for (int k = 0; k < RTK_LANES; k++) {
            float amplitude = spectrum->amplitudes[c][k] * factor;
            amplitude = amplitude > least[k] ? amplitude : least[k];
            amplitude = amplitude < most[k] ? amplitude : most[k];
            rounded->amplitudes[c][k] = (int16_t)(amplitude + copysignf(ROUNDING, amplitude));
        }
        synthesise(spectrum, c, rounded);
    }
}

bool rtk_spectrum_round(const rtk_spectrum *spectrum, uint8_t gain, uint8_t shape, float most_excess,
                        rtk_rounded_spectrum *rounded) {
    const rtk_goal *goal = &spectrum->task->batch->goal;
    *rounded = (rtk_rounded_spectrum){.gain = gain, .shape = shape, .values = goal->exact};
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
    rtk_piece piece = {.segment_scale = rounded->gain};
    for (uint32_t c = 0; c < 4; c++) {
        for (int k = 0; k < RTK_LANES; k++) {
            piece.fields[c][k] = rounded->amplitudes[c][k];
        }
    }
    return piece;
}
