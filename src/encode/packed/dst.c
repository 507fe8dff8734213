/* Searches for the coarsest segment_scale at which the rounded sine transform of a segment meets its goal. */
#include "encode/packed/bit_allocation.h"

enum {
    MOST_SCALES_TRIED = 32,
    LARGEST_COEFFICIENT = (1 << (RTK_WIDEST_COEFFICIENT - 1)) - 1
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

static bool try_segment_scale(const rtk_spectrum *spectrum, uint8_t segment_scale, rtk_piece *piece) {
    rtk_key_batch *batch = spectrum->task->batch;
    rtk_rounded_spectrum rounded;
    if (!rtk_spectrum_round(spectrum, segment_scale, RTK_WIDEST_ALLOCATION, batch->plan->tuning.most_excess,
                            &rounded)) {
        return false;
    }
    if (rtk_pays_for_widths(batch->plan)) {
        rtk_rounded_spectrum narrowed = rtk_narrow_allocation(spectrum, &rounded);
        if (adopt(batch, &narrowed, piece)) {
            return true;
        }
    }
    return adopt(batch, &rounded, piece);
}

bool rtk_fit_dst(const rtk_piece_task *task, rtk_piece *piece) {
    rtk_spectrum spectrum;
    rtk_spectrum_start(task, &spectrum);
    rtk_spectrum_transform(&spectrum);
    uint32_t coarsest = RTK_POWER_OF_ONE + task->batch->track->octaves_above * RTK_POWERS_AN_OCTAVE - 1;
    for (uint32_t segment_scale = coarsest < UINT8_MAX ? coarsest : UINT8_MAX, tries = 0;
         tries < MOST_SCALES_TRIED && spectrum.peak < LARGEST_COEFFICIENT * rtk_power(segment_scale);
         segment_scale--, tries++) {
        if (try_segment_scale(&spectrum, (uint8_t)segment_scale, piece)) {
            return true;
        }
    }
    return false;
}
