/* What holds for files on every system. */
#include "platform/fixture.h"
#include "platform/pages.h"
#include "support/shell.h"

#include <stdlib.h>

#define MANY_SCRIPTS "歩く рука 손 é \xF0\x9F\xA6\xB4"
#define NOT_TEXT "line\nend\r\n\x1A after the end of a DOS file"

START_TEST(names_in_any_script_and_any_bytes_stay_as_they_are) {
    program_enter_scratch();
    must_write(MANY_SCRIPTS "/" MANY_SCRIPTS ".rtk", NOT_TEXT);
    ck_assert_str_eq(program_expect(0, "cat '" MANY_SCRIPTS "/" MANY_SCRIPTS ".rtk'").out, NOT_TEXT);
    expect_listing(MANY_SCRIPTS, MANY_SCRIPTS ".rtk/");
    rtk_path resolved;
    ck_assert(rtk_file_resolve(MANY_SCRIPTS "/" MANY_SCRIPTS ".rtk", &resolved));
    ck_assert(rtk_path_is_absolute(resolved.text));
    expect_contents(resolved.text, NOT_TEXT);
}
END_TEST

/* Each length near Windows' limit of 260, for the file and for its temporary one, and one far past it. */
START_TEST(long_paths_work) {
    program_enter_scratch();
    for (int length = 100; length <= 250; length += 6) {
        char path[1024];
        (void)snprintf(path, sizeof path, "long/%0*d/%0*d/./a", length, 0, length == 250 ? length : 1, 0);
        must_write(path, "old");
        must_write(path, "new");
        rtk_path resolved;
        ck_assert(rtk_file_resolve(path, &resolved) && rtk_file_is_same(path, resolved.text));
        expect_contents(resolved.text, "new");
        *strrchr(path, '/') = '\0';
        expect_listing(path, "a/");
    }
}
END_TEST

START_TEST(a_failure_names_its_cause_and_leaves_the_old_file) {
    begin_with_old_file();
    expect_error(replace("out", "new", 3), "it is a directory");
    expect_error(replace("absent/file", "new", 3), "its directory does not exist");
    static const char *const unreadable[][2] = {{"out", "it is a directory"},
                                                {"absent", "no such file"},
                                                {"", "no such file"},
                                                {"/dev/null", "a device"}};
    rtk_context context;
    for (size_t i = 0; i < RTK_COUNT_OF(unreadable); i++) {
        rtk_context_init(&context, NULL, NULL);
        ck_assert(!rtk_file_read(&context, unreadable[i][0], &(rtk_buffer){.context = &context}));
        expect_error(context.error, unreadable[i][1]);
    }
    rtk_context_init(&context, NULL, NULL);
    ck_assert(!rtk_folder_make_parents(&context, "out/file/below/clip.rtk"));
    expect_error(context.error, "cannot make its folder");
    expect_only("old");
}
END_TEST

START_TEST(a_listing_is_in_byte_order_without_dot_files) {
    program_enter_scratch();
    program_expect(0, "mkdir -p out/empty && cd out && touch b é C .hidden");
    expect_listing("out", "C/b/empty/é/");
    expect_listing("out/empty/", "");
}
END_TEST

START_TEST(spellings_of_one_path_are_known_as_one) {
    begin_with_old_file();
    must_write("other", "old");
    ck_assert(rtk_file_is_same("out/file", "./out/../out//file") && !rtk_file_is_same("out/file", "other"));
    ck_assert_int_eq(rtk_path_identify("out").kind, RTK_PATH_FOLDER);
    ck_assert_int_eq(rtk_path_identify("/dev/null").kind, RTK_PATH_SPECIAL);
    rtk_context context;
    rtk_context_init(&context, NULL, NULL);
    rtk_arena arena = {0};
    const char *future = rtk_path_resolve(&context, &arena, "out/new/clip.rtk");
    ck_assert_str_eq(future, rtk_path_resolve(&context, &arena, "absent/../out/./new//clip.rtk"));
    program_expect(0, "mkdir elsewhere");
    ck_assert(shell_change_folder("elsewhere"));
    must_write(future, "new");
    expect_listing(".", ""); /* a drive's letter is no folder to make */
    ck_assert(shell_change_folder(".."));
    expect_contents("out/new/clip.rtk", "new");
    rtk_arena_release(&context, &arena);
}
END_TEST

START_TEST(discarding_memory_spares_what_lies_around_it) {
    const size_t size = 1 << 20;
    char *block = malloc(size);
    ck_assert_ptr_nonnull(block);
    memset(block, 1, size);
    rtk_memory_discard(block + 5, 100);
    rtk_memory_discard(block + 1000, size - 2000);
    for (size_t i = 0; i < 1000; i++) {
        ck_assert(block[i] == 1 && block[size - 1 - i] == 1);
    }
    free(block);
}
END_TEST

TEST_SUITE("file", names_in_any_script_and_any_bytes_stay_as_they_are, long_paths_work,
           a_failure_names_its_cause_and_leaves_the_old_file, a_listing_is_in_byte_order_without_dot_files,
           spellings_of_one_path_are_known_as_one, discarding_memory_spares_what_lies_around_it)
