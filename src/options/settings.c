#include "options/settings.h"

#include "options/clip_template.h"
#include "options/ranges.h"
#include "options/suggest.h"
#include "options/values.h"

#include <string.h>

rtk_clip_rule *rtk_settings_add_clip_rule(rtk_context *context, rtk_settings *settings, const char *pattern) {
    if (!RTK_PUSH(context, &settings->arena, &settings->clip_rules, (rtk_clip_rule){.pattern = pattern})) {
        return NULL;
    }
    settings->options.clip_rules = settings->clip_rules.items;
    return &settings->clip_rules.items[settings->options.clip_rule_count++];
}

rtk_node_rule *rtk_settings_add_node_rule(rtk_context *context, rtk_settings *settings, const char *pattern) {
    if (!RTK_PUSH(context, &settings->arena, &settings->node_rules, (rtk_node_rule){.pattern = pattern})) {
        return NULL;
    }
    settings->options.node_rules = settings->node_rules.items;
    return &settings->node_rules.items[settings->options.node_rule_count++];
}

bool rtk_settings_fill_rule(rtk_context *context, const rtk_option *option, const char *text,
                            const char *place, void *rule, size_t offset) {
    /* Such a word is stored as zero, which in a rule would silently change nothing. */
    if (option->kind != RTK_VALUE_NAME && option->word && option->word_value == 0 &&
        rtk_words_equal(text, option->word)) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "%s: '%s' cannot be set for single clips or nodes; give a number", place,
                        option->word);
    }
    return rtk_value_parse(context, option, text, place, (char *)rule + offset);
}

/* Cuts the next item off a list at a comma that no backslash quotes. `*rest` is NULL after the last. */
static char *next_item(char **rest) {
    char *item = *rest;
    char *end = rtk_find_unquoted(item, ',');
    *rest = *end ? end + 1 : NULL;
    *end = '\0';
    return rtk_trim(item);
}

void rtk_settings_inherit_lists(rtk_settings *settings) {
    for (size_t i = 0; i < RTK_OPTION_COUNT; i++) {
        settings->lists[i].is_inherited = true;
    }
}

/* How rtk_import_options holds each of its lists. */
typedef struct list_field {
    void *items;
    size_t count;
} list_field;

static bool add_item(rtk_context *context, const rtk_option *option, char *item, const char *place,
                     list_field *list) {
    if (option->kind == RTK_VALUE_RANGES) {
        rtk_range *ranges = list->items;
        return rtk_range_parse(context, item, place, &ranges[list->count++]) &&
               rtk_range_check_last(context, ranges, list->count, place);
    }
    ((const char **)list->items)[list->count++] = item;
    return *item || rtk_fail(context, RTK_ERROR_ARGUMENT,
                             "%s: the list has an empty pattern; write \\, for a comma in a name", place);
}

static bool add_to_list(rtk_context *context, rtk_settings *settings, const rtk_option *option, char *text,
                        const char *place) {
    rtk_list_state *state = &settings->lists[option - rtk_options];
    char *field = (char *)&settings->options + option->offset;
    list_field list = {0};
    if (state->is_inherited) {
        *state = (rtk_list_state){0};
    } else {
        memcpy(&list, field, sizeof list);
    }
    size_t size = option->kind == RTK_VALUE_RANGES ? sizeof(rtk_range) : sizeof(const char *);
    for (char *rest = *text ? text : NULL; rest;) {
        if (!rtk_reserve(context, &settings->arena, (void *)&list.items, &state->capacity, list.count + 1,
                         size) ||
            !add_item(context, option, next_item(&rest), place, &list)) {
            return false;
        }
    }
    memcpy(field, &list, sizeof list);
    return true;
}

static bool add_node_rules(rtk_context *context, rtk_settings *settings, const rtk_option *option, char *text,
                           const char *place) {
    const rtk_option *target = rtk_option_find(option->node_option);
    for (char *rest = *text ? text : NULL; rest;) {
        char *item = next_item(&rest);
        char *equals = strrchr(item, '=');
        if (!equals || equals == item) {
            return rtk_fail(context, RTK_ERROR_ARGUMENT, "%s: cannot take '%.80s'; give %s", place, item,
                            option->value_name);
        }
        *equals = '\0';
        rtk_node_rule *rule = rtk_settings_add_node_rule(context, settings, rtk_trim(item));
        if (!rule || !rtk_settings_fill_rule(context, target, rtk_trim(equals + 1), place, rule,
                                             target->node_offset)) {
            return false;
        }
    }
    return true;
}

bool rtk_settings_apply(rtk_context *context, rtk_settings *settings, const rtk_option *option,
                        const char *text, const char *place) {
    char *copy = rtk_arena_copy_text(context, &settings->arena, text, strlen(text));
    if (!copy) {
        return false;
    }
    settings->options.struct_size = sizeof settings->options;
    void *field = (char *)&settings->options + option->offset;
    switch (option->kind) {
    case RTK_VALUE_PATTERNS:
    case RTK_VALUE_RANGES:
        return add_to_list(context, settings, option, rtk_trim(copy), place);
    case RTK_VALUE_NODE_RULES:
        return add_node_rules(context, settings, option, rtk_trim(copy), place);
    case RTK_VALUE_TEMPLATE:
    case RTK_VALUE_FILE:
    case RTK_VALUE_PROGRAM:
        *(const char **)field = *copy ? copy : NULL;
        return option->kind != RTK_VALUE_TEMPLATE || rtk_clip_template_check(context, copy, place);
    default:
        return rtk_value_parse(context, option, rtk_trim(copy), place, field);
    }
}

const rtk_option *rtk_settings_require_option(rtk_context *context, const char *name, const char *place) {
    const rtk_option *option = rtk_option_find(name);
    if (option) {
        return option;
    }
    rtk_suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < RTK_OPTION_COUNT; i++) {
        rtk_suggestion_consider(&suggestion, rtk_options[i].name);
    }
    if (suggestion.best) {
        rtk_record_failure(context, RTK_ERROR_ARGUMENT, "%s: no such option; did you mean %s?", place,
                           suggestion.best);
    } else {
        rtk_record_failure(context, RTK_ERROR_ARGUMENT,
                           "%s: no such option; rotrack import --help lists them", place);
    }
    return NULL;
}

bool rtk_settings_set(rtk_context *context, rtk_settings *settings, const char *name, const char *text) {
    const rtk_option *option = rtk_settings_require_option(context, name, name);
    return option && rtk_settings_apply(context, settings, option, text, name);
}

void rtk_settings_release(const rtk_context *context, rtk_settings *settings) {
    rtk_arena_release(context, &settings->arena);
    *settings = (rtk_settings){0};
}
