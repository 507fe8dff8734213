/* The shell is that of Git or MSYS2 or, under Wine, Linux's own. Wine can start that but not wait for it, so
 * the script goes in a file and the status comes back in another. */
#include "support/shell.h"

#include "platform/windows/system.h"
#include "support/files.h"

#include <direct.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    POLL_MILLISECONDS = 5,
    MOST_POLLS = 600000 / POLL_MILLISECONDS
};

static void write_quoted(FILE *file, const char *word) {
    fputs(" '", file);
    for (; *word; word++) {
        *word == '\'' ? fputs("'\\''", file) : fputc(*word, file);
    }
    fputc('\'', file);
}

static bool write_script(const char *path, const char *script, const char *const words[3]) {
    FILE *file = fopen(path, "wb");
    if (!file) {
        return false;
    }
    fputs("sh -c", file);
    write_quoted(file, script);
    for (int i = 0; i < 3; i++) {
        write_quoted(file, words[i]);
    }
    fputs("\necho $? >\"$0.part\" && exec mv \"$0.part\" \"$0.status\"\n", file);
    return fclose(file) == 0;
}

int shell_run(const char *script, const char *const words[3]) {
    char path[sizeof BUILD_DIR + 32];
    char status_path[sizeof path + 8];
    char line[sizeof path + 8];
    snprintf(path, sizeof path, BUILD_DIR "/shell-%lu", GetCurrentThreadId());
    snprintf(status_path, sizeof status_path, "%s.status", path);
    snprintf(line, sizeof line, "sh \"%s\"", path);
    remove(status_path);
    PROCESS_INFORMATION child;
    if (!write_script(path, script, words) ||
        !CreateProcessA(SHELL_PROGRAM, line, NULL, NULL, FALSE, 0, NULL, NULL,
                        &(STARTUPINFOA){.cb = sizeof(STARTUPINFOA)}, &child)) {
        return -1;
    }
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    for (int polls = 0; !rtk_file_is_regular(status_path) && polls < MOST_POLLS; polls++) {
        Sleep(POLL_MILLISECONDS);
    }
    char *text = test_read_file(status_path, NULL);
    int status = (int)strtol(text, NULL, 10);
    free(text);
    remove(status_path);
    remove(path);
    return status;
}

bool shell_make_folder(char *path) {
    int error = EEXIST;
    for (unsigned number = GetCurrentThreadId(); error == EEXIST; number++) {
        snprintf(path + strlen(path) - 6, 7, "%06u", number % 1000000);
        error = rtk_native_make_folder(path);
    }
    return !error;
}

bool shell_change_folder(const char *path) {
    return _chdir(path) == 0;
}
