/* Import options put together from text: flags, a dialog's values, a settings file. */
#ifndef RTK_OPTIONS_SETTINGS_H
#define RTK_OPTIONS_SETTINGS_H

#include "base/memory.h"
#include "options/options.h"

typedef struct rtk_list_state {
    size_t capacity;
    bool is_inherited; /* so the next value replaces the list instead of adding to it */
} rtk_list_state;

/* A line of a [source PATTERN] section. */
typedef struct rtk_source_value {
    const char *pattern;
    const rtk_option *option;
    const char *text, *place;
} rtk_source_value;

/* Starts zeroed. `options` is ready for an import after every call, and points into `arena`. */
typedef struct rtk_settings {
    rtk_import_options options;
    const char *path; /* of the settings file, which the paths in it start from; may be NULL */
    rtk_arena arena;
    rtk_list_state lists[RTK_OPTION_COUNT];
    RTK_LIST(rtk_clip_rule) clip_rules;
    RTK_LIST(rtk_node_rule) node_rules;
    RTK_LIST(rtk_source_value) source_values;
} rtk_settings;

/* Sets the option of that name from `text`, which is copied. Fails with RTK_ERROR_ARGUMENT, in a message that
 * starts with the name. */
bool rtk_settings_set(rtk_context *context, rtk_settings *settings, const char *name, const char *text);

/* The same for a row of the table, with `place` at the start of the message. */
bool rtk_settings_apply(rtk_context *context, rtk_settings *settings, const rtk_option *option,
                        const char *text, const char *place);

/* Reads the bytes of a settings file. Call it first, so that single options win over it. Messages give the
 * line, and leave the file's name to the context. */
bool rtk_settings_parse(rtk_context *context, rtk_settings *settings, const void *data, size_t size);

/* Readies an import of these sources: fills `options`, and gives each source of a merge that a [source]
 * section matches its own. They point into `settings` and `arena`. */
bool rtk_settings_for_sources(rtk_context *context, const rtk_settings *settings, rtk_arena *arena,
                              rtk_merge_source *sources, size_t count, rtk_import_options *options);

/* Whether a pattern matches a file's name, with or without its extension; or, if it has a slash, the end of
 * its path. */
bool rtk_source_pattern_matches(const char *pattern, const char *path);

/* `context` has the allocator of the calls above. */
void rtk_settings_release(const rtk_context *context, rtk_settings *settings);

/* Parts of the above. Each adds an empty rule, valid until the next is added; `pattern` is not copied. */
rtk_clip_rule *rtk_settings_add_clip_rule(rtk_context *context, rtk_settings *settings, const char *pattern);
rtk_node_rule *rtk_settings_add_node_rule(rtk_context *context, rtk_settings *settings, const char *pattern);
/* Sets the field at `offset` of a rule. */
bool rtk_settings_fill_rule(rtk_context *context, const rtk_option *option, const char *text,
                            const char *place, void *rule, size_t offset);
/* Makes the next value of each list replace it. */
void rtk_settings_inherit_lists(rtk_settings *settings);
/* Finds an option, or fails with a suggestion. */
const rtk_option *rtk_settings_require_option(rtk_context *context, const char *name, const char *place);

#endif
