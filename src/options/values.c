#include "options/values.h"

#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A ratio, so that 3cm is the same double as 0.03. A list of these ends with a NULL name. */
typedef struct suffix {
    const char *name;
    double times, over;
} suffix;

static const suffix lengths[] = {{"m", 1, 1},       {"dm", 1, 10},         {"cm", 1, 100},
                                 {"mm", 1, 1e3},    {"um", 1, 1e6},        {"\xC2\xB5m", 1, 1e6},
                                 {"km", 1e3, 1},    {"\xCE\xBCm", 1, 1e6}, {"in", 254, 1e4},
                                 {"ft", 3048, 1e4}, {"yd", 9144, 1e4},     {0}};
static const suffix angles[] = {{"", 1, 1}, {"deg", 1, 1}, {"\xC2\xB0", 1, 1}, {0}};
static const suffix rates[] = {{"", 1, 1}, {"fps", 1, 1}, {"hz", 1, 1}, {0}};
static const suffix seconds[] = {{"", 1, 1}, {"s", 1, 1}, {"ms", 1, 1e3}, {"min", 60, 1}, {0}};
static const suffix shares[] = {{"", 1, 1}, {"%", 1, 100}, {0}};
static const suffix plain[] = {{"", 1, 1}, {0}};
static const suffix sizes[] = {
    {"", 1, 1},       {"b", 1, 1},        {"k", 0x1p10, 1},   {"m", 0x1p20, 1},   {"g", 0x1p30, 1},
    {"t", 0x1p40, 1}, {"kib", 0x1p10, 1}, {"mib", 0x1p20, 1}, {"gib", 0x1p30, 1}, {"tib", 0x1p40, 1},
    {"kb", 1e3, 1},   {"mb", 1e6, 1},     {"gb", 1e9, 1},     {"tb", 1e12, 1},    {0}};

static const struct number_form {
    const suffix *suffixes;
    double least, most;
    const char *wanted;
} number_forms[] = {
    [RTK_VALUE_LENGTH] = {lengths, 1e-30, 1e30,
                          "a length above 0 with its unit (um, mm, cm, m, in, ft), such as 0.1mm"},
    [RTK_VALUE_UNIT] = {lengths, 1e-30, 1e30, "a unit (mm, cm, m, km, in, ft) or a length such as 2cm"},
    [RTK_VALUE_ANGLE] = {angles, 1e-30, 180, "degrees above 0 and up to 180, such as 0.5"},
    [RTK_VALUE_RATE] = {rates, 1e-6, 1e6,
                        "frames a second above 0 and up to 1000000, such as 30 or 30000/1001"},
    [RTK_VALUE_SECONDS] = {seconds, 1e-9, 1e9, "seconds above 0, such as 120"},
    [RTK_VALUE_SHARE] = {shares, 1e-20, 0.1, "a share above 0 and up to 0.1, such as 0.001"},
    [RTK_VALUE_INTEGER] = {plain, 1, UINT32_MAX, "a whole number from 1"},
    [RTK_VALUE_COUNT] = {plain, 1, 0x1p62, "a whole number from 1"},
    [RTK_VALUE_SIZE] = {sizes, 1, 0x1p62, "a size above 0, such as 4096, 512MiB or 16GB"},
};

