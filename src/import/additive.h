/* Makes a clip additive. It is encoded as whole poses with the reference pose in the rest pose's place, so
 * the bound is measured on the reference with the clip applied, and what never differs costs nothing. */
#ifndef RTK_IMPORT_ADDITIVE_H
#define RTK_IMPORT_ADDITIVE_H

#include "bake/bake.h"
#include "encode/compress.h"
#include "import/float_table.h"

typedef struct rtk_reference {
    rtk_additive kind;
    /* Only for another clip's first pose: */
    const char *given_name; /* the value of --additive */
    const char *clip_name;  /* the name that the clip has in the file, if it is kept */
    const rtk_transform *pose;
    rtk_named_floats floats;
} rtk_reference;

/* Of a value of --additive, or of NULL. */
rtk_additive rtk_additive_kind(const char *value);

/* Takes the first pose of a clip. It lives in `arena`, and so outlives the scene. */
bool rtk_reference_take(rtk_context *context, rtk_arena *arena, const rtk_rig *rig, size_t clip,
                        const char *given_name, rtk_reference *reference);

/* Gives the motion, which `job` describes, the reference as its rest pose. */
bool rtk_make_additive(rtk_context *context, const rtk_reference *reference, const rtk_compress_job *job,
                       rtk_baked_clip *baked);

/* Writes the section that follows the clip's, whose tracks `job` made from byte `tracks_start` on. */
bool rtk_write_reference(rtk_context *context, const rtk_reference *reference, const rtk_rig *rig,
                         const rtk_compress_job *job, size_t tracks_start, rtk_container_writer *writer);

/* Fails unless `clip` holds the reference that rtk_make_additive gave the job's motion. */
bool rtk_check_reference(rtk_context *context, const rtk_clip *clip, const rtk_compress_job *job);

/* Makes the tracks of an additive clip give whole poses: the reference with the clip applied. */
bool rtk_apply_to_reference(rtk_context *context, rtk_arena *arena, const rtk_transform *reference,
                            struct rtk_tracks *tracks);

#endif
