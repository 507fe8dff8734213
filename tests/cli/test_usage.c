#include "cli/command.h"
#include "support/program.h"

START_TEST(help_and_version_go_to_standard_output) {
    program_enter_scratch();
    ck_assert_str_eq(program_expect(0, "rotrack --version").out, "rotrack " RTK_VERSION_STRING "\n");
    assert_contains(program_expect(2, "rotrack").err, "Usage: rotrack COMMAND");
    for (const rtk_command *const *command = rtk_commands; *command; command++) {
        const char *name = (*command)->name;
        assert_contains(program_expect(0, "rotrack --help").out, (*command)->summary);
        assert_contains(program_expect(0, "rotrack %s x --nonsense -h", name).out, "Examples:\n  rotrack ");
        ck_assert_str_eq(program_expect(0, "rotrack help %s | awk 'length > 80'", name).out, "");
    }
}
END_TEST

START_TEST(bad_usage_is_one_line_and_status_2) {
    const char *cases[][2] = {
        {"rotrack improt arm.dae", "did you mean import?"},
        {"rotrack arm.dae", "comes first"},
        {"rotrack import -o a.rtk", "a file name is missing"},
        {"rotrack import arm.dae", "name the output with -o"},
        {"rotrack import arm.dae -o", "--output needs a value"},
        {"rotrack import arm.dae -o --json", "--output needs a value"},
        {"rotrack import arm.dae -o -", "/dev/stdout"},
        {"rotrack import arm.dae -output a.rtk", "did you mean --output?"},
        {"rotrack import arm.dae -o a.rtk --percision 1mm", "did you mean --precision?"},
        {"rotrack import arm.dae -o a.rtk --precision 0.1", "--precision: cannot take '0.1'"},
        {"rotrack import arm.dae -o a.rtk --fps 30", "did you mean --rate?"},
        {"rotrack import arm.dae -o a.rtk --strict true", "'true' is a second source"},
        {"rotrack import arm.dae -o a.rtk -j0", "--jobs: cannot take '0'"},
        {"rotrack import arm.dae -o a.rtk --json=no", "takes no value"},
        {"echo 'up = w' > s.ini; rotrack import arm.dae -o a.rtk --settings s.ini", "s.ini: line 1: up:"},
        {"rotrack info a.rtk b.rtk", "'b.rtk' is a word too many"},
        {"rotrack info a.rtk --csv --json", "not both"},
        {"rotrack sample a.rtk --times 0,,1", "--times"},
        {"rotrack sample a.rtk --times nan", "cannot take 'nan'"},
        {"rotrack verify arm.dae", "a file name is missing"},
        {"rotrack verify arm.dae a.rtk --precision 1mm", "an option of import"},
        {"rotrack export a.rtk -o a.glb --threads 2", "an option of import"},
        {"rotrack export a.rtk -o a.glb --settings s.ini", "unknown option --settings"},
    };
    program_enter_scratch();
    for (size_t i = 0; i < RTK_COUNT_OF(cases); i++) {
        program_expect_refusal(2, cases[i][0], cases[i][1]);
    }
    program_expect(1, "test -e a.rtk");
}
END_TEST

START_TEST(flags_have_the_usual_spellings) {
    program_enter_scratch();
    program_expect(0, "rotrack import arm.dae --output a.rtk --up -z --rate 20");
    program_expect(0,
                   "cp arm.dae ./-arm.dae && rotrack import --rate=5 --up=-z -ob.rtk --rate=20 -- -arm.dae");
    program_expect(0, "cmp a.rtk b.rtk");
}
END_TEST

START_TEST(lost_output_is_a_failure) {
    program_enter_scratch();
    program_expect_refusal(1, "rotrack --version > /dev/full", "cannot write to standard output");
    program_expect_refusal(1, "rotrack import arm.dae -o a.rtk --json > /dev/full", "standard output");
    program_expect_refusal(1, "rotrack sample a.rtk --clip raise > /dev/full", "standard output");
    program_expect_refusal(1, "rotrack info a.rtk >&-", "standard output");
#ifndef _WIN32
    program_expect_refusal(1, "ulimit -f 1; rotrack sample a.rtk --clip raise > long.txt", "standard output");
#endif
    program_expect(0, "rotrack import arm.dae -o long.rtk --rate 10000 --clip raise");
    ck_assert_str_eq(program_expect(0, "{ rotrack sample long.rtk; echo $? >&2; } | head -n 1").err, "1\n");
}
END_TEST

TEST_SUITE("usage", help_and_version_go_to_standard_output, bad_usage_is_one_line_and_status_2,
           flags_have_the_usual_spellings, lost_output_is_a_failure)
