#include "platform/fixture.h"
#include "platform/windows/system.h"

START_TEST(backslashes_drives_and_case_are_understood) {
    begin_with_old_file();
    ck_assert_str_eq(rtk_path_last_name("C:\\art/hero\\walk.fbx"), "walk.fbx");
    ck_assert_str_eq(rtk_path_last_name("C:walk.fbx"), "walk.fbx");
    ck_assert_str_eq(rtk_path_extension("art.v2\\walk"), "");
    ck_assert(rtk_path_is_absolute("c:/art") && rtk_path_is_absolute("\\\\server\\share"));
    ck_assert(!rtk_path_is_absolute("art\\walk.fbx"));
    ck_assert(rtk_file_is_same("OUT\\File", "out/file"));
    must_write("made\\with/both\\clip.rtk", "new");
    expect_contents("made/with/both/clip.rtk", "new");
}
END_TEST

/* Wine has no limit of 260 characters, so the prefix that lifts it is checked by its spelling. */
START_TEST(a_long_path_gets_its_prefix_and_loses_it_again) {
    static const struct {
        const char *start;
        const wchar_t *wide_start;
        const char *start_again;
    } rows[] = {{"C:/art/../", L"\\\\?\\C:\\000", "C:\\000"},
                {"//server/share/", L"\\\\?\\UNC\\server\\share\\000", "\\\\server\\share\\000"},
                {"\\\\?\\C:\\", L"\\\\?\\C:\\000", "C:\\000"}};
    rtk_path path;
    rtk_wide_path wide;
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        snprintf(path.text, sizeof path.text, "%s%0250d", rows[i].start, 0);
        ck_assert_int_eq(rtk_path_widen(path.text, &wide), 0);
        ck_assert(wcsncmp(wide.text, rows[i].wide_start, wcslen(rows[i].wide_start)) == 0);
        ck_assert(rtk_path_narrow(wide.text, &path));
        ck_assert(strncmp(path.text, rows[i].start_again, strlen(rows[i].start_again)) == 0);
    }
    snprintf(path.text, sizeof path.text, "C:/%0240d/a", 0);
    rtk_wide_path beside;
    ck_assert(!rtk_path_widen(path.text, &wide) &&
              !rtk_wide_path_beside(&wide, L"a longer name.tmp", &beside));
    ck_assert(wide.text[0] == L'C' && wcsncmp(beside.text, L"\\\\?\\C:\\000", 10) == 0);
}
END_TEST

START_TEST(a_file_that_is_read_only_or_open_elsewhere_stays) {
    begin_with_old_file();
    HANDLE held = CreateFileW(L"out/file", GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    ck_assert(held != INVALID_HANDLE_VALUE);
    expect_error(replace("out/file", "new", 3), "another program has it open");
    CloseHandle(held);
    ck_assert(SetFileAttributesW(L"out/file", FILE_ATTRIBUTE_READONLY));
    expect_error(replace("out/file", "new", 3), "read-only");
    expect_only("old");
}
END_TEST

static DWORD WINAPI close_soon(void *handle) {
    Sleep(100);
    return !CloseHandle(handle);
}

START_TEST(a_file_that_is_held_for_a_moment_is_replaced) {
    begin_with_old_file();
    HANDLE held = CreateFileW(L"out/file", GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    HANDLE scanner = CreateThread(NULL, 0, close_soon, held, 0, NULL);
    ck_assert_int_eq(replace("out/file", "new", 3).status, RTK_OK);
    CloseHandle(scanner);
    expect_only("new");
}
END_TEST

START_TEST(names_that_windows_forbids_are_refused) {
    begin_with_old_file();
    static const char *const names[] = {"out/what?.rtk", "out/file:Take 001", "out/latin\xE9.rtk"};
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        expect_error(replace(names[i], "new", 3), "rename it");
    }
    ck_assert_int_eq(replace("NUL", "new", 3).status, RTK_OK);
    expect_only("old");
}
END_TEST

START_TEST(standard_input_is_read_to_the_end_of_its_pipe) {
    HANDLE before = GetStdHandle(STD_INPUT_HANDLE);
    HANDLE reading;
    HANDLE writing;
    ck_assert(CreatePipe(&reading, &writing, NULL, 0) && !rtk_write_all(writing, "a\r\n\x1A!", 5));
    CloseHandle(writing);
    SetStdHandle(STD_INPUT_HANDLE, reading);
    expect_contents("/dev/stdin", "a\r\n\x1A!");
    SetStdHandle(STD_INPUT_HANDLE, before);
    CloseHandle(reading);
}
END_TEST

TEST_SUITE("Windows files", backslashes_drives_and_case_are_understood,
           a_long_path_gets_its_prefix_and_loses_it_again, a_file_that_is_read_only_or_open_elsewhere_stays,
           a_file_that_is_held_for_a_moment_is_replaced, names_that_windows_forbids_are_refused,
           standard_input_is_read_to_the_end_of_its_pipe)
