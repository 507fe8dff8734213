/* The options of one source: the general ones, and over them the sections that match its path. */
#include "options/settings.h"

#include "base/text.h"
#include "platform/path.h"

#include <string.h>

static bool ends_in_match(const char *pattern, const char *path) {
    /* Only a pattern with a folder in it sees the folders, or `walk*` would match all in `walks/`. */
    if (!strchr(pattern, '/')) {
        return rtk_pattern_matches(pattern, rtk_path_last_name(path));
    }
    for (const char *slash; !rtk_pattern_matches(pattern, path); path = slash + 1) {
        slash = strchr(path, '/');
        if (!slash) {
            return false;
        }
    }
    return true;
}

bool rtk_source_pattern_matches(const char *pattern, const char *path) {
    enum {
        LONGEST_END = 1024
    };
    char end[LONGEST_END + 1];
    size_t length = strlen(path);
    size_t kept = length < LONGEST_END ? length : LONGEST_END;
    memcpy(end, path + length - kept, kept + 1);
    for (char *backslash = end; (backslash = strchr(backslash, '\\'));) {
        *backslash = '/';
    }
    if (ends_in_match(pattern, end)) {
        return true;
    }
    end[rtk_path_extension(end) - end] = '\0';
    return ends_in_match(pattern, end);
}

static bool apply_sections(rtk_context *context, const char *path, bool is_merged, rtk_settings *own) {
    own->node_rules.capacity = own->node_rules.count; /* so that another rule goes into a copy */
    rtk_settings_inherit_lists(own);
    for (size_t i = 0; path && i < own->source_values.count; i++) {
        const rtk_source_value *value = &own->source_values.items[i];
        if (!rtk_source_pattern_matches(value->pattern, path)) {
            continue;
        }
        if (is_merged && !value->option->source_size) {
            return rtk_fail(
                context, RTK_ERROR_ARGUMENT,
                "%s: cannot differ between the sources of a merge; move it above the first section",
                value->place);
        }
        if (!rtk_settings_apply(context, own, value->option, value->text, value->place)) {
            return false;
        }
    }
    return true;
}

bool rtk_settings_for_sources(rtk_context *context, const rtk_settings *settings, rtk_arena *arena,
                              rtk_merge_source *sources, size_t count, rtk_import_options *options) {
    *options = settings->options;
    bool is_merged = options->merge || count > 1;
    for (size_t i = 0; settings->source_values.count && i < count; i++) {
        rtk_settings own = *settings;
        own.arena = *arena;
        bool is_applied = apply_sections(context, sources[i].path, is_merged, &own);
        *arena = own.arena;
        rtk_import_options *kept = count > 1 ? rtk_arena_allocate(context, arena, 1, sizeof *kept) : options;
        if (!is_applied || !kept) {
            return false;
        }
        *kept = own.options;
        sources[i].options = count > 1 ? kept : NULL;
    }
    return true;
}
