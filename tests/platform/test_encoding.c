/* The expected characters are those of the Unicode Consortium's mapping tables. */
#include "platform/encoding.h"
#include "support/suite.h"

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *encoding, *text;
    size_t size;
    const char *utf8;
    rtk_conversion outcome;
} rows[] = {{"ISO-8859-1",
             BYTES("H\xFC"
                   "fte \xA4"),
             "Hüfte ¤", RTK_CONVERSION_DONE},
            {"iso-8859-15", BYTES("\xA4"), "€", RTK_CONVERSION_DONE},
            {"latin1", BYTES("\xE9"), "é", RTK_CONVERSION_DONE},
            {"windows-1251", BYTES("\xF0\xF3\xEA\xE0"), "рука", RTK_CONVERSION_DONE},
            {"Shift_JIS", BYTES("\x8D\xB6 \x98\x72\n"), "左 腕\n", RTK_CONVERSION_DONE},
            {"GB2312", BYTES("\xCA\xD6"), "手", RTK_CONVERSION_DONE},
            {"EUC-KR", BYTES("\xBC\xD5"), "손", RTK_CONVERSION_DONE},
            {"UTF-16LE", BYTES("a\0\xAC\x20\x3E\xD8\xB4\xDD"), "a€\xF0\x9F\xA6\xB4", RTK_CONVERSION_DONE},
            {"UTF-16BE", BYTES("\0a\0\xE9"), "aé", RTK_CONVERSION_DONE},
            {"UTF-32LE", BYTES("\xB4\xF9\x01\0"), "\xF0\x9F\xA6\xB4", RTK_CONVERSION_DONE},
            {"UTF-32BE", BYTES("\0\0\x20\xAC"), "€", RTK_CONVERSION_DONE},
            {"UTF-16LE", BYTES("a\0\n\0\x3E\xD8z\0"), "a\n", RTK_CONVERSION_MALFORMED},
            {"UTF-16LE", BYTES("a\0\n\0z"), "a\n", RTK_CONVERSION_MALFORMED},
            {"UTF-32BE", BYTES("\0\0\0\n\0\0\xDC\0"), "\n", RTK_CONVERSION_MALFORMED},
            {"Shift_JIS", BYTES("a\nb\n\x8D"), "a\nb\n", RTK_CONVERSION_MALFORMED},
            {"Klingon", BYTES("a"), "", RTK_CONVERSION_UNKNOWN_ENCODING},
            {"windows-9", BYTES("a"), "", RTK_CONVERSION_UNKNOWN_ENCODING}};

START_TEST(text_becomes_utf8_up_to_its_first_fault) {
    rtk_context context;
    rtk_context_init(&context, NULL, NULL);
    rtk_buffer utf8 = {.context = &context};
    ck_assert_int_eq(rtk_convert_to_utf8(rows[_i].encoding, rows[_i].text, rows[_i].size, &utf8),
                     rows[_i].outcome);
    rtk_buffer_write_u8(&utf8, 0);
    ck_assert_str_eq((const char *)utf8.data, rows[_i].utf8);
    rtk_buffer_release(&utf8);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("encoding");
    suite_add_loop(suite, text_becomes_utf8_up_to_its_first_fault, 0, RTK_COUNT_OF(rows) - 1);
    return suite;
}
