#include "platform/windows/system.h"

#include <string.h>

enum {
    /* A folder's path must leave room for a short file name. */
    LONGEST_PLAIN_PATH = MAX_PATH - 13
};

static const wchar_t long_prefix[] = L"\\\\?\\";
static const wchar_t long_server_prefix[] = L"\\\\?\\UNC\\";
static const wchar_t device_prefix[] = L"\\\\.\\";

static const wchar_t *after(const wchar_t *prefix, const wchar_t *text) {
    return wcsncmp(text, prefix, wcslen(prefix)) == 0 ? text + wcslen(prefix) : NULL;
}

static int join(const wchar_t *start, size_t start_length, const wchar_t *rest, rtk_wide_path *joined) {
    if (start_length + wcslen(rest) >= RTK_WIDE_PATH_LENGTH) {
        return ENAMETOOLONG;
    }
    wmemcpy(joined->text, start, start_length);
    wmemcpy(joined->text + start_length, rest, wcslen(rest) + 1);
    return 0;
}

static int lift_limit(const wchar_t *absolute, rtk_wide_path *wide) {
    if (wcslen(absolute) < LONGEST_PLAIN_PATH || after(long_prefix, absolute) ||
        after(device_prefix, absolute)) {
        return join(L"", 0, absolute, wide);
    }
    const wchar_t *server = after(L"\\\\", absolute);
    const wchar_t *prefix = server ? long_server_prefix : long_prefix;
    return join(prefix, wcslen(prefix), server ? server : absolute, wide);
}

int rtk_path_widen(const char *path, rtk_wide_path *wide) {
    if (!*path) {
        return ENOENT;
    }
    const char *spelling = strcmp(path, "/dev/null") == 0 ? "NUL" : path;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, spelling, -1, wide->text, RTK_WIDE_PATH_LENGTH)) {
        return rtk_last_error();
    }
    /* The prefix turns off all tidying of slashes and dots, so that comes first. */
    rtk_wide_path absolute;
    DWORD length = GetFullPathNameW(wide->text, RTK_WIDE_PATH_LENGTH, absolute.text, NULL);
    if (!length || length >= RTK_WIDE_PATH_LENGTH) {
        return length ? ENAMETOOLONG : rtk_last_error();
    }
    return lift_limit(absolute.text, wide);
}

int rtk_wide_path_beside(const rtk_wide_path *path, const wchar_t *name, rtk_wide_path *beside) {
    const wchar_t *separator = wcsrchr(path->text, L'\\');
    rtk_wide_path joined;
    int error = join(path->text, separator ? (size_t)(separator + 1 - path->text) : 0, name, &joined);
    return error ? error : lift_limit(joined.text, beside);
}

bool rtk_path_narrow(const wchar_t *wide, rtk_path *path) {
    const wchar_t *server = after(long_server_prefix, wide);
    const wchar_t *drive = after(long_prefix, wide);
    const wchar_t *rest = server ? server : drive && drive[0] && drive[1] == L':' ? drive : wide;
    int start = server ? 2 : 0;
    memset(path->text, '\\', 2);
    return WideCharToMultiByte(CP_UTF8, 0, rest, -1, path->text + start, (int)sizeof path->text - start, NULL,
                               NULL) != 0;
}

static HANDLE open_shared(const rtk_wide_path *path, DWORD access) {
    return CreateFileW(path->text, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

bool rtk_wide_path_follow(rtk_wide_path *path) {
    HANDLE file = open_shared(path, 0);
    if (file == INVALID_HANDLE_VALUE) {
        return false;
    }
    rtk_wide_path target;
    DWORD length = GetFinalPathNameByHandleW(file, target.text, RTK_WIDE_PATH_LENGTH, VOLUME_NAME_DOS);
    CloseHandle(file);
    if (length && length < RTK_WIDE_PATH_LENGTH) { /* some RAM disks and virtual drives cannot tell */
        *path = target;
    }
    return true;
}

/* 0 if the path names none. */
static DWORD standard_stream_of(const char *path) {
    return strcmp(path, "/dev/stdin") == 0    ? STD_INPUT_HANDLE
           : strcmp(path, "/dev/stdout") == 0 ? STD_OUTPUT_HANDLE
           : strcmp(path, "/dev/stderr") == 0 ? STD_ERROR_HANDLE
                                              : 0;
}

bool rtk_path_is_special(const char *path) {
    rtk_wide_path wide;
    const wchar_t *device = rtk_path_widen(path, &wide) ? NULL : after(device_prefix, wide.text);
    bool is_on_drive = device && device[0] && after(L":\\", device + 1);
    return standard_stream_of(path) || (device && !is_on_drive);
}

int rtk_open_existing(const char *path, DWORD access, HANDLE *handle) {
    DWORD stream = standard_stream_of(path);
    if (stream) {
        HANDLE self = GetCurrentProcess();
        return DuplicateHandle(self, GetStdHandle(stream), self, handle, 0, FALSE, DUPLICATE_SAME_ACCESS)
                   ? 0
                   : rtk_last_error();
    }
    rtk_wide_path wide;
    int error = rtk_path_widen(path, &wide);
    if (error) {
        return error;
    }
    *handle = open_shared(&wide, access);
    return *handle == INVALID_HANDLE_VALUE ? rtk_last_error() : 0;
}
