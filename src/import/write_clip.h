/* Writes a baked clip's section, within its bounds. */
#ifndef RTK_IMPORT_WRITE_CLIP_H
#define RTK_IMPORT_WRITE_CLIP_H

#include "bake/bake.h"
#include "encode/compress.h"
#include "encode/container_writer.h"

typedef struct rtk_clip_output {
    rtk_container_writer *writer;
    rtk_clip_info *info; /* gets its bytes, and the profile that was written */
    double *track_bytes; /* one a node */
    rtk_measurement measurement;
    size_t tracks_start; /* in the writer's bytes */
} rtk_clip_output;

bool rtk_write_clip(rtk_context *context, const rtk_compress_job *job, const rtk_timeline *timeline,
                    rtk_baked_clip *baked, rtk_clip_output *output);

#endif
