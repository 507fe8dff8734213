/* The fields of one record. */
#ifndef RTK_RUNTIME_PACKED_ARCHIVE_RECORDS_H
#define RTK_RUNTIME_PACKED_ARCHIVE_RECORDS_H

#include "runtime/packed/archive/syntax.h"

typedef struct rtk_record_context {
    rtk_history *history;
    uint32_t span;
    uint8_t segment_scale;
    int32_t rise; /* from the segment's first anchor to its second */
} rtk_record_context;

void rtk_walk_coefficients(rtk_walk *walk, const rtk_record_context *context,
                           int32_t coefficients[RTK_MAX_SPAN]);
void rtk_walk_plain_keys(rtk_walk *walk, const rtk_record_context *context, int32_t keys[RTK_MAX_SPAN]);

#endif
