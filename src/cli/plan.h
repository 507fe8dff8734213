/* Which sources an import reads, and where each one's output goes. */
#ifndef RTK_CLI_PLAN_H
#define RTK_CLI_PLAN_H

#include "cli/command.h"

typedef struct rtk_planned_file {
    const char *input;      /* of a merge: the first */
    const char *output;     /* NULL for a folder that could not be used */
    const rtk_error *error; /* why not */
} rtk_planned_file;

typedef struct rtk_plan {
    RTK_LIST(rtk_planned_file) files;
    rtk_name_list merged; /* the sources of the one file; empty unless it is a merge */
    bool has_output_folder;
} rtk_plan;

/* Expands folders, names the outputs and refuses collisions. The plan lives in the call's arena. */
rtk_exit rtk_plan_make(rtk_invocation *call, rtk_plan *plan);

/* The files that the first `operand_count` operands name or, as folders, hold: each once, and in order.
 * Prints its error. The list lives in the call's arena. */
bool rtk_list_sources(rtk_invocation *call, size_t operand_count, rtk_name_list *sources);

#endif
