#include "formats/fbx/fbx.h"
#include "support/fbx_fixture.h"
#include "support/suite.h"

#include <string.h>

START_TEST(files_as_people_save_them) {
    const char *const edits[][2] = {{"; FBX 7.4", "\xEF\xBB\xBF; FBX 7.4"},
                                    {"; FBX 7.4.0 project file\n", "\n\n"},
                                    {"\n", "\r\n"},
                                    {"\n", "\r"},
                                    {"\n", " ; a \" and a } in a comment\n"},
                                    {"\t", ""},
                                    {"1,2.5,-4", "+1. ,\n 25E-001\n,-.4e1,"},
                                    {"*3 { a: 1,2.5,-4 }", "1,2.5,-4"},
                                    {"104", "18446744073709551000"},
                                    {"104", "-104"},
                                    {"*3 { a: 0,0,0 }", "*9 { a: not,decoded }"}};
    for (size_t i = 0; i < RTK_COUNT_OF(edits); i++) {
        fbx_text text = fbx_load("slide");
        fbx_replace(&text, edits[i][0], edits[i][1]);
        ck_assert(rtk_fbx_probe((const uint8_t *)text.text, 200));
        fbx_fixture file;
        ck_assert_msg(fbx_read_text(&file, &text) == RTK_OK, "edit %zu: %s", i, file.context.error.message);
        assert_same_matrix(fbx_world(&file, "take", "rider", 1.5), matrix_move(-0.75, 0.5, 0));
        ck_assert_str_eq(file.host.warnings, "");
        fbx_close(&file);
    }
}
END_TEST

START_TEST(faults_are_named_with_their_place) {
    const struct {
        const char *old, *replacement;
        rtk_status status;
        const char *message;
    } rows[] = {
        {"1,2.5,-4", "1,1.#QNAN,-4", RTK_ERROR_NOT_FINITE,
         "line 45: the value of key 2 (at 1 s) of Lcl Translation X of 'slider' is NaN"},
        {"1,2.5,-4", "1,2.5,-nan(ind)", RTK_ERROR_NOT_FINITE, "key 3"},
        {"1,2.5,-4", "-1.#IND,2.5,-4", RTK_ERROR_NOT_FINITE, "key 1"},
        {"1,2.5,-4", "1,1e39,-4", RTK_ERROR_NOT_FINITE, "key 2"},
        {"0, 0.5, 0", "0, NaN, 0", RTK_ERROR_NOT_FINITE, "Lcl Translation of 'rider' is NaN"},
        {"{ a: 4 }\n\t\tKeyAttrDataFloat: *4 { a: 0", "{ a: 1032 }\nKeyAttrDataFloat: *4 { a: 2143289344",
         RTK_ERROR_NOT_FINITE, "the tangent of key 1"},
        {"1,2.5,-4", "1,2,5,-4", RTK_ERROR_MALFORMED,
         "count of 3 but holds 4 numbers, perhaps because they have decimal commas"},
        {"0, 0.5, 0", "0, 0,5, 0", RTK_ERROR_MALFORMED,
         "three numbers but has more, perhaps because of decimal commas"},
        {"\"\", -1", "\"\", 29,97", RTK_ERROR_MALFORMED, "line 17: CustomFrameRate"},
        {"1,2.5,-4", "1,2.5", RTK_ERROR_MALFORMED, "count of 3 but holds 2 numbers"},
        {"1,2.5,-4", "1,2.5x,-4", RTK_ERROR_MALFORMED, "line 45: '2.5x'"},
        {"*3 { a: 1,2.5,-4", "*2 { a: 1,2.5", RTK_ERROR_MALFORMED, "3 key times and 2 values"},
        {"KeyTime: *3", "KeyTime: *4000000000", RTK_ERROR_MALFORMED, "count of 4000000000 but holds 3"},
        {"{ a: 3 }", "{ a: 2 }", RTK_ERROR_MALFORMED, "3 keys and 2 that KeyAttrRefCount covers"},
        {"a: 0,46186158000,92372316000", "a: 0,92372316000,46186158000", RTK_ERROR_MALFORMED,
         "out of order: key 3 is at 1 s, after one at 2 s"},
        {"\"OO\", 104, 0", "\"OO\", 104, 103", RTK_ERROR_MALFORMED, "is its own ancestor"},
        {"\"OO\", 104, 0", "\"OO\", 104", RTK_ERROR_MALFORMED, "lacks its type or one of its two ends"},
        {"Connections: {", "}\nConnections: {", RTK_ERROR_MALFORMED, "'}' stands where a record"},
        {"FBX 7.4.0", "FBX 5.8.0", RTK_ERROR_UNSUPPORTED,
         "FBX 5.8 (version 5800), and only FBX 6 and 7 are read; re-export"},
    };
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        fbx_text text = fbx_load("slide");
        fbx_replace(&text, rows[i].old, rows[i].replacement);
        fbx_fixture file;
        ck_assert_msg(fbx_read_text(&file, &text) == rows[i].status, "row %zu: %s", i,
                      file.context.error.message);
        assert_contains(file.context.error.message, rows[i].message);
        fbx_close(&file);
    }
}
END_TEST

