/* Fits one track's records to the inner keys of one segment. */
#ifndef RTK_ENCODE_PACKED_RECORDS_H
#define RTK_ENCODE_PACKED_RECORDS_H

#include "encode/packed/batch.h"

/* Lane l of the batch is key l + 1 of the segment. */
typedef struct rtk_piece_task {
    rtk_key_batch *batch;
    uint32_t span;
    const int32_t *from, *to; /* the anchors */
    float quantiser_steps[4];
    /* Bit j: the source does not move from key j to the next, and nor do the node's ancestors. */
    uint32_t holds;
} rtk_piece_task;

/* Each has the batch adopt what it finds. Sines fail if no coefficients that a record can hold meet the goal.
 */
bool rtk_fit_dst(const rtk_piece_task *task, rtk_piece *piece);
bool rtk_fit_straight_line(const rtk_piece_task *task, rtk_piece *piece);
void rtk_fit_plain_keys(const rtk_piece_task *task, rtk_piece *piece);

#endif
