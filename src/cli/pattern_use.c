#include "cli/pattern_use.h"

#include "import/selection.h"

typedef struct rtk_shared_pattern {
    const char *owner, *text;
    bool is_used;
} shared_pattern;

static bool add(rtk_invocation *call, rtk_pattern_use *use, const char *owner, const char *text) {
    return RTK_PUSH(&call->context, &call->arena, use, (shared_pattern){owner, text, false});
}

bool rtk_pattern_use_begin(rtk_invocation *call, rtk_pattern_use *use) {
    const rtk_import_options *options = &call->settings.options;
    bool done = true;
    rtk_node_patterns list;
    for (size_t kind = 0; rtk_node_patterns_of(options, kind, &list); kind++) {
        for (size_t i = 0; done && i < list.count; i++) {
            done = add(call, use, list.flag, list.patterns[i]);
        }
    }
    for (size_t i = 0; done && i < options->node_rule_count; i++) {
        done = add(call, use, "the settings for node", options->node_rules[i].pattern);
    }
    return done;
}

void rtk_pattern_use_tick(rtk_pattern_use *use, const rtk_scene *scene) {
    for (size_t i = 0; i < use->count; i++) {
        shared_pattern *pattern = &use->items[i];
        pattern->is_used = pattern->is_used || rtk_any_node_matches(scene, pattern->text);
    }
}

void rtk_pattern_use_warn(rtk_context *context, const rtk_pattern_use *use) {
    for (size_t i = 0; i < use->count; i++) {
        if (!use->items[i].is_used) {
            rtk_warn(context, "no node of any file matches %s '%s'; check the pattern", use->items[i].owner,
                     use->items[i].text);
        }
    }
}

void rtk_note_unused_sections(rtk_context *context, const rtk_settings *settings, const rtk_plan *plan) {
    size_t count = plan->merged.count ? plan->merged.count : plan->files.count;
    for (size_t i = 0; count > 1 && i < settings->source_values.count; i++) {
        const char *pattern = settings->source_values.items[i].pattern;
        bool is_settled = i > 0 && pattern == settings->source_values.items[i - 1].pattern;
        for (size_t file = 0; !is_settled && file < count; file++) {
            is_settled = rtk_source_pattern_matches(
                pattern, plan->merged.count ? plan->merged.items[file] : plan->files.items[file].input);
        }
        if (!is_settled) {
            rtk_note(context, "the settings for source '%s' match no source here", pattern);
        }
    }
}
