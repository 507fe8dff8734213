#ifndef RTK_ENCODE_PACKED_BIT_ALLOCATION_H
#define RTK_ENCODE_PACKED_BIT_ALLOCATION_H

#include "encode/packed/dst.h"

enum {
    RTK_ALLOCATION_BLOCKS = RTK_BIT_ALLOCATIONS / RTK_LANES
};

/* The format's bit allocations, one a lane, field by field. */
typedef struct rtk_allocation_block {
    float range[RTK_FIELDS][RTK_LANES];
    /* One over the greatest positive, and negative, number that rounds into the field; 0 if only zero does.
     */
    float per_positive[RTK_FIELDS][RTK_LANES], per_negative[RTK_FIELDS][RTK_LANES];
} rtk_allocation_block;

typedef struct rtk_allocation_table {
    rtk_allocation_block blocks[RTK_ALLOCATION_BLOCKS];
} rtk_allocation_table;

void rtk_allocation_table_build(rtk_allocation_table *table);

/* Has the batch adopt the coefficients with the smallest records that it finds. False if none meet the goal.
 */
bool rtk_fit_smallest_allocation(const rtk_allocation_table *table, const rtk_spectrum *spectrum,
                                 rtk_piece *piece);

#endif
