/* Names and messages. */
#ifndef RTK_BASE_TEXT_H
#define RTK_BASE_TEXT_H

#include "portable/utf8.h"

/* Matches a whole name: `*` is any run of characters, `?` any one, and `\` quotes the next. */
bool rtk_pattern_matches(const char *pattern, const char *name);
bool rtk_any_pattern_matches(const char *const *patterns, size_t count, const char *name);

/* Replaces control characters, and bytes that are not UTF-8, with `?`. */
void rtk_text_make_one_line(char *text);

#endif
