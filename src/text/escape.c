#include "text/escape.h"

#include "portable/utf8.h"
#include "text/print.h"

#include <stdio.h>
#include <string.h>

enum {
    REPLACEMENT_CHARACTER = 0xFFFD
};

typedef struct character {
    char bytes[8]; /* ends with NUL */
    uint32_t code; /* the byte itself, if it is not UTF-8 */
    bool is_utf8, is_printable;
} character;

static bool is_printable(uint32_t code) {
    bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    bool breaks_or_reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !is_control && !breaks_or_reorders;
}

static character take_character(const char **text) {
    const uint8_t *at = (const uint8_t *)*text;
    size_t left = 1;
    while (left < 4 && at[left]) {
        left++;
    }
    size_t length = rtk_utf8_character_length(at, left);
    character taken = {.code = length > 1 ? at[0] & (0x7FU >> length) : at[0], .is_utf8 = length != 0};
    for (size_t i = 1; i < length; i++) {
        taken.code = taken.code << 6 | (at[i] & 0x3FU);
    }
    taken.is_printable = taken.is_utf8 && is_printable(taken.code);
    memcpy(taken.bytes, at, length);
    *text += length ? length : 1;
    return taken;
}

static character take_spelled_out(const char **text) {
    character taken = take_character(text);
    if (!taken.is_printable && (!taken.is_utf8 || taken.code < 0x80)) {
        (void)snprintf(taken.bytes, sizeof taken.bytes, "\\x%02X", taken.code & 0xFFU);
    } else if (!taken.is_printable) {
        (void)snprintf(taken.bytes, sizeof taken.bytes, "\\u%04X", taken.code & 0xFFFFU);
    }
    return taken;
}

void rtk_print_escaped(rtk_buffer *out, const char *text) {
    while (*text) {
        character next = take_spelled_out(&text);
        rtk_print_text(out, next.bytes);
    }
}

void rtk_escape_into(char *out, size_t size, const char *text) {
    size_t used = 0;
    while (*text) {
        character next = take_spelled_out(&text);
        size_t length = strlen(next.bytes);
        if (used + length >= size) {
            break;
        }
        memcpy(out + used, next.bytes, length);
        used += length;
    }
    out[used] = '\0';
}

void rtk_print_json_string(rtk_buffer *out, const char *text) {
    rtk_print_text(out, "\"");
    while (*text) {
        character next = take_character(&text);
        if (next.is_printable) {
            rtk_print_text(out, next.code == '"' || next.code == '\\' ? "\\" : "");
            rtk_print_text(out, next.bytes);
        } else {
            rtk_print(out, "\\u%04x", next.is_utf8 ? next.code : REPLACEMENT_CHARACTER);
        }
    }
    rtk_print_text(out, "\"");
}

static bool starts_formula(const char *text) {
    text += strspn(text, " \"");
    return *text && strchr("=+-@", *text);
}

void rtk_print_csv_field(rtk_buffer *out, const char *text) {
    const char *quote = strpbrk(text, ",;\" ") ? "\"" : "";
    rtk_print_text(out, quote);
    /* Where the list separator is a semicolon, a spreadsheet starts a cell after each. */
    for (bool starts_cell = true; *text;) {
        rtk_print_text(out, starts_cell && starts_formula(text) ? "'" : "");
        character next = take_spelled_out(&text);
        rtk_print_text(out, next.code == '"' ? "\"\"" : next.bytes);
        starts_cell = next.code == ';';
    }
    rtk_print_text(out, quote);
}
