/* One import's link to its host: errors, warnings, progress and limits. */
#ifndef RTK_BASE_CONTEXT_H
#define RTK_BASE_CONTEXT_H

#include "base/c_locale.h"

#include <rotrack/host.h>

#define RTK_PRINTF(format_index) RTK_CHECK_FORMAT(format_index, (format_index) + 1)
#define RTK_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Functions that take a context return false or NULL after recording why in `error`. */
typedef struct rtk_context {
    const char *source_name; /* starts every message; may be NULL */
    rtk_host host;
    rtk_limits limits;           /* defaults filled in, but for loader_seconds */
    bool has_own_unpacked_limit; /* the options gave one */
    uint32_t threads;            /* at least 1 */
    bool strict;
    rtk_error error; /* the first failure */
    uint32_t warning_count;
    char first_warning[512]; /* for the error under `strict` */
    double progress;
    struct rtk_digest *digest; /* takes the messages in the host's place; may be NULL */
} rtk_context;

/* Zero fields mean the default limits and one thread. */
typedef struct rtk_context_settings {
    rtk_host host;
    rtk_limits limits;
    uint32_t threads;
    bool strict;
} rtk_context_settings;

/* `settings` may be NULL. */
void rtk_context_init(rtk_context *context, const char *source_name, const rtk_context_settings *settings);

/* Keeps the first failure. Write the message as "place: cause; remedy". */
void rtk_record_failure(rtk_context *context, rtk_status status, const char *format, ...) RTK_PRINTF(3);

/* A macro, so that compilers and analysers see that it is always false. */
#define rtk_fail(...) (rtk_record_failure(__VA_ARGS__), rtk_false())
static inline bool rtk_false(void) {
    return false;
}

/* For a result that may be wrong. Under `strict` the import goes on, to tell of all, and then fails. */
void rtk_warn(rtk_context *context, const char *format, ...) RTK_PRINTF(2);
void rtk_note(rtk_context *context, const char *format, ...) RTK_PRINTF(2);

/* From now on the digest holds the messages, and counts them even for a host without a log. */
void rtk_context_use_digest(rtk_context *context, struct rtk_digest *digest);

/* For work that is done a second time: between these two, messages are neither told nor counted. The second
 * takes what the first returned, and also puts the source's name back. */
rtk_context rtk_context_mute(rtk_context *context);
void rtk_context_unmute(rtk_context *context, const rtk_context *before);

/* Fails if `strict` is set and there was a warning. */
bool rtk_passes_strict(rtk_context *context);

/* Both return false once the host cancels. Long loops poll rtk_keep_going. */
bool rtk_report_progress(rtk_context *context, double fraction);
bool rtk_keep_going(rtk_context *context);

typedef enum rtk_limit {
    RTK_LIMIT_FILE_BYTES,
    RTK_LIMIT_UNPACKED_BYTES,
    RTK_LIMIT_NODES,
    RTK_LIMIT_DEPTH,
    RTK_LIMIT_FRAMES,
    RTK_LIMIT_NODE_FRAMES
} rtk_limit;

/* Fails, naming `place` and the flag that raises the limit, if `amount` is past it or NaN. */
bool rtk_within_limit(rtk_context *context, rtk_limit limit, double amount, const char *place);

#endif
