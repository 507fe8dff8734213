#include "platform/fixture.h"
#include "platform/module.h"
#include "platform/program.h"
#include "platform/windows/system.h"

/* The stand-in prints each of its words on a line. */
static void expect_words(const wchar_t *words, const char *lines) {
    SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};
    HANDLE out = CreateFileW(L"printed", GENERIC_WRITE, 0, &inherited, CREATE_ALWAYS, 0, NULL);
    STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES, .hStdOutput = out};
    wchar_t line[256];
    swprintf(line, RTK_COUNT_OF(line), L"stand-in print %ls", words);
    PROCESS_INFORMATION child;
    ck_assert(CreateProcessW(L"" STAND_IN, line, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child));
    WaitForSingleObject(child.hProcess, INFINITE);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    CloseHandle(out);
    expect_contents("printed", lines);
}

START_TEST(arguments_arrive_and_leave_as_utf8_with_plain_line_ends) {
    program_enter_scratch();
    expect_words(L"\u6B69\u304F \"\u0440\u0443\u043A\u0430 two\" C:\\art\\ \"\" \U0001F9B4",
                 "歩く\nрука two\nC:\\art\\\n\n\xF0\x9F\xA6\xB4\n");
}
END_TEST

START_TEST(only_wildcards_for_files_are_expanded) {
    program_enter_scratch();
    program_expect(0, "mkdir art && touch art/b.fbx art/C.fbx art/é.fbx art/a.fbx2 art/.d.fbx LeftArm");
    expect_words(L"art\\*.fbx *Arm art/?.dae none/*.fbx --skeleton=art/*.fbx",
                 "art\\C.fbx\nart\\b.fbx\nart\\é.fbx\n*Arm\nart/?.dae\nnone/*.fbx\n--skeleton=art/*.fbx\n");
}
END_TEST

/* A console without a window can be made only for another process. */
static PROCESS_INFORMATION borrow_hidden_console(void) {
    wchar_t line[] = L"stand-in hang";
    PROCESS_INFORMATION owner;
    ck_assert(CreateProcessW(L"" STAND_IN, line, NULL, NULL, FALSE, CREATE_NO_WINDOW, NULL, NULL,
                             &(STARTUPINFOW){.cb = sizeof(STARTUPINFOW)}, &owner));
    FreeConsole();
    for (int waits = 0; !AttachConsole(owner.dwProcessId); waits++) {
        ck_assert_msg(waits < 1000, "the stand-in got no console");
        Sleep(20);
    }
    return owner;
}

START_TEST(a_console_shows_any_script_whatever_its_code_page) {
    HANDLE before = GetStdHandle(STD_OUTPUT_HANDLE);
    PROCESS_INFORMATION owner = borrow_hidden_console();
    ck_assert(SetConsoleOutputCP(437));
    HANDLE screen =
        CreateConsoleScreenBuffer(GENERIC_READ | GENERIC_WRITE, 0, NULL, CONSOLE_TEXTMODE_BUFFER, NULL);
    SetStdHandle(STD_OUTPUT_HANDLE, screen);
    int error = rtk_program_write(stdout, "рука é", strlen("рука é"));
    SetStdHandle(STD_OUTPUT_HANDLE, before);
    wchar_t shown[7] = L"";
    DWORD count;
    ck_assert(!error && ReadConsoleOutputCharacterW(screen, shown, 6, (COORD){0, 0}, &count));
    ck_assert(wcscmp(shown, L"\u0440\u0443\u043A\u0430 \u00E9") == 0);
    FreeConsole();
    TerminateProcess(owner.hProcess, 0);
}
END_TEST

START_TEST(a_program_is_looked_for_only_in_absolute_folders) {
    program_enter_scratch();
    must_write("tools/helper.exe", "");
    rtk_context context;
    rtk_context_init(&context, NULL, NULL);
    rtk_path program;
    wchar_t folder[MAX_PATH] = L";;";
    ck_assert(SetEnvironmentVariableW(L"PATH", L"tools;."));
    ck_assert(!rtk_module_find_program(&context, "helper.exe", &program));
    ck_assert(GetFullPathNameW(L"tools", MAX_PATH - 2, folder + 2, NULL) &&
              SetEnvironmentVariableW(L"PATH", folder));
    ck_assert(rtk_module_find_program(&context, "helper.exe", &program));
    ck_assert(rtk_file_is_same(program.text, "tools/helper.exe"));
}
END_TEST

TEST_SUITE("Windows program", arguments_arrive_and_leave_as_utf8_with_plain_line_ends,
           only_wildcards_for_files_are_expanded, a_console_shows_any_script_whatever_its_code_page,
           a_program_is_looked_for_only_in_absolute_folders)
