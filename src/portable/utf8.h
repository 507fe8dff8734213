#ifndef RTK_PORTABLE_UTF8_H
#define RTK_PORTABLE_UTF8_H

#include <rotrack/common.h>

/* The bytes in the character that starts `text`, or 0 if it is not well-formed UTF-8. `size` is at least 1.
 */
static inline size_t rtk_utf8_character_length(const uint8_t *text, size_t size) {
    uint8_t lead = text[0];
    if (lead < 0x80) {
        return 1;
    }
    size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || length > size) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0U) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3FU);
    }
    bool is_overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return is_overlong || is_surrogate || code > 0x10FFFF ? 0 : length;
}

static inline bool rtk_utf8_is_valid(const uint8_t *text, size_t size) {
    for (size_t at = 0, length; at < size; at += length) {
        length = rtk_utf8_character_length(text + at, size - at);
        if (!length) {
            return false;
        }
    }
    return true;
}

#endif
