/* Text and numbers, appended to a buffer. The program stays in the C locale. */
#ifndef RTK_TEXT_PRINT_H
#define RTK_TEXT_PRINT_H

#include "base/buffer.h"

#define RTK_FLOAT_TEXT_SIZE 24

void rtk_print(rtk_buffer *out, const char *format, ...) RTK_PRINTF(2);
void rtk_print_text(rtk_buffer *out, const char *text);
void rtk_print_spaces(rtk_buffer *out, size_t count);

/* A new string in `arena`. */
char *rtk_format(rtk_context *context, rtk_arena *arena, const char *format, ...) RTK_PRINTF(3);

/* Writes what %.9g would, but much sooner, and 0 for -0. Returns the length; there is no NUL. */
size_t rtk_float_to_text(float value, char text[RTK_FLOAT_TEXT_SIZE]);

/* "s", unless `count` is 1. */
const char *rtk_plural(uint64_t count);

#endif
