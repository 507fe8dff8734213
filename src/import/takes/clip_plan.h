/* Which clips a source gives, in what order, and under what names. */
#ifndef RTK_IMPORT_TAKES_CLIP_PLAN_H
#define RTK_IMPORT_TAKES_CLIP_PLAN_H

#include "import/takes/cut.h"

/* It lives in the scene's arena, and lists the cuts that are not kept too. */
typedef struct rtk_clip_plan {
    RTK_LIST(rtk_cut) cuts;
    size_t kept_count;
    bool is_filtered; /* the option `clips` left something out */
    bool is_plain;    /* each clip is a take as the file has it, and no take is left out but by `clips` */
} rtk_clip_plan;

/* Makes the ranges, in their order, and then the takes that no range cuts. `path` may be NULL. */
bool rtk_plan_clips(rtk_context *context, rtk_scene *scene, const char *path,
                    const rtk_import_options *options, rtk_clip_plan *plan);

/* Whether a pattern of the option `clips` matches the cut's name, its range's or its take's. */
bool rtk_cut_matches(const rtk_cut *cut, const char *pattern);

#endif
