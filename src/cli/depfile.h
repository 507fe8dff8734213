/* Dependency rules as Make and Ninja read them. */
#ifndef RTK_CLI_DEPFILE_H
#define RTK_CLI_DEPFILE_H

#include "base/buffer.h"

#include <rotrack/import.h>

/* Appends the rule for `output`. `settings` may be NULL. Fails, in the buffer's context and leaving the
 * buffer as it was, if a path has no safe spelling. */
bool rtk_depfile_add(rtk_buffer *out, const char *output, const char *const *inputs, size_t input_count,
                     const char *settings, const rtk_result *result);

#endif
