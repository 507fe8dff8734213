/* What the rotrack program, and never a library, asks of the system: its arguments, signals and the terminal.
 */
#ifndef RTK_PLATFORM_PROGRAM_H
#define RTK_PLATFORM_PROGRAM_H

#include <stdbool.h>
#include <stdio.h>

/* Turns a closed pipe and the limit on file size into failed writes, and keeps files from taking the place of
 * a closed standard stream. */
void rtk_program_start(void);

/* The arguments after the program's name, as UTF-8, and then NULL. Windows' shells leave wildcards to the
 * program, so there a word such as *.fbx becomes the files that match, if `is_file_name` holds for it.
 * Returns NULL for lack of memory. */
char **rtk_program_arguments(char **words_of_main, bool (*is_file_name)(const char *word));

/* Writes UTF-8 to stdout or stderr, and flushes it. Returns 0 or a number for rtk_system_error_describe. */
int rtk_program_write(FILE *stream, const char *text, size_t size);

/* Between these, a request to stop such as Ctrl-C waits, so that it leaves no temporary file. Any thread. */
void rtk_program_hold_stop(void);
void rtk_program_allow_stop(void);

/* The width of standard error if it is a terminal that can redraw a line, else 0. */
unsigned rtk_program_terminal_columns(void);

/* One thread at a time prints between these. They nest. */
void rtk_program_lock_streams(void);
void rtk_program_unlock_streams(void);

/* Whether writing to `path` would land in the file or pipe behind standard output. */
bool rtk_program_is_standard_output(const char *path);

#endif
