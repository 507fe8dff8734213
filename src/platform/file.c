#include "platform/file.h"

#include "platform/native.h"

#include <errno.h>

enum {
    PIPE_CHUNK_BYTES = 1 << 16,
    LONGEST_READ_BYTES = 1 << 26 /* between polls for cancellation */
};

static bool fail_to_read(rtk_context *context, int number) {
    return rtk_fail(context, RTK_ERROR_IO, "cannot read the file: %s",
                    rtk_system_error_describe(number).text);
}

/* The file's size is only a hint: a pipe has none, and a file may grow. */
static bool read_to_end(rtk_context *context, const rtk_native_file *file, rtk_buffer *contents) {
    size_t start = contents->size;
    size_t expected = file->size < SIZE_MAX / 2 ? (size_t)file->size : SIZE_MAX / 2;
    for (size_t wanted = expected ? expected + 1 : PIPE_CHUNK_BYTES;; wanted = 1) {
        if (contents->failed ||
            !rtk_reserve(context, NULL, &contents->data, &contents->capacity, contents->size + wanted, 1)) {
            contents->failed = true;
            return false;
        }
        size_t room = contents->capacity - contents->size;
        size_t got = room < LONGEST_READ_BYTES ? room : LONGEST_READ_BYTES;
        int error = rtk_native_read(file, contents->data + contents->size, &got);
        if (!error && !got) {
            return true;
        }
        if (error && error != EINTR) {
            return fail_to_read(context, error);
        }
        contents->size += got;
        if (!rtk_within_limit(context, RTK_LIMIT_FILE_BYTES, (double)(contents->size - start), "the file") ||
            !rtk_keep_going(context)) {
            return false;
        }
    }
}

bool rtk_file_read(rtk_context *context, const char *path, rtk_buffer *contents) {
    rtk_native_file file;
    int error = rtk_native_open(path, &file);
    if (error) {
        return fail_to_read(context, error);
    }
    bool is_read = rtk_within_limit(context, RTK_LIMIT_FILE_BYTES, (double)file.size, "the file") &&
                   read_to_end(context, &file, contents);
    rtk_native_close(&file);
    return is_read;
}

bool rtk_file_replace(rtk_context *context, const char *path, const void *data, size_t size) {
    int error = rtk_native_replace(path, data, size);
    return !error || rtk_fail(context, RTK_ERROR_IO, "cannot write the file: %s",
                              error == ENOENT ? "its directory does not exist; create it"
                                              : rtk_system_error_describe(error).text);
}

bool rtk_file_is_same(const char *path, const char *other_path) {
    rtk_path_identity one = rtk_path_identify(path);
    rtk_path_identity other = rtk_path_identify(other_path);
    return one.kind != RTK_PATH_MISSING && one.kind == other.kind && one.volume == other.volume &&
           one.number == other.number;
}

bool rtk_file_size(const char *path, size_t *size) {
    rtk_path_identity identity = rtk_path_identify(path);
    *size = identity.size < SIZE_MAX ? (size_t)identity.size : SIZE_MAX;
    return identity.kind == RTK_PATH_FILE;
}

bool rtk_file_is_regular(const char *path) {
    return rtk_path_identify(path).kind == RTK_PATH_FILE;
}
