#ifndef RTK_IMPORT_REMARKS_H
#define RTK_IMPORT_REMARKS_H

#include "bake/node_findings.h"
#include "bake/timeline.h"
#include "encode/compress.h"

#include <rotrack/import.h>

/* Tells the host what a baked clip loses, or may play differently from its source. */
void rtk_remark_on_clip(rtk_context *context, const rtk_compress_job *job, const rtk_node_findings *findings,
                        const rtk_timeline *timeline, bool is_rate_given);

#endif
