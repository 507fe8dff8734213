#include "platform/windows/system.h"

#include <string.h>

enum {
    LONGEST_WRITE_BYTES = 1 << 24,
    MOST_NAME_ATTEMPTS = 10000,
    RENAME_ATTEMPTS = 20,
    RENAME_PAUSE_MILLISECONDS = 50
};

int rtk_write_all(HANDLE file, const void *data, size_t size) {
    for (const uint8_t *rest = data; size;) {
        DWORD written = 0;
        if (!WriteFile(file, rest, size < LONGEST_WRITE_BYTES ? (DWORD)size : LONGEST_WRITE_BYTES, &written,
                       NULL)) {
            return rtk_last_error();
        }
        if (!written) {
            return ENOSPC;
        }
        rest += written;
        size -= written;
    }
    return 0;
}

static int write_in_place(const char *path, const void *data, size_t size) {
    HANDLE file;
    int error = rtk_open_existing(path, GENERIC_WRITE, &file);
    if (!error) {
        error = rtk_write_all(file, data, size);
        CloseHandle(file);
    }
    return error;
}

/* It gets the permissions of `target`, if that exists and they can be read; else those of its folder. */
static int create_temporary(const rtk_wide_path *target, rtk_wide_path *temporary, HANDLE *file) {
    DWORD permissions[1024];
    DWORD needed;
    SECURITY_ATTRIBUTES security = {.nLength = sizeof security};
    if (GetFileSecurityW(target->text, DACL_SECURITY_INFORMATION, permissions, sizeof permissions, &needed)) {
        security.lpSecurityDescriptor = permissions;
    }
    int error = EEXIST;
    for (int attempt = 0; error == EEXIST && attempt < MOST_NAME_ATTEMPTS; attempt++) {
        wchar_t name[64];
        swprintf(name, RTK_COUNT_OF(name), L".rotrack-%lu-%d.tmp", GetCurrentThreadId(), attempt);
        error = rtk_wide_path_beside(target, name, temporary);
        if (!error) {
            *file = CreateFileW(temporary->text, GENERIC_WRITE | DELETE, 0, &security, CREATE_NEW,
                                FILE_ATTRIBUTE_NORMAL, NULL);
            error = *file == INVALID_HANDLE_VALUE ? rtk_last_error() : 0;
        }
    }
    return error;
}

static bool delete_on_close(HANDLE file, bool deletes) {
    FILE_DISPOSITION_INFO disposition = {deletes};
    return SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof disposition);
}

/* A file that is doomed until it is whole leaves nothing behind after a kill. A server may refuse to reprieve
 * one, so that is tried while nothing is lost by it. */
static int fill(HANDLE file, const void *data, size_t size) {
    bool is_doomed = delete_on_close(file, false) && delete_on_close(file, true);
    int error = rtk_write_all(file, data, size);
    if (!error && !FlushFileBuffers(file) && GetLastError() != ERROR_INVALID_FUNCTION) {
        error = rtk_last_error();
    }
    return !error && is_doomed && !delete_on_close(file, false) ? rtk_last_error() : error;
}

/* Virus scanners and indexers hold a new file for a moment. */
static int rename_patiently(const rtk_wide_path *temporary, const rtk_wide_path *target) {
    for (int attempt = 1;; attempt++) {
        if (MoveFileExW(temporary->text, target->text, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)) {
            return 0;
        }
        int error = rtk_last_error();
        if ((error != EACCES && error != RTK_SYSTEM_IN_USE) || attempt == RENAME_ATTEMPTS) {
            return error;
        }
        Sleep(RENAME_PAUSE_MILLISECONDS);
    }
}

/* A rename says "access denied" also when the target is merely open. */
static bool is_held_open(const rtk_wide_path *target) {
    HANDLE file = CreateFileW(target->text, DELETE, 0, NULL, OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        return rtk_last_error() == RTK_SYSTEM_IN_USE;
    }
    CloseHandle(file);
    return false;
}

static int write_and_rename(const rtk_wide_path *target, const void *data, size_t size) {
    rtk_wide_path temporary;
    HANDLE file = INVALID_HANDLE_VALUE;
    int error = create_temporary(target, &temporary, &file);
    if (error) {
        return error;
    }
    error = fill(file, data, size);
    CloseHandle(file);
    error = error ? error : rename_patiently(&temporary, target);
    if (error) {
        DeleteFileW(temporary.text);
    }
    return error == EACCES && is_held_open(target) ? RTK_SYSTEM_IN_USE : error;
}

int rtk_native_replace(const char *path, const void *data, size_t size) {
    if (rtk_path_identify(path).kind == RTK_PATH_SPECIAL) {
        return write_in_place(path, data, size);
    }
    /* With a colon, the bytes would go to a hidden stream of another file. */
    if (strchr(rtk_path_last_name(path), ':')) {
        return RTK_SYSTEM_BAD_NAME;
    }
    rtk_wide_path target;
    int error = rtk_path_widen(path, &target);
    if (error) {
        return error;
    }
    DWORD attributes =
        rtk_wide_path_follow(&target) ? GetFileAttributesW(target.text) : INVALID_FILE_ATTRIBUTES;
    if (attributes != INVALID_FILE_ATTRIBUTES &&
        attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY)) {
        return attributes & FILE_ATTRIBUTE_DIRECTORY ? EISDIR : RTK_SYSTEM_READ_ONLY;
    }
    return write_and_rename(&target, data, size);
}
