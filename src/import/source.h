/* From a file to a scene that is ready to bake. */
#ifndef RTK_IMPORT_SOURCE_H
#define RTK_IMPORT_SOURCE_H

#include "import/load.h"

#include <rotrack/import.h>

/* Fails if the file has no animation. The caller releases the scene even then. */
bool rtk_open_source(rtk_context *context, const rtk_source *source, const rtk_import_options *options,
                     rtk_scene *scene);

/* Checks a clip's span, and its frames at `rate` against the limits. Adds to `*node_frames`. */
bool rtk_clip_within_limits(rtk_context *context, const rtk_scene *scene, size_t clip, double rate,
                            double *node_frames);

#endif
