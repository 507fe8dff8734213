/* Writes the tracks of single numbers that runtime/scalars.h reads. */
#ifndef RTK_ENCODE_SCALARS_WRITER_H
#define RTK_ENCODE_SCALARS_WRITER_H

#include "bake/timeline.h"
#include "encode/compress.h"

typedef struct rtk_scalar_source {
    rtk_channel keys; /* of one float each */
    double bound;
} rtk_scalar_source;

/* The error that a scalar is held to: its bound, unless its values are too large for floats to show that. */
double rtk_scalar_tolerance(const rtk_scalar_source *source, size_t key_count);

/* Appends the ranges and the keys. Each scalar's lowest and highest values come out exact, and so do all the
 * values of one that only jumps between whole numbers. `clip` lends its profile, effort and name. */
bool rtk_write_scalars(rtk_context *context, const rtk_compress_job *clip, const rtk_timeline *timeline,
                       const rtk_scalar_source *sources, uint32_t count, rtk_buffer *out);

#endif
