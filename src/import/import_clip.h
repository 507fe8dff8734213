/* Bakes and encodes the clips of an import. */
#ifndef RTK_IMPORT_IMPORT_CLIP_H
#define RTK_IMPORT_IMPORT_CLIP_H

#include "encode/container_writer.h"
#include "import/extras.h"
#include "import/observe.h"
#include "import/result.h"

typedef struct rtk_clip_importer {
    const rtk_import_job *job;
    rtk_owned_result *owned;
    rtk_container_writer clips;
    rtk_clip_finder finder;
    rtk_file_extras extras;

    /* Of the open source. */
    const rtk_import_options *options;
    double node_frames; /* of all its kept clips, at the rates known so far */

    double progress_before, progress_after; /* the next clip */
} rtk_clip_importer;

/* Checks a clip against the limits, before any of its source's is imported. */
bool rtk_count_clip(rtk_context *context, rtk_clip_importer *self, const rtk_scene_clip *clip,
                    size_t node_count);

bool rtk_import_clip(rtk_context *context, rtk_clip_importer *self, const rtk_rig *rig, size_t index);

#endif
