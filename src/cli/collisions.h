/* Finds, before any work, an output that would replace an input or another output. */
#ifndef RTK_CLI_COLLISIONS_H
#define RTK_CLI_COLLISIONS_H

#include "cli/command.h"

typedef struct rtk_path_use {
    const char *path;
    const char *role;      /* of an output, such as "the depfile"; NULL for an input */
    const char *extension; /* of an output: the usual one */
    const char *key;       /* of an output: the resolved path in lower case */
    rtk_path_identity identity;
    size_t order;
} rtk_path_use;

typedef RTK_LIST(rtk_path_use) rtk_path_uses;

bool rtk_path_uses_add_input(rtk_invocation *call, rtk_path_uses *uses, const char *path);

/* `extension` is the one that such a file usually has. */
bool rtk_path_uses_add_output(rtk_invocation *call, rtk_path_uses *uses, const char *path, const char *role,
                              const char *extension);

/* Counts the settings file, the skeleton and the loader as inputs too, and prints each collision. */
rtk_exit rtk_path_uses_check(rtk_invocation *call, rtk_path_uses *uses);

#endif
