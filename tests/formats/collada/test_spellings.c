#include "formats/collada/fixture.h"

static void assert_reads_as_plain(const file *input, const char *name) {
    reading r;
    read_cleanly(&r, input);
    assert_plain(&r);
    ck_assert_str_eq(r.scene.nodes.items[0].name, name);
    finish(&r);
}

START_TEST(respelled_files_read_the_same) {
    static const char *const edits[][2] = {{"<?xml", "\xEF\xBB\xBF<?xml"},
                                           {"<?xml", "\n  <?xml"},
                                           {"<?xml version=\"1.0\" encoding=\"utf-8\"?>", ""},
                                           {"utf-8", "utf-16"},
                                           {"\n", "\r\n"},
                                           {"\n", "\r"},
                                           {"</COLLADA>\n", "</COLLADA>\n\x1A"},
                                           {"<COLLADA", "<!DOCTYPE COLLADA SYSTEM \"absent.dtd\"><COLLADA"},
                                           {"0 2.5 10", "\n\t+0.\n\n25E-001   1e1 "},
                                           {"0 2.5 10", "0 2<!-- 7 -->.5 <![CDATA[1]]>&#48;"},
                                           {"LINEAR LINEAR", "linear\nLinear"},
                                           {"count=\"3\"", "count=' 3 '"},
                                           {"url=\"#scene\"", "url=\"#sc%65ne\""}};
    for (size_t i = 0; i < RTK_COUNT_OF(edits); i++) {
        file input;
        load(&input, "plain.dae");
        edit(&input, edits[i][0], edits[i][1]);
        assert_reads_as_plain(&input, "Arm");
    }
}
END_TEST

START_TEST(numbers_survive_the_seams_between_pieces_of_text) {
    for (int padding = 20; padding < 8100; padding += 13) {
        char numbers[8200];
        (void)snprintf(numbers, sizeof numbers, "0%*s 10.000000000000000", padding, "2.500000000000000");
        file input;
        load(&input, "plain.dae");
        edit(&input, "0 2.5 10", numbers);
        edit(&input, "  ", "\r\n");
        assert_reads_as_plain(&input, "Arm");
    }
}
END_TEST

static void add_prefixes(file *input) {
    edit(input, "<", "<c:");
    edit(input, "<c:/", "</c:");
    edit(input, "<c:?", "<?");
    edit(input, "<c:!", "<!");
    edit(input, "xmlns=", "xmlns:c=");
}

START_TEST(namespace_prefixes_are_ignored) {
    file input;
    load(&input, "plain.dae");
    add_prefixes(&input);
    assert_reads_as_plain(&input, "Arm");
}
END_TEST

/* From Latin-1, whose bytes are their own code points. */
static void widen(const file *narrow, size_t unit, bool is_big_endian, bool has_mark, file *wide) {
    wide->size = 0;
    for (size_t i = has_mark ? 0 : 1; i <= narrow->size; i++) {
        uint32_t code = i ? (uint8_t)narrow->bytes[i - 1] : 0xFEFF;
        for (size_t byte = 0; byte < unit; byte++) {
            wide->bytes[wide->size++] = (char)(code >> 8 * (is_big_endian ? unit - 1 - byte : byte) & 0xFF);
        }
    }
}

START_TEST(names_come_out_as_utf8_from_any_encoding) {
    const char *name = "\xC3\x84rm & co";
    file latin;
    load(&latin, "plain.dae");
    edit(&latin, "Arm", "\xC4rm &amp; co");
    for (unsigned form = 0; form < 8; form++) {
        file wide;
        widen(&latin, form & 1 ? 4 : 2, form & 2, form & 4, &wide);
        assert_reads_as_plain(&wide, name);
        wide.size--;
        assert_refused(&wide, RTK_ERROR_MALFORMED, "cut short");
    }
    reading r;
    read_with_warnings(&r, &latin);
    assert_contains(r.host.warnings, "read as Latin-1");
    ck_assert_str_eq(r.scene.nodes.items[0].name, name);
    finish(&r);
    edit(&latin, "utf-8", "ISO-8859-1");
    assert_reads_as_plain(&latin, name);
    edit(&latin, "ISO-8859-1", "windows-1251");
    assert_reads_as_plain(&latin, "\xD0\x94rm & co");
    edit(&latin, "windows-1251", "runes");
    assert_refused(&latin, RTK_ERROR_UNSUPPORTED, "'runes'");
}
END_TEST

START_TEST(the_probe_wants_the_root_element) {
    static const char *const others[] = {"",           "<",           "COLLADA", "<!-- <COLLADA> --><svg/>",
                                         "<COLLADAS>", "PK\3\4 a.3mf"};
    for (size_t i = 0; i < RTK_COUNT_OF(others); i++) {
        ck_assert_msg(!rtk_collada_probe((const uint8_t *)others[i], strlen(others[i])), "%s", others[i]);
    }
    ck_assert(rtk_collada_probe((const uint8_t *)"<COLLADA ver", 12));
    ck_assert(rtk_collada_probe((const uint8_t *)"stray <COLLADA>", 15));
}
END_TEST

START_TEST(the_still_document_is_plain_and_has_no_animation) {
    file input;
    load(&input, "plain.dae");
    add_prefixes(&input);
    edit(&input, "Arm", "&lt;&quot;&amp;");
    edit(&input, "0 4 0", " 0 <!-- y -->4<!-- z --> 0\n");
    reading r;
    begin(&r);
    rtk_buffer still = {.context = &r.context};
    ck_assert(rtk_collada_read(&r.context, (const uint8_t *)input.bytes, input.size, &r.scene, &still));
    rtk_buffer_write_u8(&still, 0);
    ck_assert_str_eq(
        (const char *)still.data,
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<COLLADA version=\"1.4.1\">"
        "<asset><unit meter=\"0.01\"></unit><up_axis>Z_UP</up_axis></asset>"
        "<library_geometries><geometry id=\"shape\"><mesh><p>0 1 2</p></mesh></geometry>"
        "</library_geometries><library_visual_scenes><visual_scene id=\"scene\">"
        "<node id=\"arm\" name=\"&lt;&quot;&amp;\"><translate sid=\"t\">0 4 0</translate></node>"
        "</visual_scene></library_visual_scenes>"
        "<scene><instance_visual_scene url=\"#scene\"></instance_visual_scene></scene></COLLADA>");
    rtk_buffer_release(&still);
    finish(&r);
}
END_TEST

TEST_SUITE("collada spellings", respelled_files_read_the_same,
           numbers_survive_the_seams_between_pieces_of_text, namespace_prefixes_are_ignored,
           names_come_out_as_utf8_from_any_encoding, the_probe_wants_the_root_element,
           the_still_document_is_plain_and_has_no_animation)
