/* An import that shows its work, for the report and the benchmark. */
#ifndef RTK_IMPORT_OBSERVE_H
#define RTK_IMPORT_OBSERVE_H

#include "bake/node_findings.h"
#include "encode/compress.h"

#include <rotrack/import.h>

/* Valid during the call only. */
typedef struct rtk_observed_clip {
    const rtk_compress_job *job; /* the source's keys and the bounds; its profile may be raw */
    const rtk_clip_report *report;
    const rtk_node_findings *findings; /* one a node */
    const double *track_bytes;         /* one a node */
} rtk_observed_clip;

typedef struct rtk_observer {
    void *user;
    /* Called for each clip, in the order of the file being made. False, after rtk_fail, ends the import. */
    bool (*see_clip)(void *user, rtk_context *context, const rtk_observed_clip *clip);
} rtk_observer;

/* As rtk_import_file. */
rtk_status rtk_import_observed(const char *path, const rtk_import_options *options,
                               const rtk_observer *observer, rtk_result **result, rtk_error *error);

#endif
