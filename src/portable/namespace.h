#ifndef RTK_PORTABLE_NAMESPACE_H
#define RTK_PORTABLE_NAMESPACE_H

#include <string.h>

/* "Hips" for "mixamorig:Hips". */
static inline const char *rtk_without_namespace(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

#endif
