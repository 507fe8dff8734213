#include "base/context.h"

#include "base/digest.h"
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Leaves room for the cause after even the longest path. */
enum {
    LONGEST_SOURCE_NAME = 400
};

static uint64_t or_default(uint64_t value, uint64_t fallback) {
    return value ? value : fallback;
}

void rtk_context_init(rtk_context *context, const char *source_name, const rtk_context_settings *settings) {
    *context = (rtk_context){.source_name = source_name, .threads = 1};
    if (settings) {
        context->host = settings->host;
        context->limits = settings->limits;
        context->threads = settings->threads ? settings->threads : 1;
        context->strict = settings->strict;
    }
    rtk_limits *limits = &context->limits;
    limits->file_bytes = or_default(limits->file_bytes, RTK_DEFAULT_MAX_FILE_BYTES);
    context->has_own_unpacked_limit = limits->unpacked_bytes != 0;
    limits->unpacked_bytes = or_default(limits->unpacked_bytes, RTK_DEFAULT_MAX_UNPACKED_BYTES);
    limits->nodes = or_default(limits->nodes, RTK_DEFAULT_MAX_NODES);
    limits->depth = or_default(limits->depth, RTK_DEFAULT_MAX_DEPTH);
    limits->frames = or_default(limits->frames, RTK_DEFAULT_MAX_FRAMES);
    limits->node_frames = or_default(limits->node_frames, RTK_DEFAULT_MAX_NODE_FRAMES);
}

RTK_VPRINTF(3)
static void compose(const rtk_context *context, rtk_error *out, const char *format, va_list arguments) {
    int used = 0;
    if (context->source_name) {
        size_t length = strlen(context->source_name);
        size_t cut = length > LONGEST_SOURCE_NAME ? length - LONGEST_SOURCE_NAME : 0;
        used = snprintf(out->message, sizeof out->message, "%s%s: ", cut ? "..." : "",
                        context->source_name + cut);
    }
    rtk_c_vsnprintf(out->message + used, sizeof out->message - (size_t)used, format, arguments);
    rtk_text_make_one_line(out->message);
}

void rtk_record_failure(rtk_context *context, rtk_status status, const char *format, ...) {
    if (context->error.status != RTK_OK) {
        return;
    }
    context->error.status = status;
    va_list arguments;
    va_start(arguments, format);
    compose(context, &context->error, format, arguments);
    va_end(arguments);
}

RTK_VPRINTF(3)
static void tell_host(rtk_context *context, rtk_severity severity, const char *format, va_list arguments) {
    if (!context->host.log) {
        return;
    }
    rtk_error line;
    compose(context, &line, format, arguments);
    if (context->digest) {
        rtk_digest_add(context->digest, &context->host, severity, line.message);
    } else {
        context->host.log(context->host.user, severity, line.message);
    }
}

void rtk_warn(rtk_context *context, const char *format, ...) {
    va_list arguments;
    if (context->warning_count++ == 0) {
        va_start(arguments, format);
        rtk_c_vsnprintf(context->first_warning, sizeof context->first_warning, format, arguments);
        va_end(arguments);
    }
    va_start(arguments, format);
    tell_host(context, RTK_SEVERITY_WARNING, format, arguments);
    va_end(arguments);
}

void rtk_note(rtk_context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell_host(context, RTK_SEVERITY_NOTE, format, arguments);
    va_end(arguments);
}

static void ignore_message(void *user, rtk_severity severity, const char *message) {
    (void)user;
    (void)severity;
    (void)message;
}

void rtk_context_use_digest(rtk_context *context, struct rtk_digest *digest) {
    context->digest = digest;
    context->host.log = context->host.log ? context->host.log : ignore_message;
}

rtk_context rtk_context_mute(rtk_context *context) {
    const rtk_context before = *context;
    context->host.log = NULL;
    return before;
}

void rtk_context_unmute(rtk_context *context, const rtk_context *before) {
    context->source_name = before->source_name;
    context->host.log = before->host.log;
    context->warning_count = before->warning_count;
}

bool rtk_passes_strict(rtk_context *context) {
    return !context->strict || !context->warning_count ||
           rtk_fail(context, RTK_ERROR_STRICT, "--strict allows no warning, and there %s %u; the first: %s",
                    context->warning_count == 1 ? "was" : "were", (unsigned)context->warning_count,
                    context->first_warning);
}

bool rtk_report_progress(rtk_context *context, double fraction) {
    if (fraction > context->progress) {
        context->progress = fraction;
    }
    return rtk_keep_going(context);
}

bool rtk_keep_going(rtk_context *context) {
    if (context->error.status == RTK_ERROR_CANCELLED) {
        return false;
    }
    if (context->host.progress && !context->host.progress(context->host.user, context->progress)) {
        return rtk_fail(context, RTK_ERROR_CANCELLED, "the import was cancelled");
    }
    return true;
}

bool rtk_within_limit(rtk_context *context, rtk_limit limit, double amount, const char *place) {
    const rtk_limits *limits = &context->limits;
    const struct {
        uint64_t most;
        const char *unit, *flag;
    } rows[] = {
        [RTK_LIMIT_FILE_BYTES] = {limits->file_bytes, "bytes", "--max-file-size"},
        [RTK_LIMIT_UNPACKED_BYTES] = {limits->unpacked_bytes, "decompressed bytes", "--max-unpacked-size"},
        [RTK_LIMIT_NODES] = {limits->nodes, "nodes", "--max-nodes"},
        [RTK_LIMIT_DEPTH] = {limits->depth, "levels of nesting", "--max-depth"},
        [RTK_LIMIT_FRAMES] = {limits->frames, "frames", "--max-frames"},
        [RTK_LIMIT_NODE_FRAMES] = {limits->node_frames, "nodes times frames", "--max-node-frames"},
    };
    if (amount <= (double)rows[limit].most) {
        return true;
    }
    return rtk_fail(context, RTK_ERROR_LIMIT,
                    "%s: %.15g %s is past the limit of %llu; if that is intended, raise %s", place, amount,
                    rows[limit].unit, (unsigned long long)rows[limit].most, rows[limit].flag);
}
