/* The file that the option `skeleton` names: a source, or a .rtk. */
#ifndef RTK_IMPORT_SKELETON_SKELETON_FILE_H
#define RTK_IMPORT_SKELETON_SKELETON_FILE_H

#include "import/skeleton/skeleton.h"

#include <rotrack/import.h>

/* Starts zeroed. */
typedef struct rtk_skeleton_file {
    rtk_skeleton stored; /* a source fills only the scene */
    bool is_rtk;
} rtk_skeleton_file;

static inline bool rtk_options_have_skeleton(const rtk_import_options *options) {
    return options->skeleton_path || options->skeleton_data;
}

/* Makes the context's messages name the file. Release `file->stored.scene` even after a failure. */
bool rtk_skeleton_file_open(rtk_context *context, const rtk_import_options *options, rtk_skeleton_file *file);

/* Makes a rig on the file's scene, and bakes its rest pose. */
bool rtk_skeleton_file_rig(rtk_context *context, rtk_skeleton_file *file, const rtk_rig_choice *choice,
                           rtk_rig *rig);

#endif
