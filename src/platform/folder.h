/* Folders, and what a path leads to. */
#ifndef RTK_PLATFORM_FOLDER_H
#define RTK_PLATFORM_FOLDER_H

#include "base/memory.h"
#include "platform/path.h"

typedef enum rtk_path_kind {
    RTK_PATH_MISSING,
    RTK_PATH_FILE,
    RTK_PATH_FOLDER,
    RTK_PATH_SPECIAL /* a device or a pipe */
} rtk_path_kind;

/* Two paths that exist lead to one thing if their volumes and numbers are equal. */
typedef struct rtk_path_identity {
    rtk_path_kind kind;
    uint64_t volume, number;
    uint64_t size; /* of a file; else 0 */
} rtk_path_identity;

typedef RTK_LIST(const char *) rtk_name_list;

/* Follows links. */
rtk_path_identity rtk_path_identify(const char *path);

/* The absolute path, without links, `.` or `..`, that `path` has or would have once made. Where that cannot
 * be told, a copy of `path`. */
char *rtk_path_resolve(rtk_context *context, rtk_arena *arena, const char *path);

/* Appends the names in a folder in byte order, but for those that start with a dot or are marked as hidden.
 */
bool rtk_folder_list(rtk_context *context, rtk_arena *arena, const char *path, rtk_name_list *names);

/* Makes the missing folders above `path`. */
bool rtk_folder_make_parents(rtk_context *context, const char *path);

#endif
