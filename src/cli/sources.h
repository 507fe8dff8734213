/* The sources of one import, as the library takes them. */
#ifndef RTK_CLI_SOURCES_H
#define RTK_CLI_SOURCES_H

#include "cli/command.h"
#include "import/observe.h"

/* Fills the job's sources, and makes `options` its options, with the settings file's [source] sections
 * applied. All lives in `arena`. */
bool rtk_job_set_sources(rtk_context *context, rtk_arena *arena, const rtk_invocation *call,
                         const char *const *paths, size_t count, rtk_import_options *options,
                         rtk_import_job *job);

/* The first path, and how many more there are. */
const char *rtk_sources_label(rtk_context *context, rtk_arena *arena, const char *const *paths, size_t count);

#endif
