#include "formats/collada/encoding.h"

#include "formats/collada/words.h"
#include "platform/encoding.h"
#include "portable/utf8.h"

enum {
    LONGEST_DECLARATION = 512,
    LONGEST_ENCODING_NAME = 40,
    DOS_END_OF_FILE = 0x1A
};

rtk_dae_signature rtk_dae_signature_of(const uint8_t *data, size_t size) {
    static const struct {
        const char *start;
        size_t length;
        rtk_dae_signature signature;
    } rows[] = {{"\xEF\xBB\xBF", 3, {"UTF-8", 3, 1, 0}},    {"\xFF\xFE\0\0", 4, {"UTF-32LE", 4, 4, 0}},
                {"\0\0\xFE\xFF", 4, {"UTF-32BE", 4, 4, 3}}, {"\xFF\xFE", 2, {"UTF-16LE", 2, 2, 0}},
                {"\xFE\xFF", 2, {"UTF-16BE", 2, 2, 1}},     {"<\0\0\0", 4, {"UTF-32LE", 0, 4, 0}},
                {"\0\0\0<", 4, {"UTF-32BE", 0, 4, 3}},      {"<\0", 2, {"UTF-16LE", 0, 2, 0}},
                {"\0<", 2, {"UTF-16BE", 0, 2, 1}}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        if (size >= rows[i].length && memcmp(data, rows[i].start, rows[i].length) == 0) {
            return rows[i].signature;
        }
    }
    return (rtk_dae_signature){.unit_size = 1};
}

static size_t count_lines(const void *text, size_t size) {
    size_t lines = 0;
    for (size_t i = 0; i < size; i++) {
        lines += ((const char *)text)[i] == '\n';
    }
    return lines;
}

/* Moves past the XML declaration, and copies the encoding that it names. */
static void skip_declaration(rtk_dae_text *text, char encoding[LONGEST_ENCODING_NAME]) {
    char head[LONGEST_DECLARATION] = {0};
    memcpy(head, text->start, text->size < sizeof head ? text->size : sizeof head - 1);
    const char *start = head + strspn(head, " \t\r\n");
    char *end = strstr(head, "?>");
    if (strncmp(start, "<?xml", 5) != 0 || !end) {
        return;
    }
    *end = 0;
    const char *name = strstr(start, "encoding");
    if (name) {
        name += strlen("encoding");
        name += strspn(name, " \t\r\n=\"'");
        size_t length = strcspn(name, " \"'/");
        memcpy(encoding, name, length < LONGEST_ENCODING_NAME ? length : LONGEST_ENCODING_NAME - 1);
    }
    size_t skipped = (size_t)(end - head) + 2;
    *text = (rtk_dae_text){text->start + skipped, text->size - skipped, count_lines(head, skipped)};
}

static bool use_converted(const rtk_buffer *converted, rtk_dae_text *text) {
    text->start = converted->data ? (const char *)converted->data : "";
    text->size = converted->size;
    return !converted->failed;
}

static bool convert(rtk_context *context, const char *encoding, rtk_buffer *converted, rtk_dae_text *text) {
    rtk_conversion outcome = rtk_convert_to_utf8(encoding, text->start, text->size, converted);
    if (outcome == RTK_CONVERSION_UNKNOWN_ENCODING) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "line 1: the encoding '%s' is not known on this system; save the file as UTF-8",
                        encoding);
    }
    if (outcome == RTK_CONVERSION_MALFORMED) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "line %zu: the text is not %s, which the file says it is, or is cut short; save it "
                        "again as UTF-8",
                        text->lines_before + count_lines(converted->data, converted->size) + 1, encoding);
    }
    return use_converted(converted, text);
}

static size_t valid_prefix(const uint8_t *text, size_t size) {
    size_t at = 0;
    while (at < size) {
        uint64_t eight = UINT64_MAX;
        if (size - at >= sizeof eight) {
            memcpy(&eight, text + at, sizeof eight);
        }
        size_t length =
            eight & 0x8080808080808080ULL ? rtk_utf8_character_length(text + at, size - at) : sizeof eight;
        if (!length) {
            break;
        }
        at += length;
    }
    return at;
}

/* Exporters write paths and names in the system's code page while declaring UTF-8. */
static bool mend_stray_bytes(rtk_context *context, rtk_buffer *converted, rtk_dae_text *text) {
    const uint8_t *bytes = (const uint8_t *)text->start;
    size_t valid = valid_prefix(bytes, text->size);
    if (valid == text->size) {
        return true;
    }
    rtk_warn(context,
             "line %zu: the text is not UTF-8, and no other encoding is declared, so it was read as Latin-1; "
             "if names look wrong, save the file as UTF-8",
             text->lines_before + count_lines(bytes, valid) + 1);
    for (size_t at = 0; at < text->size; valid = valid_prefix(bytes + at, text->size - at)) {
        rtk_buffer_write(converted, bytes + at, valid);
        at += valid;
        if (at < text->size) {
            rtk_buffer_write_u8(converted, (uint8_t)(0xC0U | bytes[at] >> 6));
            rtk_buffer_write_u8(converted, (uint8_t)(0x80U | (bytes[at] & 0x3FU)));
            at++;
        }
    }
    return use_converted(converted, text);
}

/* A declaration that can be read a byte at a time is not in UTF-16, whatever it says. */
static bool means_utf8(const char *encoding) {
    size_t length = strlen(encoding);
    return !length || (length >= 3 && rtk_dae_spells(encoding, 3, "UTF")) ||
           rtk_dae_spells(encoding, length, "US-ASCII") || rtk_dae_spells(encoding, length, "ASCII");
}

bool rtk_dae_decode(rtk_context *context, const uint8_t *data, size_t size, rtk_buffer *converted,
                    rtk_dae_text *text) {
    rtk_dae_signature signature = rtk_dae_signature_of(data, size);
    *text =
        (rtk_dae_text){size ? (const char *)data + signature.mark_size : "", size - signature.mark_size, 0};
    bool is_wide = signature.unit_size > 1;
    if (is_wide && !convert(context, signature.encoding, converted, text)) {
        return false;
    }
    char declared[LONGEST_ENCODING_NAME] = {0};
    skip_declaration(text, declared);
    while (text->size && (!text->start[text->size - 1] || text->start[text->size - 1] == DOS_END_OF_FILE)) {
        text->size--;
    }
    if (is_wide) {
        return true;
    }
    return signature.encoding || means_utf8(declared) ? mend_stray_bytes(context, converted, text)
                                                      : convert(context, declared, converted, text);
}
