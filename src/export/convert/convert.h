/* Writes a whole model with cleaned animation as binary glTF 2.0. The meshes come from the skeleton's file,
 * or else the first source, and the nodes and motion from the import's own bake. */
#ifndef RTK_EXPORT_CONVERT_CONVERT_H
#define RTK_EXPORT_CONVERT_CONVERT_H

#include "base/buffer.h"
#include "platform/folder.h"

#include <rotrack/import.h>

typedef struct rtk_convert_job {
    const rtk_merge_source *sources;
    size_t source_count;
    const rtk_import_options *options; /* their axes and unit do not count */
    bool omits_animation;
} rtk_convert_job;

/* Start with `{.glb.context = context}`, and release the buffer and the arena. */
typedef struct rtk_converted {
    rtk_buffer glb;
    rtk_arena arena;
    uint32_t node_count, clip_count;
    rtk_name_list dependencies; /* the files that were read, beside the sources */
} rtk_converted;

bool rtk_convert(rtk_context *context, const rtk_convert_job *job, rtk_converted *converted);

/* The file whose meshes are written, for the context's name. */
const char *rtk_convert_model_path(const rtk_convert_job *job);

#endif
