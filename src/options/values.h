/* Single option values in text, whatever the host's locale. */
#ifndef RTK_OPTIONS_VALUES_H
#define RTK_OPTIONS_VALUES_H

#include "options/options.h"

/* Reads a switch, choice, number or name into `field`, which has the type of the option's field and is left
 * alone on failure. `place` starts the message. A name is not copied. */
bool rtk_value_parse(rtk_context *context, const rtk_option *option, const char *text, const char *place,
                     void *field);

/* Writes an option's choices with `separator` between them. */
void rtk_value_list_choices(const rtk_option *option, const char *separator, char *list, size_t size);

/* The word that gives `value` to the option of that name; "unknown" if none does. */
const char *rtk_value_choice_name(const char *option_name, int value);

/* These know the case of ASCII letters only. */
int rtk_lower_case(char letter);
bool rtk_words_equal(const char *word, const char *other);

/* The first `mark` that no backslash quotes, or else the end of the text. */
char *rtk_find_unquoted(char *text, char mark);

/* Cuts spaces and tabs from both ends, in place. A backslash keeps the space that follows it. */
char *rtk_trim(char *text);

#endif
