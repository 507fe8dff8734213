#include "platform/system_error.h"

#include "platform/native.h"

#include <errno.h>
#include <stdio.h>

static const char *advice(int number) {
    switch (number) {
    case ENOENT:
        return "no such file or directory; check the path";
    case ENOTDIR:
        return "a part of the path is not a directory; check the path";
    case EISDIR:
        return "it is a directory; name a file";
    case ELOOP:
        return "its symbolic links go round in a circle; mend them";
    case ENAMETOOLONG:
        return "the name is too long; shorten it";
    case EACCES:
    case EPERM:
        return "permission denied; check the permissions of the file and its directory";
    case EROFS:
        return "the file system is read-only; choose another place";
    case ENOSPC:
        return "no space left on the disk; free some";
#ifdef EDQUOT
    case EDQUOT:
#endif
    case RTK_SYSTEM_QUOTA:
        return "the disk quota is used up; free some space";
    case EFBIG:
        return "the file would be too large for the file system or this process; raise `ulimit -f`";
    case EMFILE:
    case ENFILE:
        return "too many files are open; raise `ulimit -n`, or run fewer imports at once";
    case EPIPE:
        return "the reader closed the pipe";
    case RTK_SYSTEM_READ_ONLY:
        return "it is read-only; check it out or make it writable";
    case RTK_SYSTEM_DEVICE:
        return "it is a device; name a file";
    case RTK_SYSTEM_IN_USE:
        return "another program has it open; close it there";
    case RTK_SYSTEM_BAD_NAME:
        return "the name is not UTF-8, or has one of < > : \" | ? *, which Windows forbids; rename it";
    default:
        return NULL;
    }
}

rtk_system_error rtk_system_error_describe(int number) {
    rtk_system_error described;
    const char *text = advice(number);
    if (text) {
        snprintf(described.text, sizeof described.text, "%s", text);
    } else {
        rtk_native_describe(number, &described);
    }
    return described;
}
