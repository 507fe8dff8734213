/* Runs the built program as a user would: from a shell, in a scratch folder. */
#ifndef RTK_TESTS_SUPPORT_PROGRAM_H
#define RTK_TESTS_SUPPORT_PROGRAM_H

#include "base/context.h"
#include "support/files.h"
#include "support/suite.h"

#include <string.h>

/* The texts last until the next run. */
typedef struct program_run {
    int status;
    const char *out, *err;
} program_run;

/* Moves into a new folder, removed when the test passes, that holds a copy of tests/cli/data. */
void program_enter_scratch(void);

/* Runs a line of sh, with the build folder first in PATH, and asserts its exit status. */
program_run program_expect(int status, const char *format, ...) RTK_PRINTF(2);

/* Asserts the status, an empty standard output, and one line of standard error that holds `part`. */
void program_expect_refusal(int status, const char *command, const char *part);

/* All of a file, to be freed. */
char *program_read_text(const char *path);
void program_write_file(const char *path, const void *data, size_t size);

#endif
