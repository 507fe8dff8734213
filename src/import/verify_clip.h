/* Measures the clips of a .rtk against their sources. */
#ifndef RTK_IMPORT_VERIFY_CLIP_H
#define RTK_IMPORT_VERIFY_CLIP_H

#include "import/clip_finder.h"
#include "import/result.h"

/* Ends each message about a mismatch. */
#define RTK_VERIFY_REMEDY "check that this is its source, or import it again"

typedef struct rtk_clip_verifier {
    const rtk_file *file;
    const rtk_import_options *options; /* with the node rules that the file records */
    rtk_owned_result *owned;
    rtk_clip_finder finder;
    double node_frames; /* of the open source */
} rtk_clip_verifier;

/* Measures the file's next clip against a clip of the rig's scene, and adds its report to the result. */
bool rtk_verify_clip(rtk_context *context, rtk_clip_verifier *self, const rtk_rig *rig, size_t scene_clip);

#endif
