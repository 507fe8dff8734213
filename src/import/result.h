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
    const rtk_clip_report **clips;
} rtk_owned_result;

/* With room for `clip_count` reports. NULL on failure. */
rtk_owned_result *rtk_result_begin(rtk_context *context, const rtk_rig *rig, size_t clip_count);

/* Of `info`, reads the name, the profile, the channels and the bytes. NULL on failure. */
const rtk_clip_report *rtk_result_add_clip(rtk_context *context, rtk_owned_result *owned, const rtk_rig *rig,
                                           const rtk_clip_info *info, const rtk_timeline *timeline,
                                           const rtk_baked_clip *baked, const rtk_measurement *measurement);

/* Ends a public call: hands over `owned` if `is_whole`, else frees it, and gives the context's error. */
rtk_status rtk_result_finish(const rtk_context *context, rtk_owned_result *owned, bool is_whole,
                             rtk_result **result, rtk_error *error);

#endif
