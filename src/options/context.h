#ifndef RTK_OPTIONS_CONTEXT_H
#define RTK_OPTIONS_CONTEXT_H

#include "base/context.h"

#include <rotrack/import.h>

/* Starts a context with the host, limits, threads and strictness that `options` ask for. */
void rtk_context_from_options(rtk_context *context, const char *source_name,
                              const rtk_import_options *options);

#endif
