#include "base/text.h"

#include <string.h>

static const char *next_character(const char *text) {
    do {
        text++;
    } while (((uint8_t)*text & 0xC0U) == 0x80);
    return text;
}

bool rtk_pattern_matches(const char *pattern, const char *name) {
    const char *after_star = NULL;
    const char *retry = NULL;
    while (*name) {
        const char *literal = pattern[0] == '\\' && pattern[1] ? pattern + 1 : pattern;
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (*pattern == '?') {
            pattern++;
            name = next_character(name);
        } else if (*literal == *name) {
            pattern = literal + 1;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = retry = next_character(retry);
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

bool rtk_any_pattern_matches(const char *const *patterns, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (rtk_pattern_matches(patterns[i], name)) {
            return true;
        }
    }
    return false;
}

void rtk_text_make_one_line(char *text) {
    uint8_t *at = (uint8_t *)text;
    for (size_t left = strlen(text); left;) {
        size_t length = rtk_utf8_character_length(at, left);
        bool is_control = at[0] < 0x20 || at[0] == 0x7F || (length == 2 && at[0] == 0xC2 && at[1] < 0xA0);
        if (!length || is_control) {
            length = length ? length : 1;
            memset(at, '?', length);
        }
        at += length;
        left -= length;
    }
}
