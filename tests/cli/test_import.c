#include "cli/json_answer.h"

START_TEST(the_summary_and_the_report_tell_what_was_written) {
    program_enter_scratch();
    program_run run = program_expect(0, "rotrack import arm.dae -o a.rtk");
    ck_assert_str_eq(run.err, "");
    const char *parts[] = {"arm.dae -> a.rtk: 2 clips, 3 nodes",
                           "reach",
                           "tracks",
                           "ratio",
                           "worst error",
                           "worst shear",
                           "sign flips"};
    for (size_t i = 0; i < RTK_COUNT_OF(parts); i++) {
        assert_contains(run.out, parts[i]);
    }
    ck_assert_str_eq(program_expect(0, "rotrack import arm.dae -o b.rtk -q 2>&1 && cmp a.rtk b.rtk").out, "");
    double size = strtod(program_expect(0, "wc -c < a.rtk").out, NULL);
    const cJSON *file = item_at(ask(0, "rotrack import arm.dae -o a.rtk"), "files.0");
    ck_assert_double_eq(number_at(file, "bytes"), size);
    ck_assert_double_eq(number_at(file, "clips.1.float_bytes"), 16 * 3 * 11);
    ck_assert_double_eq(number_at(file, "clips.1.moving_tracks"), 2);
    ck_assert_double_le(number_at(file, "clips.1.worst_error"), RTK_DEFAULT_PRECISION);
    program_expect(0, "rotrack import arm.dae -o /dev/stdout | cmp - a.rtk");
}
END_TEST

START_TEST(flags_win_over_the_settings_file) {
    program_enter_scratch();
    program_expect(0,
                   "printf 'profile = raw\\nrate = 20\\nnodes = hand\\n[clip reach]\\nrate = 50\\n' > s.ini");
    program_expect(0, "rotrack import arm.dae -o a.rtk --rate 40 --nodes elbow,hand --settings s.ini");
    const cJSON *info = ask(0, "rotrack info a.rtk");
    ck_assert_int_eq(count_at(info, "nodes"), 2);
    ck_assert_str_eq(text_at(info, "clips.0.profile"), "raw");
    ck_assert_double_eq(number_at(info, "clips.0.rate"), 40);
    ck_assert_double_eq(number_at(info, "clips.1.rate"), 50);
    ck_assert(cJSON_IsNull(item_at(info, "clips.0.max_angle")));
}
END_TEST

START_TEST(a_node_can_have_a_precision_of_its_own) {
    program_enter_scratch();
    const cJSON *report =
        ask(0, "rotrack import arm.dae -o a.rtk --precision 1cm --node-precision '*=0.01mm'");
    ck_assert_double_le(number_at(report, "files.0.clips.0.worst_error"), 1e-5);
}
END_TEST

START_TEST(a_bad_source_is_one_line_and_harms_nothing) {
    program_enter_scratch();
    program_expect(0,
                   "echo kept > a.rtk; : > empty.fbx; head -c 900 arm.dae > cut.dae; echo hello > notes.txt; "
                   "sed '/<library_animations/,/<.library_animation_clips/d' arm.dae > still.dae");
    const char *sources[] = {"missing.fbx", "empty.fbx", "cut.dae", "notes.txt", "still.dae"};
    for (size_t i = 0; i < RTK_COUNT_OF(sources); i++) {
        char command[128];
        snprintf(command, sizeof command, "rotrack import %s -o a.rtk", sources[i]);
        program_expect_refusal(1, command, sources[i]);
    }
    program_expect_refusal(1, "rotrack import arm.dae -o a.rtk --max-frames 5", "--max-frames");
    program_expect_refusal(1, "rotrack import arm.dae -o a.rtk --settings none.ini", "none.ini");
    program_expect_refusal(1, "rotrack import arm.dae -o none/a.rtk", "none/a.rtk");
    ck_assert_str_eq(program_expect(0, "cat a.rtk").out, "kept\n");
}
END_TEST