int rtk_lower_case(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool rtk_words_equal(const char *word, const char *other) {
    for (; *word && rtk_lower_case(*word) == rtk_lower_case(*other); word++) {
        other++;
    }
    return *word == *other;
}

char *rtk_find_unquoted(char *text, char mark) {
    while (*text && *text != mark) {
        text += *text == '\\' && text[1] ? 2 : 1;
    }
    return text;
}

char *rtk_trim(char *text) {
    text += strspn(text, " \t");
    char *end = text;
    for (char *at = text; *at; at++) {
        if (*at == '\\' && at[1]) {
            end = ++at + 1;
        } else if (*at != ' ' && *at != '\t') {
            end = at + 1;
        }
    }
    *end = '\0';
    return text;
}

/* NaN unless all of `text` is a number with a suffix of its kind. */
static double read_quantity(rtk_value_kind kind, const char *text) {
    const char *end = text + strlen(text);
    double number = 1;
    const char *rest = rtk_parse_number(text, end, &number);
    if (!rest && kind == RTK_VALUE_UNIT) {
        rest = text;
    }
    if (rest && *rest == '/' && kind == RTK_VALUE_RATE) {
        double divisor = 0;
        rest = rtk_parse_number(rest + 1, end, &divisor);
        number = divisor > 0 ? number / divisor : NAN;
    }
    for (const suffix *unit = number_forms[kind].suffixes; rest && unit->name; unit++) {
        if (rtk_words_equal(rest + strspn(rest, " "), unit->name)) {
            return number * unit->times / unit->over;
        }
    }
    return NAN;
}

static bool refuse_number(rtk_context *context, const rtk_option *option, const char *text,
                          const char *place) {
    char most[32] = "";
    if (option->most) {
        (void)snprintf(most, sizeof most, " to %u", option->most);
    }
    return rtk_fail(context, RTK_ERROR_ARGUMENT, "%s: cannot take '%.80s'%s; give %s%s%s%s", place, text,
                    strchr(text, ',') ? " (a number has a decimal point and no commas)" : "",
                    number_forms[option->kind].wanted, most, option->word ? ", or " : "",
                    option->word ? option->word : "");
}

static bool parse_number(rtk_context *context, const rtk_option *option, const char *text, const char *place,
                         void *field) {
    rtk_value_kind kind = option->kind;
    double value = option->word_value;
    if (!option->word || !rtk_words_equal(text, option->word)) {
        const struct number_form *form = &number_forms[kind];
        value = read_quantity(kind, text);
        bool is_in_range = value >= form->least && value <= (option->most ? option->most : form->most);
        if (!is_in_range || (form->suffixes == plain && value != floor(value))) {
            return refuse_number(context, option, text, place);
        }
    }
    if (kind == RTK_VALUE_INTEGER) {
        *(uint32_t *)field = (uint32_t)value;
    } else if (kind == RTK_VALUE_COUNT || kind == RTK_VALUE_SIZE) {
        *(uint64_t *)field = (uint64_t)value;
    } else {
        *(double *)field = value;
    }
    return true;
}

static bool parse_switch(rtk_context *context, const char *text, const char *place, bool *field) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; i < RTK_COUNT_OF(words); i++) {
        if (rtk_words_equal(text, words[i])) {
            *field = i % 2;
            return true;
        }
    }
    return rtk_fail(context, RTK_ERROR_ARGUMENT, "%s: cannot take '%.80s'; give true or false", place, text);
}

void rtk_value_list_choices(const rtk_option *option, const char *separator, char *list, size_t size) {
    list[0] = '\0';
    for (size_t i = 0; option->choices[i]; i++) {
        size_t used = strlen(list);
        (void)snprintf(list + used, size - used, "%s%s", i ? separator : "", option->choices[i]);
    }
}

const char *rtk_value_choice_name(const char *option_name, int value) {
    const rtk_option *option = rtk_option_find(option_name);
    for (size_t i = 0; option->choices[i]; i++) {
        if (option->choice_values[i] == value) {
            return option->choices[i];
        }
    }
    return "unknown";
}

_Static_assert(sizeof(rtk_profile) == sizeof(int), "choices are stored as ints");

static bool parse_choice(rtk_context *context, const rtk_option *option, const char *text, const char *place,
                         void *field) {
    for (size_t i = 0; option->choices[i]; i++) {
        if (rtk_words_equal(text + (*text == '+'), option->choices[i])) {
            memcpy(field, &option->choice_values[i], sizeof(int));
            return true;
        }
    }
    char list[128];
    rtk_value_list_choices(option, ", ", list, sizeof list);
    return rtk_fail(context, RTK_ERROR_ARGUMENT, "%s: cannot take '%.80s'; give one of %s", place, text,
                    list);
}

bool rtk_value_parse(rtk_context *context, const rtk_option *option, const char *text, const char *place,
                     void *field) {
    switch (option->kind) {
    case RTK_VALUE_SWITCH:
        return parse_switch(context, text, place, field);
    case RTK_VALUE_CHOICE:
        return parse_choice(context, option, text, place, field);
    case RTK_VALUE_NAME:
        *(const char **)field = strcmp(text, option->word) == 0 ? "" : text;
        return true;
    default:
        return parse_number(context, option, text, place, field);
    }
}
