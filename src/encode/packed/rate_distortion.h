#ifndef RTK_ENCODE_PACKED_RATE_DISTORTION_H
#define RTK_ENCODE_PACKED_RATE_DISTORTION_H

#include "encode/packed/dst.h"

/* Has the batch adopt the coefficients that it finds cheapest in an archive. False if none meet the goal.
 * `last_scale` is the track's segment scale before this one, or 0. */
bool rtk_fit_fewest_bits(const rtk_spectrum *spectrum, uint8_t last_scale, rtk_piece *piece);

#endif
