/* What a clip holds beside its poses: floats, root motion, and an additive clip's reference. These are the
 * steps that an import and a verification take for them, before and after the poses are encoded or measured.
 */
#ifndef RTK_IMPORT_EXTRAS_H
#define RTK_IMPORT_EXTRAS_H

#include "import/additive.h"
#include "import/clip_finder.h"
#include "import/rules.h"
#include "import/write_clip.h"

typedef struct rtk_reference_link {
    const char *clip, *reference;
} rtk_reference_link;

/* For a whole file. Starts zeroed. */
typedef struct rtk_file_extras {
    rtk_float_table floats;
    rtk_arena arena;
    RTK_LIST(rtk_reference) references; /* those taken from other clips so far */
    RTK_LIST(rtk_reference_link) links;
} rtk_file_extras;

void rtk_file_extras_release(const rtk_context *context, rtk_file_extras *file);

/* For one clip. The caller sets the fields down to `settings`, and releases `root_motion`. */
typedef struct rtk_extras {
    rtk_file_extras *file;
    const rtk_rig *rig;
    size_t clip;
    rtk_clip_extras settings;
    rtk_reference reference;
    rtk_buffer root_motion; /* the body of its section */
} rtk_extras;

/* Before the bake. A clip that would be its own reference stays a clip of whole poses, and a cycle fails. */
bool rtk_extras_find_reference(rtk_context *context, rtk_extras *self, const rtk_clip_finder *finder);

/* After the bake: takes out the root motion, and puts in the reference. `job` describes `baked`. */
bool rtk_extras_prepare(rtk_context *context, rtk_extras *self, const rtk_compress_job *job,
                        const rtk_timeline *timeline, rtk_baked_clip *baked);

/* After rtk_write_clip: appends their sections, and adds them to the clip's bytes. */
bool rtk_extras_write(rtk_context *context, const rtk_extras *self, const rtk_compress_job *job,
                      const rtk_import_options *options, rtk_clip_output *output);

/* For a verification: the settings that a clip was made with. */
rtk_clip_extras rtk_clip_extras_in(const rtk_file *file, const rtk_clip *clip);

/* Takes the place of rtk_extras_prepare, and fails if `clip` has other floats, root motion or reference than
 * the source. Sets `tracks` to those to measure against `baked`. */
bool rtk_extras_verify(rtk_context *context, const rtk_extras *self, const rtk_clip *clip,
                       const rtk_compress_job *job, const rtk_timeline *timeline, rtk_baked_clip *baked,
                       struct rtk_tracks *tracks);

#endif
