/* Builds the rtk_result that an import or a verification hands back. */
#ifndef RTK_IMPORT_RESULT_H
#define RTK_IMPORT_RESULT_H

#include "bake/bake.h"
#include "encode/metric.h"

#include <rotrack/import.h>

typedef struct rtk_owned_result {
    rtk_result result; /* first: the caller's pointer is also ours */
    rtk_host host;
    rtk_arena arena;
    uint8_t *data;
    RTK_LIST(const rtk_clip_report *) clips;
    RTK_LIST(const char *) dependencies;
} rtk_owned_result;

/* NULL on failure. */
rtk_owned_result *rtk_result_begin(rtk_context *context);

bool rtk_result_name_nodes(rtk_context *context, rtk_owned_result *owned, const rtk_rig *rig);

/* Lists `path`, unless it is NULL, and the files that the scene's source refers to. */
bool rtk_result_depend_on(rtk_context *context, rtk_owned_result *owned, const char *path,
                          const rtk_scene *scene);

/* Of `info`, reads the name, the profile, the channels and the bytes. NULL on failure. */
const rtk_clip_report *rtk_result_add_clip(rtk_context *context, rtk_owned_result *owned, const rtk_rig *rig,
                                           const rtk_clip_info *info, const rtk_timeline *timeline,
                                           const rtk_baked_clip *baked, const rtk_measurement *measurement);

/* Of the last two reports, drops the one that uses more of its bound. */
void rtk_result_keep_better_clip(rtk_owned_result *owned);

/* Ends a public call: tells the messages of the context's digest, hands over `owned` if `is_whole`, else
 * frees it, and gives the context's error. */
rtk_status rtk_result_finish(const rtk_context *context, rtk_owned_result *owned, bool is_whole,
                             rtk_result **result, rtk_error *error);

#endif
