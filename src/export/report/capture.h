/* Keeps what an import shows of its work until the .rtk exists to compare it with. */
#ifndef RTK_EXPORT_REPORT_CAPTURE_H
#define RTK_EXPORT_REPORT_CAPTURE_H

#include "bake/node_findings.h"
#include "encode/metric.h"

#include <rotrack/import.h>

typedef struct rtk_captured_clip {
    rtk_motion source; /* the rest pose of an additive clip is its reference */
    const rtk_bound *bounds;
    const rtk_node_findings *findings;
    const double *track_bytes;
} rtk_captured_clip;

typedef struct rtk_captured_message {
    rtk_severity severity;
    const char *text;
} rtk_captured_message;

/* Starts with only `context` set. All lives in `arena`. */
typedef struct rtk_capture {
    rtk_context *context;
    rtk_arena arena;
    RTK_LIST(rtk_captured_clip) clips;
    RTK_LIST(rtk_captured_message) messages;
} rtk_capture;

/* Imports as rtk_import_file does, with the log and progress of the context's host. The result outlives the
 * capture, which is its host's `user`, so the import uses the default allocator. */
bool rtk_capture_import(rtk_capture *capture, const char *path, const rtk_import_options *options,
                        rtk_result **result);

#endif
