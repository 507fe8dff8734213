#ifndef RTK_ENCODE_PACKED_QUANTISERS_H
#define RTK_ENCODE_PACKED_QUANTISERS_H

#include "encode/packed/batch.h"

/* For each channel, log2 of the coarsest quantiser step worth trying. */
typedef struct rtk_coarsest_steps {
    float octaves[4];
} rtk_coarsest_steps;

/* From the track's goals in `count` batches. */
rtk_coarsest_steps rtk_find_coarsest_steps(const rtk_key_batch *batches, size_t count);

/* Gives the track the finest quantisers of which those steps, made `finer` by so many quarters of an octave,
 * are a multiple by a power of two, and sets its `octaves_above`. */
void rtk_set_quantisers(rtk_track_plan *track, const rtk_coarsest_steps *steps, int finer);

/* The quarters of an octave between the track's possible quantiser steps. */
static inline int rtk_quantiser_spacing(const rtk_track_plan *track) {
    /* Powers of two keep 0 and 1 exact, which a half turn may need. */
    return track->property != RTK_ROTATION || track->has_half_turns ? RTK_POWERS_AN_OCTAVE : 1;
}

#endif
