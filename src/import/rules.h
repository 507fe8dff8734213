/* Applies the per-clip and per-node rules. */
#ifndef RTK_IMPORT_RULES_H
#define RTK_IMPORT_RULES_H

#include "bake/rig.h"
#include "encode/metric.h"

#include <rotrack/import.h>

/* Fills the name, the profile, the channels, the bounds, and the rate or 0. */
rtk_clip_info rtk_clip_settings(const rtk_import_options *options, const char *name);

/* What a clip holds beside its pose, or takes out of it. NULL is off. */
typedef struct rtk_clip_extras {
    const char *root_motion, *additive;
    double float_precision;
} rtk_clip_extras;

rtk_clip_extras rtk_clip_extras_of(const rtk_import_options *options, const char *name);

/* One bound a node, in the rig's units. */
rtk_bound *rtk_node_bounds(rtk_context *context, rtk_arena *arena, const rtk_rig *rig,
                           const rtk_clip_info *clip, const rtk_import_options *options);

bool rtk_options_want_skins(const rtk_import_options *options);

/* Whether they, or one of their rules, take a shell from the skin. */
bool rtk_options_have_skin_shell(const rtk_import_options *options);

/* Tells of node rules that match nothing, and of skin shells without a skin. */
void rtk_remark_on_rules(rtk_context *context, const rtk_rig *rig, const rtk_import_options *options);

#endif
