/* One self-contained HTML page that shows what an import makes of a source. */
#ifndef RTK_EXPORT_REPORT_REPORT_H
#define RTK_EXPORT_REPORT_REPORT_H

#include "base/buffer.h"

#include <rotrack/import.h>

/* The poses that a page holds, in nodes times frames, before it leaves frames out. */
#define RTK_REPORT_NODE_FRAMES 1000000

/* Imports `path` and appends the page to `html`, with about `node_frames` poses at most. Warnings and notes
 * go to the context's host and into the page. Free `*result` whether or not this succeeds. */
bool rtk_export_report(rtk_context *context, const char *path, const rtk_import_options *options,
                       size_t node_frames, rtk_buffer *html, rtk_result **result);

#endif
