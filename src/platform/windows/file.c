#include "platform/windows/system.h"

static int measure(HANDLE handle, uint64_t *size) {
    rtk_path_identity identity = rtk_handle_identify(handle);
    *size = identity.size;
    if (identity.kind == RTK_PATH_SPECIAL && GetFileType(handle) != FILE_TYPE_PIPE) {
        return RTK_SYSTEM_DEVICE;
    }
    return identity.kind == RTK_PATH_FOLDER ? EISDIR : 0;
}

int rtk_native_open(const char *path, rtk_native_file *file) {
    HANDLE handle;
    int error = rtk_open_existing(path, GENERIC_READ, &handle);
    if (error) {
        return error;
    }
    file->handle = (intptr_t)handle;
    error = measure(handle, &file->size);
    if (error) {
        CloseHandle(handle);
    }
    return error;
}

int rtk_native_read(const rtk_native_file *file, void *data, size_t *size) {
    HANDLE handle = rtk_handle_of(file->handle);
    DWORD got = 0;
    int error = ReadFile(handle, data, (DWORD)*size, &got, NULL) ? 0 : rtk_last_error();
    *size = got;
    /* A pipe ends when it breaks; an empty write to it is not the end. */
    if (!error && !got && GetFileType(handle) == FILE_TYPE_PIPE) {
        return EINTR;
    }
    return error == EPIPE ? 0 : error;
}

void rtk_native_close(const rtk_native_file *file) {
    CloseHandle(rtk_handle_of(file->handle));
}

bool rtk_file_resolve(const char *path, rtk_path *resolved) {
    rtk_wide_path wide;
    return rtk_file_is_regular(path) && !rtk_path_widen(path, &wide) && rtk_wide_path_follow(&wide) &&
           rtk_path_narrow(wide.text, resolved);
}
