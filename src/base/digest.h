/* Folds messages that differ only in their file, their quoted names and their numbers into the first of them,
 * with a count. */
#ifndef RTK_BASE_DIGEST_H
#define RTK_BASE_DIGEST_H

#include <rotrack/host.h>

#define RTK_MOST_MESSAGE_KINDS 32

typedef struct rtk_message_kind {
    rtk_severity severity;
    uint64_t wording, latest_file; /* hashes */
    size_t count, file_count;
    char first[sizeof(rtk_error)];
} rtk_message_kind;

/* Starts zeroed, and never allocates. */
typedef struct rtk_digest {
    size_t kind_count;
    size_t warnings_told; /* lines */
    rtk_message_kind kinds[RTK_MOST_MESSAGE_KINDS];
} rtk_digest;

/* `host` gets the message at once if there is no room for another kind. */
void rtk_digest_add(rtk_digest *digest, const rtk_host *host, rtk_severity severity, const char *message);

/* Gives the host's log a line for each kind, in the order that they first came, and forgets them. */
void rtk_digest_tell(rtk_digest *digest, const rtk_host *host);

#endif
