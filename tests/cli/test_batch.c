#include "cli/json_answer.h"

#include <fcntl.h>
#include <unistd.h>

static void enter_with_art(void) {
    program_enter_scratch();
    program_expect(0,
                   "mkdir -p art/hero && cp arm.dae art/b.DAE && cp arm.dae 'art/hero/r\xC3\xA9 1.v2.dae' && "
                   "echo x > art/notes.txt && echo x > art/._b.dae && ln -s .. art/hero/loop");
}

static void write_lid_buffer(void) {
    const float keys[] = {0, 1, 0, 0, 0, 1, 0.6F, 0, 0, 0.8F};
    program_write_file("lid.bin", keys, sizeof keys);
}

START_TEST(a_folder_is_mirrored_and_a_bad_file_stops_nothing) {
    enter_with_art();
    program_run run = program_expect(1, ": > art/a.fbx; rotrack import art arm.dae -o out/new -j 3");
    assert_contains(run.err, "art/a.fbx");
    assert_contains(run.out, "3 files imported, 1 failed\n");
    ck_assert_str_eq(program_expect(0, "find out -type f | LC_ALL=C sort").out,
                     "out/new/arm.rtk\nout/new/b.rtk\nout/new/hero/r\xC3\xA9 1.v2.rtk\n");
    program_expect(0, "rotrack import arm.dae -o one/ --threads 1 && cmp one/arm.rtk out/new/b.rtk");
    const cJSON *report = ask(1, "rotrack import art -o out -j 3");
    ck_assert(number_at(report, "imported") == 2 && number_at(report, "failed") == 1);
    assert_contains(text_at(report, "files.0.error"), "art/a.fbx");
    ck_assert(cJSON_IsTrue(item_at(report, "files.1.ok")) && cJSON_IsFalse(item_at(report, "ok")));
    ck_assert_str_eq(text_at(report, "files.1.output"), "out/b.rtk");
    ck_assert_str_eq(text_at(report, "files.1.source"), "art/b.DAE");
    /* In a shared log, a message still starts its line. */
    assert_contains(program_expect(1, "rotrack import art -o out --json 2>&1").out,
                    "\nrotrack: error: art/a.fbx");
    program_expect_refusal(1, "mkdir none; rotrack import none -o out", "none: the folder holds no .fbx");
}
END_TEST

START_TEST(collisions_are_found_before_any_work) {
    enter_with_art();
    program_expect_refusal(2, "cp arm.dae b.fbx; rotrack import arm.dae art b.fbx -o out",
                           "the output of art/b.DAE and the output of b.fbx");
    program_expect_refusal(2, "cp arm.dae B.dae; rotrack import art B.dae -o out", "case is ignored");
    program_expect_refusal(2, "rotrack import art -o out.rtk", "must name a folder");
    program_expect_refusal(2, "rotrack import art -o arm.dae", "must name a folder");
    program_expect(1, "test -e out || test -e out.rtk");
    program_expect_refusal(2, "rotrack import arm.dae art -o new/../ --depfile b.rtk", "the same file");
    program_expect_refusal(2, "cp arm.dae arm.rtk; rotrack import arm.rtk art -o new/..",
                           "would replace the input");
    program_expect(0, "cmp arm.dae arm.rtk");
}
END_TEST

START_TEST(the_depfile_lists_all_that_was_read) {
    program_enter_scratch();
    write_lid_buffer();
    program_expect(
        0, ": > 'my #1.ini'; rotrack import lid.gltf arm.dae -o '$o' --settings my*.ini --depfile a.d");
    ck_assert_str_eq(program_expect(0, "cat a.d").out,
                     "$$o/lid.rtk: lid.gltf my\\ \\#1.ini lid.bin\nlid.bin:\n"
                     "$$o/arm.rtk: arm.dae my\\ \\#1.ini\n");
    program_expect(0, "cp lid.bin kept");
    program_expect(1, "rotrack import lid.gltf -o lid.bin");
    program_expect(1, "rotrack import arm.dae lid.gltf -o out --depfile lid.bin");
    program_expect(0, "cmp lid.bin kept");
}
END_TEST

START_TEST(ninja_rebuilds_when_a_buffer_changes) {
    const char *rules = "rule cook\n  command = rotrack import a*/lid.gltf -o $out --depfile $out.d\n"
                        "  depfile = $out.d\nbuild lid.rtk: cook\n";
    program_enter_scratch();
    write_lid_buffer();
    program_write_file("build.ninja", rules, strlen(rules));
    program_expect(0, "mkdir 'a $b #c:d' && mv lid.* a*/ && touch -t 202001010000 a*/* && ninja");
    assert_contains(program_expect(0, "ninja -n").out, "no work to do");
    assert_contains(program_expect(0, "touch -t 209901010000 a*/lid.bin && ninja -n").out, "rotrack import");
}
END_TEST

#ifndef _WIN32 /* it has no pseudo-terminals of this kind */
static void read_terminal_of(const char *command, char *shown, size_t size) {
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    char name[64];
    ck_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    ck_assert_int_eq(ptsname_r(terminal, name, sizeof name), 0);
    program_expect(0, "TERM=xterm %s 2> %s", command, name);
    size_t used = 0;
    for (ssize_t got; (got = read(terminal, shown + used, size - 1 - used)) > 0;) {
        used += (size_t)got;
    }
    shown[used] = '\0';
    close(terminal);
}

START_TEST(progress_shows_on_a_terminal_only) {
    enter_with_art();
    char shown[8192];
    read_terminal_of("rotrack import art -o out -j 1", shown, sizeof shown);
    assert_contains(shown, "%  [1/2] art/hero/");
    ck_assert_str_eq(strrchr(shown, '\r'), "\r\x1B[K");
    read_terminal_of("rotrack import art -o out --quiet", shown, sizeof shown);
    ck_assert_str_eq(shown, "");
    ck_assert_str_eq(program_expect(0, "rotrack import art -o out").err, "");
}
END_TEST
#define TERMINAL_TESTS progress_shows_on_a_terminal_only
#else
#define TERMINAL_TESTS
#endif

TEST_SUITE("batch", a_folder_is_mirrored_and_a_bad_file_stops_nothing, collisions_are_found_before_any_work,
           the_depfile_lists_all_that_was_read, ninja_rebuilds_when_a_buffer_changes, TERMINAL_TESTS)
