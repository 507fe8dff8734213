#include "platform/windows/system.h"

#include <stdio.h>
#include <string.h>

/* For file systems that number no files, such as some shared folders. FNV-1a. */
static uint64_t number_from_name(const char *path) {
    rtk_wide_path wide = {{0}};
    if (!rtk_path_widen(path, &wide)) {
        rtk_wide_path_follow(&wide);
    }
    uint64_t hash = 14695981039346656037U;
    for (const wchar_t *at = wide.text; *at; at++) {
        hash = (hash ^ *at) * 1099511628211U;
    }
    return hash;
}

rtk_path_identity rtk_handle_identify(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION status;
    if (GetFileType(handle) != FILE_TYPE_DISK || !GetFileInformationByHandle(handle, &status)) {
        return (rtk_path_identity){.kind = RTK_PATH_SPECIAL};
    }
    bool is_folder = status.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    uint64_t number = (uint64_t)status.nFileIndexHigh << 32 | status.nFileIndexLow;
    return (rtk_path_identity){is_folder ? RTK_PATH_FOLDER : RTK_PATH_FILE, status.dwVolumeSerialNumber,
                               number == UINT64_MAX ? 0 : number,
                               is_folder ? 0 : (uint64_t)status.nFileSizeHigh << 32 | status.nFileSizeLow};
}

rtk_path_identity rtk_path_identify(const char *path) {
    rtk_path_identity identity = {.kind = RTK_PATH_SPECIAL};
    if (!rtk_path_is_special(path)) {
        HANDLE handle;
        if (rtk_open_existing(path, 0, &handle)) {
            return (rtk_path_identity){.kind = RTK_PATH_MISSING};
        }
        identity = rtk_handle_identify(handle);
        CloseHandle(handle);
    }
    identity.number = identity.number ? identity.number : number_from_name(path);
    return identity;
}

/* Follows the links in as much of the path as exists. */
static bool resolve(const rtk_wide_path *path, rtk_path *resolved) {
    for (size_t length = wcslen(path->text); length; length--) {
        const wchar_t *rest = path->text + length;
        if (*rest && *rest != L'\\') {
            continue;
        }
        rtk_wide_path start = *path;
        start.text[length + (*rest == L'\\')] = L'\0'; /* without its backslash, C: is the current folder */
        if (rtk_wide_path_follow(&start)) {
            size_t used = wcslen(start.text);
            used -= *rest && start.text[used - 1] == L'\\';
            if (used + wcslen(rest) >= RTK_WIDE_PATH_LENGTH) {
                return false;
            }
            wmemcpy(start.text + used, rest, wcslen(rest) + 1);
            return rtk_path_narrow(start.text, resolved);
        }
    }
    return rtk_path_narrow(path->text, resolved);
}

char *rtk_path_resolve(rtk_context *context, rtk_arena *arena, const char *path) {
    rtk_wide_path wide;
    rtk_path resolved;
    const char *text = !rtk_path_widen(path, &wide) && resolve(&wide, &resolved) ? resolved.text : path;
    return rtk_arena_copy_text(context, arena, text, strlen(text));
}

int rtk_list_matches(const char *pattern, bool (*visit)(void *user, const char *name), void *user) {
    rtk_wide_path wide;
    int error = rtk_path_widen(pattern, &wide);
    if (error) {
        return error;
    }
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileExW(wide.text, FindExInfoBasic, &entry, FindExSearchNameMatch, NULL, 0);
    if (search == INVALID_HANDLE_VALUE) {
        return GetLastError() == ERROR_FILE_NOT_FOUND ? 0 : rtk_last_error();
    }
    for (bool goes_on = true; goes_on;) {
        rtk_path name;
        goes_on = entry.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN ||
                  !rtk_path_narrow(entry.cFileName, &name) || visit(user, name.text);
        if (goes_on && !FindNextFileW(search, &entry)) {
            error = GetLastError() == ERROR_NO_MORE_FILES ? 0 : rtk_last_error();
            goes_on = false;
        }
    }
    FindClose(search);
    return error;
}

int rtk_native_list(const char *path, bool (*visit)(void *user, const char *name), void *user) {
    rtk_path pattern;
    int length =
        snprintf(pattern.text, sizeof pattern.text, "%s%s*", path, *rtk_path_last_name(path) ? "\\" : "");
    return (size_t)length < sizeof pattern.text ? rtk_list_matches(pattern.text, visit, user) : ENAMETOOLONG;
}

int rtk_native_make_folder(const char *path) {
    rtk_wide_path wide;
    int error = rtk_path_widen(path, &wide);
    return error || CreateDirectoryW(wide.text, NULL) ? error : rtk_last_error();
}