START_TEST(every_truncation_is_refused) {
    fbx_text text = fbx_load("slide");
    for (size_t size = 0; size < strlen(text.text) - 1; size++) {
        fbx_fixture file;
        fbx_start(&file);
        ck_assert_msg(fbx_read_bytes(&file, text.text, size) == RTK_ERROR_MALFORMED, "cut at %zu", size);
        fbx_close(&file);
    }
}
END_TEST

START_TEST(utf16_is_recognised_and_refused) {
    fbx_text text = fbx_load("slide");
    uint8_t wide[202] = {0xFF, 0xFE};
    for (size_t i = 0; i < 100; i++) {
        wide[2 + 2 * i] = (uint8_t)text.text[i];
    }
    ck_assert(rtk_fbx_probe(wide, sizeof wide));
    fbx_fixture file;
    fbx_start(&file);
    ck_assert_int_eq(fbx_read_bytes(&file, wide, sizeof wide), RTK_ERROR_UNSUPPORTED);
    assert_contains(file.context.error.message, "save it as UTF-8");
    fbx_close(&file);
}
END_TEST

START_TEST(other_formats_are_not_claimed) {
    const char *const others[] = {"", "HIERARCHY\nROOT hips", "<?xml version=\"1.0\"?>", "; FBX",
                                  "{\"asset\": {}}"};
    for (size_t i = 0; i < RTK_COUNT_OF(others); i++) {
        ck_assert(!rtk_fbx_probe((const uint8_t *)others[i], strlen(others[i])));
    }
}
END_TEST

START_TEST(limits_on_nodes_and_depth) {
    fbx_text text = fbx_load("slide");
    for (int is_depth = 0; is_depth < 2; is_depth++) {
        fbx_fixture file;
        fbx_start(&file);
        *(is_depth ? &file.context.limits.depth : &file.context.limits.nodes) = 1;
        ck_assert_int_eq(fbx_read_bytes(&file, text.text, strlen(text.text)), RTK_ERROR_LIMIT);
        assert_contains(file.context.error.message, is_depth ? "--max-depth" : "--max-nodes");
        fbx_close(&file);
    }
}
END_TEST

static rtk_status read_and_list_steps(test_host *host, const void *input) {
    const fbx_text *file = input;
    rtk_context context = test_host_context(host);
    rtk_scene scene = {0};
    rtk_time_list steps = {0};
    bool ok = rtk_fbx_read(&context, (const uint8_t *)file->text, strlen(file->text), &scene) &&
              scene.list_steps(&context, &scene, scene.clips.count - 1, &steps);
    ck_assert(ok == (context.error.status == RTK_OK));
    rtk_release(&context, steps.items);
    rtk_scene_release(&context, &scene);
    return context.error.status;
}

START_TEST(each_allocation_may_fail) {
    const char *const names[] = {"extrapolation", "layers", "takes", "unevaluated"};
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        fbx_text text = fbx_load(names[i]);
        fail_each_allocation(read_and_list_steps, &text);
    }
}
END_TEST

TEST_SUITE("fbx ascii", files_as_people_save_them, faults_are_named_with_their_place,
           every_truncation_is_refused, utf16_is_recognised_and_refused, other_formats_are_not_claimed,
           limits_on_nodes_and_depth, each_allocation_may_fail)
