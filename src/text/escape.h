/* Keeps a name from a file as text, wherever it is written. */
#ifndef RTK_TEXT_ESCAPE_H
#define RTK_TEXT_ESCAPE_H

#include "base/buffer.h"

/* For a terminal: control characters, marks that reorder a line and bytes that are not UTF-8 are spelled out,
 * as \x1B or \u202E. */
void rtk_print_escaped(rtk_buffer *out, const char *text);

/* The same into `size` bytes, at least 1, cut at a whole character. */
void rtk_escape_into(char *out, size_t size, const char *text);

/* A quoted string. Bytes that are not UTF-8 become U+FFFD. */
void rtk_print_json_string(rtk_buffer *out, const char *text);

/* A field escaped as for a terminal, quoted if need be, and with ' before what a spreadsheet would run. */
void rtk_print_csv_field(rtk_buffer *out, const char *text);

#endif
