/* Measures the clips of a .rtk against their sources. */
#ifndef RTK_IMPORT_VERIFY_CLIP_H
#define RTK_IMPORT_VERIFY_CLIP_H

#include "import/extras.h"
#include "import/mismatch.h"
#include "import/result.h"

typedef struct rtk_clip_verifier {
    const rtk_file *file;
    const rtk_import_options *options; /* with the node rules that the file records */
    rtk_owned_result *owned;
    rtk_clip_finder finder;
    rtk_file_extras extras;
    double node_frames; /* of the open source */
} rtk_clip_verifier;

/* Measures the file's next clip against a clip of the rig's scene, and adds its report to the result. */
bool rtk_verify_clip(rtk_context *context, rtk_clip_verifier *self, const rtk_rig *rig, size_t scene_clip);

#endif
