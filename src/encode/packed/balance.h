/* A track's channels share one allocation, so in the runtime profile a quiet channel can have a finer step
 * for nothing. That leaves more of the error to the busiest channel, which sets the allocation. */
#ifndef RTK_ENCODE_PACKED_BALANCE_H
#define RTK_ENCODE_PACKED_BALANCE_H

#include "encode/packed/plan.h"

/* Changes a rotation's `levers`, from which its steps follow, and sets its weights to match. */
void rtk_balance_channels(const rtk_motion *motion, rtk_track_plan *track, double levers[4]);

#endif
