#include "cli/depfile.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/test_host.h"
#include "text/escape.h"
#include "text/print.h"

#include <stdio.h>
#include <string.h>

static void assert_printed(void (*print)(rtk_buffer *, const char *), const char *text,
                           const char *expected) {
    test_host host = {0};
    rtk_context context = test_host_context(&host);
    rtk_buffer out = {.context = &context};
    print(&out, text);
    rtk_buffer_write_u8(&out, 0);
    ck_assert_str_eq((const char *)out.data, expected);
    rtk_buffer_release(&out);
}

static void assert_as_printf(float value) {
    char expected[32];
    char got[RTK_FLOAT_TEXT_SIZE + 1] = "";
    snprintf(expected, sizeof expected, "%.9g", value == 0 ? 0 : (double)value);
    got[rtk_float_to_text(value, got)] = '\0';
    if (strcmp(got, expected) != 0) {
        ck_abort_msg("%s, not %s", got, expected);
    }
}

START_TEST(floats_print_as_printf_prints_them) {
    for (int exponent = -45; exponent <= 38; exponent++) {
        float power = (float)pow(10, exponent);
        assert_as_printf(power);
        assert_as_printf(nextafterf(power, 0));
        assert_as_printf(-nextafterf(power, INFINITY));
    }
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        assert_as_printf((float)(random_between(&seed, -1, 1) * pow(10, random_between(&seed, -6, 11))));
        assert_as_printf((float)i / 1024); /* many of these are ties */
    }
    assert_as_printf(-0.0F);
}
END_TEST

START_TEST(a_terminal_gets_no_controls) {
    assert_printed(rtk_print_escaped, "a\x1B[2J\r\n\x7F", "a\\x1B[2J\\x0D\\x0A\\x7F");
    assert_printed(rtk_print_escaped, "\xC2\x9B \x9B \xE2\x80\xA8 \xC3\xA9\xE2",
                   "\\u009B \\x9B \\u2028 \xC3\xA9\\xE2");
    char cut[4];
    rtk_escape_into(cut, sizeof cut, "ab\xC3\xA9");
    ck_assert_str_eq(cut, "ab");
}
END_TEST

START_TEST(json_strings_stay_strings) {
    assert_printed(rtk_print_json_string, "\"\\\n\xFF\xC3\xA9", "\"\\\"\\\\\\u000a\\ufffd\xC3\xA9\"");
}
END_TEST

START_TEST(csv_has_no_formulas) {
    assert_printed(rtk_print_csv_field, "hand-L", "hand-L");
    assert_printed(rtk_print_csv_field, "=1+1", "'=1+1");
    assert_printed(rtk_print_csv_field, "+a", "'+a");
    assert_printed(rtk_print_csv_field, "-a", "'-a");
    assert_printed(rtk_print_csv_field, " @a", "\"' @a\"");
    assert_printed(rtk_print_csv_field, "\t=a", "\\x09=a");
    assert_printed(rtk_print_csv_field, "a;=b,\"c\"", "\"a;'=b,\"\"c\"\"\"");
}
END_TEST

/* Prints nothing for a path that is refused. */
static void print_rule(rtk_buffer *out, const char *dependency) {
    const rtk_result result = {.dependency_count = 1, .dependencies = &dependency};
    bool is_added = rtk_depfile_add(out, "a.rtk", (const char *const[]){"a.gltf"}, 1, NULL, &result);
    ck_assert(is_added == (out->context->error.status == RTK_OK));
}

START_TEST(depfiles_hold_only_names) {
    assert_printed(print_rule, "$(b) #:.bin", "a.rtk: a.gltf $$(b)\\ \\#\\:.bin\n$$(b)\\ \\#\\:.bin:\n");
    assert_printed(print_rule, "b\\ c.bin", "a.rtk: a.gltf b\\\\\\ c.bin\nb\\\\\\ c.bin:\n");
    assert_printed(print_rule, "CC=b.bin", "a.rtk: a.gltf CC=b.bin\n");
    const char *unsafe[] = {"b\nc", "b\tc", "b;c", "b|c", "b\\", "b\\#c", ".IGNORE"};
    for (size_t i = 0; i < RTK_COUNT_OF(unsafe); i++) {
        assert_printed(print_rule, unsafe[i], "");
    }
}
END_TEST

TEST_SUITE("text", floats_print_as_printf_prints_them, a_terminal_gets_no_controls, json_strings_stay_strings,
           csv_has_no_formulas, depfiles_hold_only_names)
