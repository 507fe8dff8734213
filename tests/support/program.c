#include "support/program.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static char scratch[] = BUILD_DIR "/scratch-XXXXXX";
static char *last_out, *last_err;

static int run_shell(const char *script, const char *argument) {
    pid_t child = fork();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", script, scratch, BUILD_DIR, argument, (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void remove_scratch(void) {
    run_shell("chmod -R u+rwx \"$0\" && rm -rf \"$0\"", "");
    free(last_out);
    free(last_err);
}

void program_enter_scratch(void) {
    ck_assert_ptr_nonnull(mkdtemp(scratch));
    ck_assert_int_eq(atexit(remove_scratch), 0);
    ck_assert_int_eq(
        run_shell("cp -R \"$2\" \"$0/work\" && chmod -R u+w \"$0\"", SOURCE_DIR "/tests/cli/data"), 0);
    ck_assert(chdir(scratch) == 0 && chdir("work") == 0);
}

char *program_read_text(const char *path) {
    return test_read_file(path, NULL);
}

void program_write_file(const char *path, const void *data, size_t size) {
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file && fwrite(data, 1, size, file) == size && fclose(file) == 0, "cannot write %s", path);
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
