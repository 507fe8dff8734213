/* Windows' own interface, and the ways between its spellings and ours. */
#ifndef RTK_PLATFORM_WINDOWS_SYSTEM_H
#define RTK_PLATFORM_WINDOWS_SYSTEM_H

#include "platform/file.h"
#include "platform/native.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <errno.h>
#include <wchar.h>

enum {
    RTK_WIDE_PATH_LENGTH = sizeof(rtk_path),
    RTK_ABORT_STATUS = 3 /* as the C library has it */
};

typedef struct rtk_wide_path {
    wchar_t text[RTK_WIDE_PATH_LENGTH];
} rtk_wide_path;

/* GetLastError as a number for rtk_system_error_describe; never 0. */
int rtk_last_error(void);

/* The absolute form, with the prefix that lifts the limit of 260 characters where it nears that. */
int rtk_path_widen(const char *path, rtk_wide_path *wide);
/* The same for a name in the folder of `path`. */
int rtk_wide_path_beside(const rtk_wide_path *path, const wchar_t *name, rtk_wide_path *beside);

/* As UTF-8 and without that prefix. */
bool rtk_path_narrow(const wchar_t *wide, rtk_path *path);

/* What links lead to. If the path leads nowhere, it is left as it is, and the result is false. */
bool rtk_wide_path_follow(rtk_wide_path *path);

/* Whether the path names a device, a pipe or a standard stream. Merely opening a pipe would disturb it. */
bool rtk_path_is_special(const char *path);

/* Opens what exists, a folder too, and shares it in every way. */
int rtk_open_existing(const char *path, DWORD access, HANDLE *handle);

int rtk_write_all(HANDLE file, const void *data, size_t size);

/* The number is 0 on a file system that numbers no files. */
rtk_path_identity rtk_handle_identify(HANDLE handle);

/* As rtk_native_list, for the names that match the wildcards in the last name of `pattern`. */
int rtk_list_matches(const char *pattern, bool (*visit)(void *user, const char *name), void *user);

static inline HANDLE rtk_handle_of(intptr_t number) {
    return (HANDLE)number; /* NOLINT(performance-no-int-to-ptr): a handle is no address */
}

#endif
