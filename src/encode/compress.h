/* The encoder of the runtime and archive profiles. */
#ifndef RTK_ENCODE_COMPRESS_H
#define RTK_ENCODE_COMPRESS_H

#include "base/buffer.h"
#include "encode/metric.h"

#include <rotrack/import.h>

typedef struct rtk_compress_job {
    const rtk_motion *motion;
    const rtk_bound *bounds; /* one a node */
    rtk_profile profile;     /* runtime or archive */
    bool has_trs;
    uint32_t effort;               /* 1 to RTK_MAX_EFFORT */
    const char *clip_name;         /* for messages */
    const char *const *node_names; /* for messages */
    double metres_per_unit;        /* for messages */
} rtk_compress_job;

/* Appends the tracks to `out`, having checked them with rtk_measure, whose findings it gives. Fails with
 * RTK_ERROR_PRECISION where floats cannot hold the bound. `track_bytes` is NULL, or receives each node's
 * share of the bytes. The bytes do not depend on the number of threads or on the processor. */
bool rtk_compress(rtk_context *context, const rtk_compress_job *job, rtk_buffer *out,
                  rtk_measurement *measurement, double *track_bytes);

#endif
