#include "formats/collada/fixture.h"
#include "platform/threads.h"

#include <unistd.h>

START_TEST(wrong_files_are_refused_with_cause_and_place) {
    static const struct {
        const char *old, *new;
        rtk_status status;
        const char *message;
    } rows[] = {
        {"0 2.5 10", "0 2,5 10", RTK_ERROR_MALFORMED,
         "line 12: value 2 of the <float_array> for 'Arm', '2,5'"},
        {"0 2.5 10", "0\n\n2,5 10", RTK_ERROR_MALFORMED, "line 14:"},
        {"0 4 0", "0 4,0 0", RTK_ERROR_MALFORMED, "decimal commas"},
        {"2.5", "NaN", RTK_ERROR_NOT_FINITE, "'NaN', is not a finite number"},
        {"2.5", "-1.#QNAN", RTK_ERROR_NOT_FINITE, "'-1.#QNAN'"},
        {"2.5", "-inf", RTK_ERROR_NOT_FINITE, "'-inf'"},
        {"2.5", "1e999", RTK_ERROR_NOT_FINITE, "'1e999'"},
        {"2.5", "2.5.1", RTK_ERROR_MALFORMED, "is not a number"},
        {"2.5", "<b/>", RTK_ERROR_MALFORMED, "inside a list"},
        {">0 1 2<", ">0 2 1<", RTK_ERROR_MALFORMED, "line 8: the key times of 'Arm' are out of order: key 3"},
        {"0 2.5 10", "0 2.5", RTK_ERROR_MALFORMED, "count=\"3\" but holds 2"},
        {"out-array\" count=\"3\" s", "out-array\" count=\"4\" s", RTK_ERROR_MALFORMED, "holds only 3"},
        {"out-array\" count=\"3\" s", "out-array\" count=\"2\" s", RTK_ERROR_MALFORMED, "counts disagree"},
        {"stride=\"1\"", "stride=\"1\" offset=\"4000000000\"", RTK_ERROR_MALFORMED, "holds only 0"},
        {"stride=\"1\"", "stride=\"-1\"", RTK_ERROR_MALFORMED, "is not a count"},
        {"0 4 0", "0 4", RTK_ERROR_MALFORMED, "holds 2 numbers instead of 3"},
        {"#a1-out\"", "#gone\"", RTK_ERROR_MALFORMED, "OUTPUT of the sampler for 'Arm' leads to no array"},
        {"\"OUTPUT\"", "\"OTHER\"", RTK_ERROR_MALFORMED, "has no OUTPUT"},
        {"#a1-sampler", "#gone", RTK_ERROR_MALFORMED, "names no sampler"},
        {"</node>", "</mode>", RTK_ERROR_MALFORMED, "the XML is damaged"},
        {"</node>", "<instance_node url=\"#arm\"/></node>", RTK_ERROR_MALFORMED, "'Arm' its own descendant"},
        {"library_effects", "library", RTK_ERROR_UNSUPPORTED, "too old"},
        {"COLLADA", "svg", RTK_ERROR_UNSUPPORTED, "not <COLLADA>"},
        {"<COLLADA", "<!DOCTYPE COLLADA [<!ENTITY e SYSTEM \"plain.dae\">]><COLLADA", RTK_ERROR_UNSUPPORTED,
         "XML entities"},
        {"2.5", "&e;", RTK_ERROR_MALFORMED, "'e' not defined"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        file input;
        load(&input, "plain.dae");
        edit(&input, rows[i].old, rows[i].new);
        assert_refused(&input, rows[i].status, rows[i].message);
    }
}
END_TEST

START_TEST(every_truncation_is_refused_in_silence) {
    FILE *capture = tmpfile();
    int console = dup(STDERR_FILENO);
    ck_assert(capture && dup2(fileno(capture), STDERR_FILENO) >= 0);
    file input;
    load(&input, "plain.dae");
    for (input.size--; input.size--;) {
        assert_refused(&input, RTK_ERROR_MALFORMED, "cut short");
    }
    dup2(console, STDERR_FILENO);
    close(console);
    ck_assert_int_eq(lseek(fileno(capture), 0, SEEK_END), 0);
    fclose(capture);
}
END_TEST

START_TEST(bad_numbers_that_move_no_node_do_no_harm) {
    file input;
    load(&input, "plain.dae");
    edit(&input, "1 0 0 1", "NaN 0,5");
    edit(&input, "  0 1 2 ", "1.#QNAN");
    reading r;
    read_cleanly(&r, &input);
    assert_plain(&r);
    finish(&r);
}
END_TEST

/* Puts `count` numbered copies of `before`, a number, `between`, the next number and `after` ahead of `mark`.
 */
static void insert_numbered(file *input, const char *mark, int count, const char *before, const char *between,
                            const char *after) {
    static char text[MOST_FILE_BYTES];
    size_t used = 0;
    for (int i = 0; i < count; i++) {
        used +=
            (size_t)snprintf(text + used, sizeof text - used, "%s%d%s%d%s", before, i, between, i + 1, after);
    }
    (void)snprintf(text + used, sizeof text - used, "%s", mark);
    edit(input, mark, text);
}

START_TEST(instances_that_double_at_each_level_meet_the_node_limit) {
    file input;
    load(&input, "instances.dae");
    insert_numbered(&input, "</library_nodes>", 60, "<node id='n", "'><instance_node url='#pair",
                    "'/></node>");
    for (int i = 1; i <= 60; i++) {
        char pair[160];
        (void)snprintf(
            pair, sizeof pair,
            "<node id='pair%d'><instance_node url='#n%d'/><instance_node url='#n%d'/></node></library_nodes>",
            i, i, i);
        edit(&input, "</library_nodes>", pair);
    }
    edit(&input, "url=\"#wheel\"", "url=\"#n0\"");
    assert_refused(&input, RTK_ERROR_LIMIT, "--max-nodes");
}
END_TEST

START_TEST(deep_nesting_meets_the_depth_limit) {
    file input;
    load(&input, "plain.dae");
    insert_numbered(&input, "</node>", 2000, "<a b='", "' c='", "'>");
    assert_refused(&input, RTK_ERROR_LIMIT, "--max-depth");
    load(&input, "instances.dae");
    insert_numbered(&input, "</library_nodes>", 1100, "<node id='n", "'><instance_node url='#n",
                    "'/></node>");
    edit(&input, "url=\"#wheel\"", "url=\"#n0\"");
    assert_refused(&input, RTK_ERROR_LIMIT, "--max-depth");
}
END_TEST

START_TEST(a_tag_with_thousands_of_attributes_is_refused) {
    file input;
    load(&input, "plain.dae");
    insert_numbered(&input, " name=\"Arm\"", 6000, " a", "='", "'");
    assert_refused(&input, RTK_ERROR_MALFORMED, "attributes");
}
END_TEST

START_TEST(endless_new_names_are_refused) {
    reading r;
    begin(&r);
    rtk_buffer text = {.context = &r.context};
    for (int i = 0; i < 60000; i++) {
        char tag[32];
        rtk_buffer_write(&text, tag, (size_t)snprintf(tag, sizeof tag, i ? "<a%d/>" : "<a%d>", i));
    }
    ck_assert(!rtk_collada_read(&r.context, text.data, text.size, &r.scene, NULL));
    assert_contains(r.context.error.message, "different names");
    rtk_buffer_release(&text);
    finish(&r);
}
END_TEST

START_TEST(data_used_over_and_over_meets_the_unpacked_limit) {
    file input;
    load(&input, "plain.dae");
    insert_numbered(&input, "</sampler>", 1000, "<a b='", "' c='", "'/>");
    insert_numbered(&input, "</animation>", 1000, "<channel source='#a1-sampler' target='arm/t.X' b='",
                    "' c='", "'/>");
    reading r;
    begin(&r);
    r.context.limits.unpacked_bytes = 1 << 20;
    ck_assert_int_eq(attempt(&r, &input), RTK_ERROR_LIMIT);
    finish(&r);
}
END_TEST

START_TEST(a_cycle_repeated_for_years_meets_the_frame_limit) {
    file input;
    load(&input, "behaviours.dae");
    edit(&input, ">-2 6<", ">-2 1e9<");
    reading r;
    read_cleanly(&r, &input);
    rtk_time_list steps = {0};
    ck_assert(!r.scene.list_steps(&r.context, &r.scene, 0, &steps));
    assert_contains(r.context.error.message, "--max-frames");
    rtk_release(&r.context, steps.items);
    finish(&r);
}
END_TEST

static rtk_status read_everything(test_host *host, const void *data) {
    const file *input = data;
    rtk_context context = test_host_context(host);
    rtk_scene scene = {0};
    rtk_buffer still = {.context = &context};
    rtk_time_list steps = {0};
    bool is_read = rtk_collada_read(&context, (const uint8_t *)input->bytes, input->size, &scene, &still) &&
                   scene.list_steps(&context, &scene, 0, &steps);
    ck_assert(is_read == (context.error.status == RTK_OK));
    rtk_release(&context, steps.items);
    rtk_buffer_release(&still);
    rtk_scene_release(&context, &scene);
    return context.error.status;
}

START_TEST(each_allocation_may_fail) {
    static const char *const names[] = {"plain.zae",       "interpolations.dae", "behaviours.dae",
                                        "unevaluated.dae", "clips.dae",          "targets.dae"};
    file input;
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        load(&input, names[i]);
        fail_each_allocation(read_everything, &input);
    }
    edit(&input, "utf-8", "latin1");
    fail_each_allocation(read_everything, &input);
}
END_TEST

static bool read_on_a_thread(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    (void)index, (void)worker;
    const file *input = shared;
    rtk_scene scene = {0};
    bool is_right = rtk_collada_read(context, (const uint8_t *)input->bytes, input->size, &scene, NULL) &&
                    scene.nodes.count == 9;
    rtk_scene_release(context, &scene);
    return is_right;
}

START_TEST(many_threads_read_at_once) {
    file input;
    load(&input, "instances.dae");
    rtk_context context;
    rtk_context_init(&context, "test", &(rtk_context_settings){.threads = 8});
    ck_assert(rtk_parallel_for(&context, 200, read_on_a_thread, &input));
}
END_TEST

TEST_SUITE("collada faults", wrong_files_are_refused_with_cause_and_place,
           every_truncation_is_refused_in_silence, bad_numbers_that_move_no_node_do_no_harm,
           instances_that_double_at_each_level_meet_the_node_limit, deep_nesting_meets_the_depth_limit,
           a_tag_with_thousands_of_attributes_is_refused, data_used_over_and_over_meets_the_unpacked_limit,
           a_cycle_repeated_for_years_meets_the_frame_limit, endless_new_names_are_refused,
           each_allocation_may_fail, many_threads_read_at_once)
