/* An import that shows its work: to the report, the benchmark, a batch, and a conversion to another format.
 */
#ifndef RTK_IMPORT_OBSERVE_H
#define RTK_IMPORT_OBSERVE_H

#include "bake/bake.h"
#include "encode/compress.h"

#include <rotrack/import.h>

/* Valid during the call only. */
typedef struct rtk_observed_clip {
    const rtk_compress_job *job; /* the source's keys and the bounds; its profile may be raw */
    const rtk_clip_report *report;
    const rtk_node_findings *findings; /* one a node */
    const double *track_bytes;         /* one a node */
} rtk_observed_clip;

typedef struct rtk_observer {
    void *user;
    /* Called for each clip, in the order of the file being made. False, after rtk_fail, ends the import. */
    bool (*see_clip)(void *user, rtk_context *context, const rtk_observed_clip *clip);
} rtk_observer;

/* Any call may be NULL. What each is given is valid during the call only; false, after rtk_fail, ends the
 * import. */
typedef struct rtk_clip_sink {
    void *user;
    /* Once, with the rest pose baked. The rig's scene is that of the file which gives the skeleton. */
    bool (*take_rig)(void *user, rtk_context *context, const rtk_rig *rig);
    /* Takes each clip in the encoder's place, in local space, with all channels and with all floats in the
     * scene. Then no .rtk is made, and none need have a clip. The rig has the first one's nodes, but may be
     * on another scene. */
    bool (*take_clip)(void *user, rtk_context *context, const rtk_rig *rig, size_t scene_clip,
                      const rtk_clip_info *info, const rtk_timeline *timeline, const rtk_baked_clip *baked,
                      const rtk_bound *bounds);
    /* After the last source is closed, and before warnings are counted. The rig's scene has no clips. */
    bool (*finish)(void *user, rtk_context *context, const rtk_rig *rig);
} rtk_clip_sink;

typedef struct rtk_import_job {
    const rtk_merge_source *sources; /* several are merged */
    size_t source_count;
    const rtk_import_options *options;
    rtk_observer observer;
    rtk_clip_sink sink;
    bool merges;              /* even one source, whatever the options say */
    bool tells_every_message; /* and not just the first of each kind */
} rtk_import_job;

/* Both as rtk_import_file. */
rtk_status rtk_import_run(const rtk_import_job *job, rtk_result **result, rtk_error *error);
rtk_status rtk_import_observed(const char *path, const rtk_import_options *options,
                               const rtk_observer *observer, rtk_result **result, rtk_error *error);

#endif
