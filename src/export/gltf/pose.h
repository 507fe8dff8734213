/* Turns a .rtk's poses into glTF's: local, Y up, right-handed, in metres, and composed as matrices. */
#ifndef RTK_EXPORT_GLTF_POSE_H
#define RTK_EXPORT_GLTF_POSE_H

#include "base/memory.h"
#include "export/gltf/skew.h"

#include <rotrack/import.h>

typedef struct rtk_gltf_poser {
    const rtk_file *file;
    rtk_dvec3 view_axes[3];
    rtk_pose pose;         /* the caller's to fill before each conversion */
    rtk_transform *locals; /* the result, one a node */
    rtk_transform *rest;
    rtk_gltf_placed *placed;
    rtk_gltf_mismatch *mismatches; /* one a node: the worst since the last warning */
} rtk_gltf_poser;

/* Converts the rest pose too. */
bool rtk_gltf_poser_init(rtk_context *context, rtk_arena *arena, const rtk_file *file, rtk_gltf_poser *poser);

/* Converts `pose` into `locals`, each rotation in the hemisphere of the one it replaces. Without `has_trs`,
 * nodes keep their rest offsets from their parents. Fails on values beyond floats. */
bool rtk_gltf_convert_pose(rtk_context *context, rtk_gltf_poser *poser, bool has_trs);

/* Warns of mismatches that the clip's own error does not explain, and forgets them all. A NULL clip
 * stands for the rest pose. */
void rtk_gltf_warn_of_mismatches(rtk_context *context, rtk_gltf_poser *poser, const rtk_clip_info *clip);

#endif
