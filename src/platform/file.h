/* Whole files. On Windows too, /dev/stdin, /dev/stdout, /dev/stderr and /dev/null mean what they do
 * elsewhere. */
#ifndef RTK_PLATFORM_FILE_H
#define RTK_PLATFORM_FILE_H

#include "base/buffer.h"
#include "platform/path.h"

/* Appends the whole file to `contents`, within the limit on file size. Messages leave the file's name to the
 * context. */
bool rtk_file_read(rtk_context *context, const char *path, rtk_buffer *contents);

/* Writes a temporary file beside `path`, flushes it to the disk and renames it, so that no failure harms an
 * existing file. A symbolic link is followed, permissions are kept, a read-only file is refused, and a device
 * or a pipe is written to as it is. Messages leave the file's name to the context. */
bool rtk_file_replace(rtk_context *context, const char *path, const void *data, size_t size);

/* Whether both paths exist and lead to one file, through links too. */
bool rtk_file_is_same(const char *path, const char *other_path);

/* Whether the path leads to an ordinary file: no directory, device or pipe. */
bool rtk_file_is_regular(const char *path);
/* The same, with its size. */
bool rtk_file_size(const char *path, size_t *size);

typedef struct rtk_path {
    char text[4096];
} rtk_path;

/* The absolute path, without links, of an ordinary file: the name by which another process can open it. */
bool rtk_file_resolve(const char *path, rtk_path *resolved);

#endif
