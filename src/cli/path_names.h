/* What a path's extension says. */
#ifndef RTK_CLI_PATH_NAMES_H
#define RTK_CLI_PATH_NAMES_H

#include "platform/path.h"

/* Whether the extension is one that a folder is searched for. */
bool rtk_path_is_source_name(const char *path);

/* What the extension says that the file is, such as "a source"; NULL if it is not known as an asset's. */
const char *rtk_path_asset_kind(const char *path);

#endif
