/* Where this code and its companion programs are. */
#ifndef RTK_PLATFORM_MODULE_H
#define RTK_PLATFORM_MODULE_H

#include "platform/file.h"

/* The folder of the shared object or executable that holds this code: absolute, without links. */
bool rtk_module_folder(rtk_path *folder);

/* Looks for the program `name` where the dynamic linker would look for this module's libraries. With glibc
 * that includes its run path, which is how link flags can tell a static library about a folder. On Windows it
 * is PATH. */
bool rtk_module_find_program(rtk_context *context, const char *name, rtk_path *program);

bool rtk_file_is_program(const char *path);

/* False if it is unset or empty, or if the process runs with raised privileges. */
bool rtk_environment_path(const char *name, rtk_path *value);

#endif
