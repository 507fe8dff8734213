#include "platform/program.h"

#include "platform/windows/system.h"

#include <string.h>

enum {
    CONSOLE_PIECE_BYTES = 4096
};

static SRWLOCK stop_lock = SRWLOCK_INIT;

/* Runs on a thread of its own. Once it returns, the system ends the process. */
static BOOL WINAPI stop_unless_held(DWORD kind) {
    (void)kind;
    AcquireSRWLockExclusive(&stop_lock);
    return FALSE;
}

void rtk_program_start(void) {
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    SetConsoleCtrlHandler(stop_unless_held, TRUE);
}

void rtk_program_hold_stop(void) {
    AcquireSRWLockShared(&stop_lock);
}

void rtk_program_allow_stop(void) {
    ReleaseSRWLockShared(&stop_lock);
}

/* A console takes UTF-16 whatever its code page. */
static int write_to_console(HANDLE console, const char *text, size_t size) {
    while (size) {
        size_t length = size < CONSOLE_PIECE_BYTES ? size : CONSOLE_PIECE_BYTES;
        for (int i = 0; i < 3 && length < size && ((uint8_t)text[length] & 0xC0U) == 0x80; i++) {
            length--; /* keeps a character whole */
        }
        wchar_t units[CONSOLE_PIECE_BYTES];
        int count = MultiByteToWideChar(CP_UTF8, 0, text, (int)length, units, CONSOLE_PIECE_BYTES);
        DWORD written;
        if (!WriteConsoleW(console, units, (DWORD)count, &written, NULL)) {
            return rtk_last_error();
        }
        text += length;
        size -= length;
    }
    return 0;
}

/* Past the C library, which would change line ends and call a closed pipe an invalid argument. */
int rtk_program_write(FILE *stream, const char *text, size_t size) {
    HANDLE handle = GetStdHandle(stream == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
    DWORD mode;
    return GetConsoleMode(handle, &mode) ? write_to_console(handle, text, size)
                                         : rtk_write_all(handle, text, size);
}

unsigned rtk_program_terminal_columns(void) {
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode;
    CONSOLE_SCREEN_BUFFER_INFO screen;
    bool can_redraw = GetConsoleMode(console, &mode) && GetConsoleScreenBufferInfo(console, &screen) &&
                      SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    return can_redraw ? (unsigned)(screen.srWindow.Right - screen.srWindow.Left + 1) : 0;
}

void rtk_program_lock_streams(void) {
    _lock_file(stderr);
}

void rtk_program_unlock_streams(void) {
    _unlock_file(stderr);
}

bool rtk_program_is_standard_output(const char *path) {
    HANDLE stream = GetStdHandle(STD_OUTPUT_HANDLE);
    if (strcmp(path, "/dev/stdout") == 0) {
        return GetFileType(stream) != FILE_TYPE_CHAR;
    }
    rtk_path_identity file = rtk_path_identify(path);
    rtk_path_identity output = rtk_handle_identify(stream);
    return file.kind == RTK_PATH_FILE && output.kind == RTK_PATH_FILE && file.volume == output.volume &&
           file.number == output.number;
}
