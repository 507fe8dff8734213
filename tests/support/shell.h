/* What support/program.c needs of the system. */
#ifndef RTK_TESTS_SUPPORT_SHELL_H
#define RTK_TESTS_SUPPORT_SHELL_H

#include <stdbool.h>

/* Runs a script of sh with `words` as $0, $1 and $2, and returns its exit status, or -1. */
int shell_run(const char *script, const char *const words[3]);

/* Makes a new folder, and writes its name over the six Xs that end `path`. */
bool shell_make_folder(char *path);
bool shell_change_folder(const char *path);

#endif
