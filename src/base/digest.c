#include "base/digest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_START " (and "
#define COUNT_END " more like it)"

/* FNV-1a. */
#define EMPTY_HASH 0xCBF29CE484222325ULL

static uint64_t hash_with(uint64_t hash, char letter) {
    return (hash ^ (uint8_t)letter) * 0x100000001B3ULL;
}

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/* If `text` is `start`, a number and `end`: what follows. Else NULL. */
static const char *after_count(const char *text, const char *start, const char *end, size_t *count) {
    if (strncmp(text, start, strlen(start)) != 0 || !is_digit(text[strlen(start)])) {
        return NULL;
    }
    char *rest;
    *count = strtoul(text + strlen(start), &rest, 10);
    return strncmp(rest, end, strlen(end)) == 0 ? rest + strlen(end) : NULL;
}

/* An apostrophe inside a word neither opens a name nor closes one. */
static const char *after_quoted_name(const char *text, bool starts_word) {
    for (const char *end = text; starts_word && *text == '\'' && (end = strchr(end + 1, '\''));) {
        if (strchr(" ,:;)", end[1])) {
            return end + 1;
        }
    }
    return NULL;
}

static const char *after_number(const char *text, bool starts_word) {
    if (!starts_word || !is_digit(text[*text == '-'])) {
        return NULL;
    }
    return text + strspn(text, "0123456789.e+-");
}

static uint64_t hash_wording(const char *text) {
    uint64_t hash = EMPTY_HASH;
    for (const char *at = text; *at;) {
        bool starts_word = at == text || at[-1] == ' ' || at[-1] == '(';
        size_t count;
        const char *after = after_quoted_name(at, starts_word);
        after = after ? after : after_number(at, starts_word);
        after = after ? after : after_count(at, " and ", " more", &count);
        hash = after ? hash : hash_with(hash, *at);
        at = after ? after : at + 1;
    }
    return hash;
}

/* Cuts out the count of a message that is folded already. Returns how many it stands for. */
static size_t unfold(char *text) {
    for (char *at = text; (at = strstr(at, COUNT_START)); at++) {
        size_t more;
        const char *after = after_count(at, COUNT_START, COUNT_END, &more);
        if (after) {
            memmove(at, after, strlen(after) + 1);
            return more + 1;
        }
    }
    return 1;
}

static void tell(rtk_digest *digest, const rtk_host *host, rtk_severity severity, const char *message) {
    digest->warnings_told += severity == RTK_SEVERITY_WARNING;
    if (host->log) {
        host->log(host->user, severity, message);
    }
}

void rtk_digest_add(rtk_digest *digest, const rtk_host *host, rtk_severity severity, const char *message) {
    rtk_message_kind added = {.severity = severity, .latest_file = EMPTY_HASH, .file_count = 1};
    (void)snprintf(added.first, sizeof added.first, "%s", message);
    added.count = unfold(added.first);
    const char *after_file = strstr(added.first, ": ");
    after_file = after_file ? after_file : added.first;
    for (const char *at = added.first; at < after_file; at++) {
        added.latest_file = hash_with(added.latest_file, *at);
    }
    added.wording = hash_wording(after_file);
    for (rtk_message_kind *kind = digest->kinds; kind < digest->kinds + digest->kind_count; kind++) {
        if (kind->wording == added.wording && kind->severity == severity) {
            kind->count += added.count;
            kind->file_count += kind->latest_file != added.latest_file;
            kind->latest_file = added.latest_file;
            return;
        }
    }
    if (digest->kind_count < RTK_MOST_MESSAGE_KINDS) {
        digest->kinds[digest->kind_count++] = added;
    } else {
        tell(digest, host, severity, message);
    }
}

void rtk_digest_tell(rtk_digest *digest, const rtk_host *host) {
    for (const rtk_message_kind *kind = digest->kinds; kind < digest->kinds + digest->kind_count; kind++) {
        char count[96] = "";
        if (kind->file_count > 1) {
            (void)snprintf(count, sizeof count, COUNT_START "%zu more like it, over %zu files)",
                           kind->count - 1, kind->file_count);
        } else if (kind->count > 1) {
            (void)snprintf(count, sizeof count, COUNT_START "%zu" COUNT_END, kind->count - 1);
        }
        const char *remedy = strrchr(kind->first, ';');
        remedy = remedy ? remedy : strchr(kind->first, '\0');
        char line[sizeof kind->first + sizeof count];
        (void)snprintf(line, sizeof line, "%.*s%s%s", (int)(remedy - kind->first), kind->first, count,
                       remedy);
        tell(digest, host, kind->severity, line);
    }
    digest->kind_count = 0;
}
