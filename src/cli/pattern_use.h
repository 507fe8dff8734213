/* The patterns that a batch shares. One that some file lacks is normal, and one that all lack is a slip. */
#ifndef RTK_CLI_PATTERN_USE_H
#define RTK_CLI_PATTERN_USE_H

#include "cli/plan.h"
#include "scene/scene.h"

/* Starts zeroed, and lives in the call's arena. */
typedef RTK_LIST(struct rtk_shared_pattern) rtk_pattern_use;

bool rtk_pattern_use_begin(rtk_invocation *call, rtk_pattern_use *use);
void rtk_pattern_use_tick(rtk_pattern_use *use, const rtk_scene *scene);

/* Warns of the node patterns that no scene has matched. */
void rtk_pattern_use_warn(rtk_context *context, const rtk_pattern_use *use);

/* Notes the [source] sections that match no source of the plan. */
void rtk_note_unused_sections(rtk_context *context, const rtk_settings *settings, const rtk_plan *plan);

#endif
