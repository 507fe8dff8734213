#include "platform/windows/system.h"

#include <stdio.h>
#include <string.h>

enum {
    DISK_QUOTA_EXCEEDED = 1295 /* MinGW has no name for it */
};

int rtk_last_error(void) {
    DWORD code = GetLastError();
    switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
        return ENOENT;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_CANT_RESOLVE_FILENAME:
        return ELOOP;
    case ERROR_FILENAME_EXCED_RANGE:
    case ERROR_INSUFFICIENT_BUFFER:
        return ENAMETOOLONG;
    case ERROR_ACCESS_DENIED:
        return EACCES;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case DISK_QUOTA_EXCEEDED:
        return RTK_SYSTEM_QUOTA;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
        return EPIPE;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
        return RTK_SYSTEM_IN_USE;
    case ERROR_INVALID_NAME:
    case ERROR_NO_UNICODE_TRANSLATION:
        return RTK_SYSTEM_BAD_NAME;
    default:
        return code && code <= INT32_MAX ? -(int)code : EIO;
    }
}

void rtk_native_describe(int number, rtk_system_error *described) {
    wchar_t words[sizeof described->text];
    DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
    DWORD length =
        number < 0 ? FormatMessageW(flags, NULL, (DWORD)-number, 0, words, RTK_COUNT_OF(words), NULL) : 0;
    while (length && wcschr(L" .", words[length - 1])) {
        words[--length] = L'\0';
    }
    if (length &&
        WideCharToMultiByte(CP_UTF8, 0, words, -1, described->text, sizeof described->text, NULL, NULL)) {
        return;
    }
    if (number < 0) {
        snprintf(described->text, sizeof described->text, "Windows error %d", -number);
    } else {
        strerror_s(described->text, sizeof described->text, number);
    }
}
