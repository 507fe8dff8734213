/* The tables that import and verify print for people. */
#ifndef RTK_CLI_SUMMARY_H
#define RTK_CLI_SUMMARY_H

#include "base/buffer.h"

#include <rotrack/import.h>

/* A row for each clip. */
void rtk_print_import_summary(rtk_buffer *out, const rtk_result *result);
void rtk_print_verify_summary(rtk_buffer *out, const rtk_result *result);

/* Empty if there is no such node. */
const char *rtk_result_node_name(const rtk_result *result, uint32_t node);
double rtk_clip_report_ratio(const rtk_clip_report *clip);

#endif
