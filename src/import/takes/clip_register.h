/* What only all sources together can tell: whether two clips share a name, and which patterns found no clip.
 */
#ifndef RTK_IMPORT_TAKES_CLIP_REGISTER_H
#define RTK_IMPORT_TAKES_CLIP_REGISTER_H

#include "import/name_sample.h"
#include "import/takes/clip_plan.h"

typedef struct rtk_registered_clip {
    const char *name, *source;
    size_t order;
} rtk_registered_clip;

/* Start with `{.options = general_options}`, and release the arena. */
typedef struct rtk_clip_register {
    const rtk_import_options *options;
    rtk_arena arena;
    RTK_LIST(rtk_registered_clip) kept;
    rtk_name_sample seen;
    bool *is_pattern_used, *is_rule_used;
} rtk_clip_register;

/* `own` are the options of the source that the context names. */
bool rtk_register_clips(rtk_context *context, rtk_clip_register *self, const rtk_clip_plan *plan,
                        const rtk_import_options *own);

/* Fails if the option `clips` has matched nothing; else tells of patterns and rules that have not. */
bool rtk_clip_register_finish(rtk_context *context, const rtk_clip_register *self);

#endif