START_TEST(an_input_is_never_replaced) {
    program_enter_scratch();
    program_expect(0, "cp arm.dae kept; ln -s arm.dae soft.rtk; ln arm.dae hard.rtk; echo 'up = z' > s.ini; "
                      "ln -s new.rtk dangling.d");
    const char *cases[][2] = {
        {"rotrack import arm.dae -o ./arm.dae", "the output would replace the input arm.dae"},
        {"rotrack import arm.dae -o soft.rtk", "would replace the input"},
        {"rotrack import arm.dae -o hard.rtk", "would replace the input"},
        {"rotrack import arm.dae -o s.ini --settings s.ini", "would replace the input s.ini"},
        {"rotrack import arm.dae -o new.rtk --depfile arm.dae", "the depfile would replace"},
        {"rotrack import arm.dae -o new.rtk --depfile ../work/new.rtk", "the same file"},
#ifndef _WIN32 /* there a link is followed only to a file that exists */
        {"rotrack import arm.dae -o new.rtk --depfile dangling.d", "the same file"},
#endif
        {"rotrack report -o arm.dae lid.gltf", "the name of a source"},
        {"rotrack report arm.dae -o soft.rtk", "would replace the input"},
        {"rotrack import -o arm.dae lid.gltf", "the name of a source"},
        {"rotrack import arm.dae -o arm.blend", "the name of a scene; give it the extension .rtk"},
        {"rotrack report arm.dae -o new.rtk", "the name of a .rtk; give it the extension .html"},
        {"rotrack import arm.dae -o other.rtk --depfile new.rtk", "the depfile has the name of a .rtk"},
    };
    for (size_t i = 0; i < RTK_COUNT_OF(cases); i++) {
        program_expect_refusal(2, cases[i][0], cases[i][1]);
    }
    program_expect(0, "cmp arm.dae kept && test ! -e new.rtk");
}
END_TEST

START_TEST(a_failed_or_stopped_import_leaves_no_litter) {
    program_enter_scratch();
    program_expect(0, "mkdir out; echo kept > out/a.rtk; mkfifo slow.dae");
#ifndef _WIN32 /* it has no limit on a file's size */
    program_expect(1, "ulimit -f 64; rotrack import arm.dae -o out/a.rtk --profile raw --rate 5000");
#endif
    /* Opening the pipe returns once the program is reading it. */
    program_expect(128 + 15, "rotrack import slow.dae -o out/a.rtk & exec 3> slow.dae; kill $!; wait $!");
    ck_assert_str_eq(program_expect(0, "ls -A out; cat out/a.rtk").out, "a.rtk\nkept\n");
}
END_TEST

START_TEST(verify_tells_a_changed_source) {
    program_enter_scratch();
    program_expect(0, "rotrack import arm.dae -o a.rtk --profile archive --up z --clip reach");
    assert_contains(program_expect(0, "rotrack verify arm.dae a.rtk").out, "a.rtk is within its bounds");
    program_expect_refusal(1, "rotrack sample a.rtk --max-unpacked-size 8", "--max-unpacked-size");
    program_expect(0, "sed 's/ 135 / 145 /' arm.dae > changed.dae");
    assert_contains(program_expect(1, "rotrack verify changed.dae a.rtk").out, "does not match");
    const cJSON *report = ask(1, "rotrack verify changed.dae a.rtk");
    ck_assert_str_eq(text_at(report, "status"), "precision");
    ck_assert_double_eq_tol(number_at(report, "clips.0.worst_angle"), 10, 0.2);
    ck_assert_double_eq_tol(number_at(report, "clips.0.worst_error_time"), 0.5, 1e-6);
    ck_assert(cJSON_IsFalse(item_at(ask(1, "rotrack verify arm.dae none.rtk"), "ok")));
}
END_TEST

TEST_SUITE("import", the_summary_and_the_report_tell_what_was_written, flags_win_over_the_settings_file,
           a_node_can_have_a_precision_of_its_own, a_bad_source_is_one_line_and_harms_nothing,
           an_input_is_never_replaced, a_failed_or_stopped_import_leaves_no_litter,
           verify_tells_a_changed_source)
