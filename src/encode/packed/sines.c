/* Searches for the coarsest gain at which the rounded sine transform of a segment meets its goal. */
#include "encode/packed/narrowing.h"

enum {
    MOST_GAINS_TRIED = 32,
    LARGEST_AMPLITUDE = (1 << (RTK_WIDEST_COEFFICIENT - 1)) - 1
};

static bool adopt(rtk_key_batch *batch, const rtk_rounded_spectrum *rounded, rtk_piece *piece) {
    *piece = rtk_piece_from(rounded);
    return !rtk_key_batch_adopt(batch, &rounded->values, batch->goal.lanes);
}

bool rtk_fit_straight_line(const rtk_piece_task *task, rtk_piece *piece) {
    rtk_spectrum spectrum;
    rtk_spectrum_start(task, &spectrum);
    rtk_rounded_spectrum line;
    return rtk_spectrum_round(&spectrum, RTK_POWER_OF_ONE, 0, 0, &line) && adopt(task->batch, &line, piece);
}

static bool try_gain(const rtk_spectrum *spectrum, uint8_t gain, rtk_piece *piece) {
    rtk_key_batch *batch = spectrum->task->batch;
    rtk_rounded_spectrum rounded;
    if (!rtk_spectrum_round(spectrum, gain, RTK_WIDEST_SHAPE, batch->plan->tuning.most_excess, &rounded)) {
        return false;
    }
    if (rtk_pays_for_shapes(batch->plan)) {
        rtk_rounded_spectrum narrowed = rtk_narrow(spectrum, &rounded);
        if (adopt(batch, &narrowed, piece)) {
            return true;
        }
    }
    return adopt(batch, &rounded, piece);
}

bool rtk_fit_sines(const rtk_piece_task *task, rtk_piece *piece) {
    rtk_spectrum spectrum;
    rtk_spectrum_start(task, &spectrum);
    rtk_spectrum_transform(&spectrum);
    uint32_t coarsest = RTK_POWER_OF_ONE + task->batch->track->octaves_above * RTK_POWERS_AN_OCTAVE - 1;
    for (uint32_t gain = coarsest < UINT8_MAX ? coarsest : UINT8_MAX, tries = 0;
         tries < MOST_GAINS_TRIED && spectrum.peak < LARGEST_AMPLITUDE * rtk_power(gain); gain--, tries++) {
        if (try_gain(&spectrum, (uint8_t)gain, piece)) {
            return true;
        }
    }
    return false;
}
