#include "platform/file.h"

#include "platform/native.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static int measure(int descriptor, uint64_t *size) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return errno;
    }
    if (S_ISDIR(status.st_mode)) {
        return EISDIR;
    }
    *size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    return S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode) ? RTK_SYSTEM_DEVICE : 0;
}

int rtk_native_open(const char *path, rtk_native_file *file) {
    int descriptor;
    do {
        descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    } while (descriptor < 0 && errno == EINTR);
    if (descriptor < 0) {
        return errno;
    }
    file->handle = descriptor;
    int error = measure(descriptor, &file->size);
    if (error) {
        close(descriptor);
    }
    return error;
}

int rtk_native_read(const rtk_native_file *file, void *data, size_t *size) {
    ssize_t got = read((int)file->handle, data, *size);
    *size = got > 0 ? (size_t)got : 0;
    return got < 0 ? errno : 0;
}

void rtk_native_close(const rtk_native_file *file) {
    close((int)file->handle);
}

bool rtk_file_resolve(const char *path, rtk_path *resolved) {
    _Static_assert(sizeof resolved->text >= PATH_MAX, "realpath writes up to PATH_MAX bytes");
    return realpath(path, resolved->text) && rtk_file_is_regular(resolved->text);
}
