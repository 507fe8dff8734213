/* The runtime profile's encoder: plan, fit the anchors, fit the segments, write. */
#ifndef RTK_ENCODE_PACKED_ENCODE_H
#define RTK_ENCODE_PACKED_ENCODE_H

#include "encode/compress.h"

uint32_t rtk_attempt_count(const rtk_compress_job *job);

/* Appends runtime-profile tracks, which meet the bound if floats can. Each attempt gives other bytes. */
bool rtk_encode_packed(rtk_context *context, const rtk_compress_job *job, uint32_t attempt, rtk_buffer *out);

#endif
