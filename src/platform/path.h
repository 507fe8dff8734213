/* What a path's spelling says. Paths are UTF-8. On Windows they may also have backslashes and a drive. */
#ifndef RTK_PLATFORM_PATH_H
#define RTK_PLATFORM_PATH_H

#include <stdbool.h>

#ifdef _WIN32
#define RTK_PROGRAM_EXTENSION ".exe"
#else
#define RTK_PROGRAM_EXTENSION ""
#endif

/* Empty if the path ends with a separator. What goes before it is the folder. */
const char *rtk_path_last_name(const char *path);

/* From the dot on; the end of the path if there is none. */
const char *rtk_path_extension(const char *path);

/* Whether it starts with a separator or a drive, so that no folder may be put before it. */
bool rtk_path_is_absolute(const char *path);

#endif
