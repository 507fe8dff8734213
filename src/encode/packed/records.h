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
    /* Each channel's mean squared error, in limits, if every key were off by one quantiser step. */
    float weights[4];
} rtk_piece_task;

/* Has the batch adopt plain keys that stay as they are through `holds`, whose bit j stands for key j to the
 * next. Returns whether they meet the goal; if none do, they are as exact as they can be. */
bool rtk_fit_plain_keys(const rtk_piece_task *task, uint32_t holds, rtk_piece *piece);

#endif
