#include "support/program.h"

#include "platform/file.h"
#include "support/shell.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static char scratch[sizeof BUILD_DIR + 64];
static char *last_out, *last_err;

static int run_shell(const char *script, const char *argument) {
    return shell_run(script, (const char *[]){scratch, BUILD_DIR, argument});
}

static void remove_scratch(void) {
    shell_change_folder(BUILD_DIR); /* Windows removes no folder that a process is in */
    run_shell("chmod -R u+rwx \"$0\" && rm -rf \"$0\"", "");
    free(last_out);
    free(last_err);
    last_out = last_err = NULL;
}

/* Where Check cannot fork, all tests of a suite come here in one process. */
void program_enter_scratch(void) {
    if (*scratch) {
        remove_scratch();
    } else {
        ck_assert_int_eq(atexit(remove_scratch), 0);
    }
    (void)snprintf(scratch, sizeof scratch, BUILD_DIR "/scratch-XXXXXX");
    ck_assert(shell_make_folder(scratch));
    ck_assert_int_eq(
        run_shell("cp -R \"$2\" \"$0/work\" && chmod -R u+w \"$0\"", SOURCE_DIR "/tests/cli/data"), 0);
    ck_assert(shell_change_folder(scratch) && shell_change_folder("work"));
}

char *program_read_text(const char *path) {
    return test_read_file(path, NULL);
}

void program_write_file(const char *path, const void *data, size_t size) {
    /* Not with fopen, which takes no UTF-8 on Windows. */
    rtk_context context;
    rtk_context_init(&context, path, NULL);
    ck_assert_msg(rtk_file_replace(&context, path, data, size), "%s", context.error.message);
}

program_run program_expect(int status, const char *format, ...) {
    char command[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    int got = run_shell("PATH=$1:$PATH; exec >../out 2>../err </dev/null; eval \"$2\"", command);
    free(last_out);
    free(last_err);
    last_out = program_read_text("../out");
    last_err = program_read_text("../err");
    ck_assert_msg(got == status, "%s\nexited with %d, not %d: %.1000s", command, got, status, last_err);
    return (program_run){got, last_out, last_err};
}

void program_expect_refusal(int status, const char *command, const char *part) {
    program_run run = program_expect(status, "%s", command);
    assert_contains(run.err, part);
    ck_assert_msg(strchr(run.err, '\n') == run.err + strlen(run.err) - 1, "not one line: %s", run.err);
    ck_assert_str_eq(run.out, "");
}
