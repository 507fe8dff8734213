#ifndef RTK_ASSIMP_LOCATE_H
#define RTK_ASSIMP_LOCATE_H

#include "platform/file.h"

/* Finds rotrack-assimp. `chosen` is the options' loader_path, or NULL. A path that the user gave is never
 * passed over for another. */
bool rtk_locate_loader(rtk_context *context, const char *chosen, rtk_path *program);

#endif
