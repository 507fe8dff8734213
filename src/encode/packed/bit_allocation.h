/* In the runtime profile, coefficients cost the size of their allocation, whatever they are. A smaller
 * allocation often serves, with a finer segment_scale to make up for the coefficients that it cuts short. */
#ifndef RTK_ENCODE_PACKED_BIT_ALLOCATION_H
#define RTK_ENCODE_PACKED_BIT_ALLOCATION_H

#include "encode/packed/coefficients.h"

/* Both `rounded` and the result meet the goal. The result has a smaller allocation if one is found, and else
 * the least error for its size, which leaves the node's children more room. */
rtk_rounded_spectrum rtk_narrow_allocation(const rtk_spectrum *spectrum, const rtk_rounded_spectrum *rounded);

#endif
