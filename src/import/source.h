/* From a file to a scene that is ready to bake. */
#ifndef RTK_IMPORT_SOURCE_H
#define RTK_IMPORT_SOURCE_H

#include "import/load.h"

#include <rotrack/import.h>

/* Both fill a zeroed scene, which may have no clips, and which the caller releases even after a failure. The
 * first leaves the clips as the reader gave them. */
bool rtk_load_source(rtk_context *context, const rtk_source *source, const rtk_import_options *options,
                     bool wants_skins, rtk_scene *scene);
bool rtk_open_source(rtk_context *context, const rtk_merge_source *source, const rtk_import_options *options,
                     bool wants_skins, rtk_scene *scene);

/* For a file whose motion is not used, such as a rig with its constraints: says only the reader's warnings
 * about the file as a whole. */
bool rtk_drop_node_warnings(rtk_context *context, rtk_scene *scene);

/* Checks a clip's span, and its frames at `rate` against the limits. Adds to `*node_frames`. */
bool rtk_clip_within_limits(rtk_context *context, const rtk_scene_clip *span, size_t node_count, double rate,
                            double *node_frames);

#endif
