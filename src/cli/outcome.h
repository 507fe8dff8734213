/* What came of importing or verifying one source, as messages and JSON. */
#ifndef RTK_CLI_OUTCOME_H
#define RTK_CLI_OUTCOME_H

#include "base/buffer.h"
#include "base/digest.h"
#include "cli/command.h"

/* Warnings and notes, held until their turn. Start with `{.context = context}`, and release it as any buffer.
 */
typedef rtk_buffer rtk_log;

/* A host's log callback, whose user is an rtk_log. */
void rtk_log_add(void *log, rtk_severity severity, const char *message);

/* Adds its messages to the digest, which may pass some on to `host`. */
void rtk_log_digest(const rtk_log *log, rtk_digest *digest, const rtk_host *host);

/* A member of an open object. */
void rtk_print_log_json(rtk_buffer *out, const char *key, const rtk_log *log, rtk_severity severity);

/* Members of an open object. `result` may be NULL. */
void rtk_print_outcome_json(rtk_buffer *out, const rtk_error *error, const rtk_log *log,
                            const rtk_result *result);
void rtk_print_names_json(rtk_buffer *out, const char *key, const char *const *names, size_t count);

#endif
