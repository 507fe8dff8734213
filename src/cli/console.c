#include "cli/console.h"

#include "platform/program.h"
#include "platform/system_error.h"
#include "text/escape.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

enum {
    LONGEST_LINE = 4096,
    PROGRESS_PREFIX_WIDTH = 6
};

/* Guarded by the lock on the streams. */
static struct {
    char progress[LONGEST_LINE]; /* what the terminal shows; empty for nothing */
    int output_error;
} console;

/* In one write, so that the lines of programs that share a log stay whole. */
RTK_PRINTF(1) static void print_to_standard_error(const char *format, ...) {
    char text[2 * LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    (void)rtk_program_write(stderr, text, strlen(text));
}

static void clear_progress(void) {
    if (*console.progress) {
        print_to_standard_error("\r\x1B[K");
        *console.progress = '\0';
    }
}

static void print_line(const char *kind, const char *message) {
    char safe[LONGEST_LINE];
    rtk_escape_into(safe, sizeof safe, message);
    rtk_program_lock_streams();
    clear_progress();
    print_to_standard_error("rotrack: %s: %s\n", kind, safe);
    rtk_program_unlock_streams();
}

void rtk_console_error(const char *format, ...) {
    char message[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    print_line("error", message);
}

void rtk_console_log(const rtk_invocation *call, rtk_severity severity, const char *message) {
    if (severity != RTK_SEVERITY_NOTE) {
        print_line("warning", message);
    } else if (!call->is_quiet) {
        print_line("note", message);
    }
}

void rtk_console_progress(const rtk_invocation *call, double fraction, const char *label) {
    size_t columns = call->is_quiet ? 0 : rtk_program_terminal_columns();
    if (columns <= PROGRESS_PREFIX_WIDTH) {
        return;
    }
    /* No character is wider than its bytes, so the line never wraps. */
    char line[LONGEST_LINE];
    (void)snprintf(line, sizeof line, "%3d%%  ", (int)(100 * fraction));
    size_t room = (columns < sizeof line ? columns : sizeof line) - PROGRESS_PREFIX_WIDTH;
    rtk_escape_into(line + PROGRESS_PREFIX_WIDTH, room, label);
    rtk_program_lock_streams();
    if (strcmp(line, console.progress) != 0) {
        print_to_standard_error("\r%s\x1B[K", line);
        memcpy(console.progress, line, strlen(line) + 1);
    }
    rtk_program_unlock_streams();
}

static void log_for_host(void *user, rtk_severity severity, const char *message) {
    rtk_console_log(user, severity, message);
}

static bool progress_for_host(void *user, double fraction) {
    const rtk_invocation *call = user;
    rtk_console_progress(call, fraction, call->operands.count ? call->operands.items[0] : "");
    return true;
}

rtk_host rtk_console_host(rtk_invocation *call) {
    rtk_host host = call->context.host;
    host.user = call;
    host.log = log_for_host;
    host.progress = progress_for_host;
    return host;
}

bool rtk_console_write(FILE *stream, rtk_buffer *text) {
    rtk_program_lock_streams();
    clear_progress();
    if (text->failed) {
        console.output_error = ENOMEM;
    } else if (text->size && !console.output_error) {
        console.output_error = rtk_program_write(stream, (const char *)text->data, text->size);
    }
    bool is_written = !console.output_error;
    rtk_program_unlock_streams();
    text->size = 0;
    return is_written;
}

bool rtk_console_finish(void) {
    clear_progress();
    if (!console.output_error && (fflush(stdout) != 0 || ferror(stdout))) {
        console.output_error = errno ? errno : EIO;
    }
    /* A reader such as `head` that has seen enough needs no message. */
    if (console.output_error && console.output_error != EPIPE) {
        rtk_console_error("cannot write to standard output: %s",
                          rtk_system_error_describe(console.output_error).text);
    }
    return !console.output_error;
}
