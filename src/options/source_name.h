/* A source's name, for its clips and its settings. Either slash ends a folder, so that every system agrees.
 */
#ifndef RTK_OPTIONS_SOURCE_NAME_H
#define RTK_OPTIONS_SOURCE_NAME_H

#include <string.h>

typedef struct rtk_source_name {
    const char *text;   /* the end of the path, after its folders */
    size_t stem_length; /* without the extension */
} rtk_source_name;

static inline rtk_source_name rtk_source_name_of(const char *path) {
    for (const char *slash; (slash = strpbrk(path, "/\\"));) {
        path = slash + 1;
    }
    const char *dot = strrchr(path, '.');
    return (rtk_source_name){path, dot && dot != path ? (size_t)(dot - path) : strlen(path)};
}

#endif
