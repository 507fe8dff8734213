/* Windows knows legacy encodings only by their code pages' numbers, and UTF-32 not at all. */
#include "platform/encoding.h"

#include "platform/windows/system.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_ISO_8859_PAGE = 28590,
    FIRST_SURROGATE = 0xD800,
    FIRST_LOW_SURROGATE = 0xDC00,
    SURROGATES_OF_A_KIND = 0x400,
    FIRST_PAIRED_CHARACTER = 0x10000,
    LAST_CHARACTER = 0x10FFFF
};

typedef struct plain_name {
    char text[48];
} plain_name;

/* Lower-case letters and digits alone. */
static plain_name plain_name_of(const char *encoding) {
    plain_name name = {""};
    for (size_t length = 0; *encoding && length + 1 < sizeof name.text; encoding++) {
        char lower = (char)(*encoding | ('a' - 'A'));
        if ((lower >= 'a' && lower <= 'z') || (*encoding >= '0' && *encoding <= '9')) {
            name.text[length++] = lower;
        }
    }
    return name;
}

/* 0 if there is none. */
static UINT code_page_of(const char *name) {
    static const struct {
        const char *name;
        UINT page;
    } named[] = {{"latin1", 28591}, {"latin2", 28592}, {"latin5", 28599},   {"latin9", 28605},
                 {"shiftjis", 932}, {"sjis", 932},     {"windows31j", 932}, {"eucjp", 20932},
                 {"gb2312", 936},   {"gbk", 936},      {"euccn", 936},      {"gb18030", 54936},
                 {"big5", 950},     {"euckr", 949},    {"uhc", 949},        {"ksc56011987", 949},
                 {"koi8r", 20866},  {"koi8u", 21866},  {"tis620", 874},     {"macintosh", 10000}};
    for (size_t i = 0; i < RTK_COUNT_OF(named); i++) {
        if (strcmp(name, named[i].name) == 0) {
            return named[i].page;
        }
    }
    static const struct {
        const char *start;
        UINT first_page;
    } numbered[] = {{"iso8859", FIRST_ISO_8859_PAGE}, {"windows", 0}, {"cp", 0}, {"ibm", 0}, {"ms", 0}};
    for (size_t i = 0; i < RTK_COUNT_OF(numbered); i++) {
        size_t length = strlen(numbered[i].start);
        if (strncmp(name, numbered[i].start, length) == 0) {
            char *rest;
            unsigned long number = strtoul(name + length, &rest, 10);
            return number && number <= UINT16_MAX && !*rest ? numbered[i].first_page + (UINT)number : 0;
        }
    }
    return 0;
}

static void write_character(rtk_buffer *utf8, uint32_t code) {
    unsigned trailing = (unsigned)(code >= 0x80) + (code >= 0x800) + (code >= FIRST_PAIRED_CHARACTER);
    uint8_t bytes[4] = {(uint8_t)(trailing ? 0xFF80U >> trailing | code >> (6 * trailing) : code)};
    for (unsigned i = 1; i <= trailing; i++) {
        bytes[i] = (uint8_t)(0x80U | (code >> (6 * (trailing - i)) & 0x3FU));
    }
    rtk_buffer_write(utf8, bytes, trailing + 1);
}

static uint32_t read_unit(const uint8_t *at, size_t unit_size, bool is_big_endian) {
    uint32_t unit = 0;
    for (size_t i = 0; i < unit_size; i++) {
        unit = unit << 8 | at[is_big_endian ? i : unit_size - 1 - i];
    }
    return unit;
}

static bool convert_units(const uint8_t *text, size_t size, size_t unit_size, bool is_big_endian,
                          rtk_buffer *utf8) {
    for (size_t at = 0; size - at >= unit_size && !utf8->failed; at += unit_size) {
        uint32_t code = read_unit(text + at, unit_size, is_big_endian);
        if (unit_size == 2 && code - FIRST_SURROGATE < SURROGATES_OF_A_KIND && size - at >= 4) {
            uint32_t low = read_unit(text + at + 2, 2, is_big_endian) - FIRST_LOW_SURROGATE;
            if (low < SURROGATES_OF_A_KIND) {
                code = FIRST_PAIRED_CHARACTER + (code - FIRST_SURROGATE) * SURROGATES_OF_A_KIND + low;
                at += 2;
            }
        }
        if (code > LAST_CHARACTER || code - FIRST_SURROGATE < 2 * SURROGATES_OF_A_KIND) {
            return false;
        }
        write_character(utf8, code);
    }
    return size % unit_size == 0;
}

/* In every code page above, a byte up to the space is a character of its own, so pieces may end there. Short
 * pieces tell in which line a fault lies. */
static bool convert_code_page(UINT page, const char *text, size_t size, rtk_buffer *utf8) {
    wchar_t *units = NULL;
    size_t capacity = 0;
    bool is_sound = true;
    for (size_t length; size && is_sound && !utf8->failed; text += length, size -= length) {
        for (length = 1; length < size && length < INT32_MAX && (uint8_t)text[length - 1] > ' ';) {
            length++;
        }
        if (!rtk_reserve(utf8->context, NULL, &units, &capacity, length, sizeof *units)) {
            utf8->failed = true;
            break;
        }
        int count = MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, text, (int)length, units, (int)length);
        is_sound = count && convert_units((const uint8_t *)units, 2 * (size_t)count, 2, false, utf8);
    }
    rtk_release(utf8->context, units);
    return is_sound;
}

rtk_conversion rtk_convert_to_utf8(const char *encoding, const char *text, size_t size, rtk_buffer *utf8) {
    static const char *const unicode[] = {"utf16le", "utf16be", "utf32le", "utf32be"};
    plain_name name = plain_name_of(encoding);
    for (size_t i = 0; i < RTK_COUNT_OF(unicode); i++) {
        if (strcmp(name.text, unicode[i]) == 0) {
            return convert_units((const uint8_t *)text, size, i < 2 ? 2 : 4, i % 2, utf8)
                       ? RTK_CONVERSION_DONE
                       : RTK_CONVERSION_MALFORMED;
        }
    }
    UINT page = code_page_of(name.text);
    if (!page || !IsValidCodePage(page)) {
        return RTK_CONVERSION_UNKNOWN_ENCODING;
    }
    return convert_code_page(page, text, size, utf8) ? RTK_CONVERSION_DONE : RTK_CONVERSION_MALFORMED;
}
