/* From a file's bytes to a scene: picks the readers, and runs Assimp out of harm's way. */
#ifndef RTK_IMPORT_LOAD_H
#define RTK_IMPORT_LOAD_H

#include "scene/scene.h"

#include <rotrack/import.h>

typedef struct rtk_source {
    const char *path; /* the file to read; NULL for `data`, and then no file at all is read */
    const uint8_t *data;
    size_t size;
    const char *name; /* its extension hints at the format; may be NULL */
} rtk_source;

typedef struct rtk_load_options {
    rtk_curves curves;
    bool wants_skins; /* fill each node's skin_reach */
    const char *loader_path;
    bool may_finish_later; /* the warnings of a scene with clips wait for rtk_rig_make */
} rtk_load_options;

/* Fills a zeroed scene, which the caller releases even after a failure. A file without animation gives no
 * clips. */
bool rtk_load_scene(rtk_context *context, const rtk_source *source, const rtk_load_options *options,
                    rtk_scene *scene);

#endif
