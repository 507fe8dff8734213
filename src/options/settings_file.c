#include "options/settings.h"

#include "base/text.h"
#include "options/settings_text.h"
#include "options/values.h"
#include "platform/path.h"

#include <stdio.h>
#include <string.h>

typedef struct reader {
    rtk_context *context;
    rtk_settings *settings;
    size_t line;
    /* The open section's rule or pattern; none among the general options. */
    const char *source;
    rtk_clip_rule *clip;
    rtk_node_rule *node;
    rtk_settings trial; /* takes the values of a source section, to find their faults at once */
} reader;

static char *unquote(char *text) {
    size_t length = strlen(text);
    if (length < 2 || (*text != '"' && *text != '\'') || strchr(text + 1, *text) != text + length - 1) {
        return text;
    }
    text[length - 1] = '\0';
    return text + 1;
}

/* A comment starts the line or follows a space, so that `Bone#1` is a name. */
static void cut_comment(char *line) {
    bool follows_space = true;
    for (char *at = line; *at; at++) {
        if ((*at == '#' || *at == ';') && follows_space) {
            *at = '\0';
            return;
        }
        follows_space = *at == ' ' || *at == '\t';
        char *closing_quote = *at == '"' ? strchr(at + 1, '"') : NULL;
        if (closing_quote) {
            at = closing_quote;
        } else if (*at == '\\' && at[1]) {
            at++;
        }
    }
}

static bool open_section(reader *in, char *line) {
    size_t length = strlen(line);
    if (line[length - 1] != ']') {
        return rtk_fail(
            in->context, RTK_ERROR_ARGUMENT,
            "line %zu: the section lacks its closing ]; put a pattern with # or ; in double quotes",
            in->line);
    }
    line[length - 1] = '\0';
    char *kind = rtk_trim(line + 1);
    char *pattern = kind + strcspn(kind, " \t");
    if (*pattern) {
        *pattern = '\0';
        pattern = unquote(rtk_trim(pattern + 1));
    }
    in->clip = NULL;
    in->node = NULL;
    in->source = NULL;
    if (*pattern && rtk_words_equal(kind, "source")) {
        in->source = pattern;
        rtk_settings_release(in->context, &in->trial);
        return true;
    }
    if (*pattern && rtk_words_equal(kind, "clip")) {
        in->clip = rtk_settings_add_clip_rule(in->context, in->settings, pattern);
        return in->clip != NULL;
    }
    if (*pattern && rtk_words_equal(kind, "node")) {
        in->node = rtk_settings_add_node_rule(in->context, in->settings, pattern);
        return in->node != NULL;
    }
    return (!*pattern && rtk_words_equal(kind, "general")) ||
           rtk_fail(in->context, RTK_ERROR_ARGUMENT,
                    "line %zu: not a known section; write [source PATTERN], [clip PATTERN], [node PATTERN] "
                    "or [general]",
                    in->line);
}

static const char *beside_settings(const reader *in, const char *path) {
    const char *settings_path = in->settings->path;
    if (!settings_path || !*path || rtk_path_is_absolute(path)) {
        return path;
    }
    size_t folder_length = (size_t)(rtk_path_last_name(settings_path) - settings_path);
    size_t path_size = strlen(path) + 1;
    char *joined = rtk_arena_allocate(in->context, &in->settings->arena, folder_length + path_size, 1);
    if (joined) {
        memcpy(joined, settings_path, folder_length);
        memcpy(joined + folder_length, path, path_size);
    }
    return joined;
}

static bool set_for_source(reader *in, const rtk_option *option, const char *value, const char *place) {
    if (option->offset == offsetof(rtk_import_options, merge)) {
        return rtk_fail(in->context, RTK_ERROR_ARGUMENT,
                        "%s: cannot be set for single sources; move it above the first section", place);
    }
    rtk_arena *arena = &in->settings->arena;
    rtk_source_value kept = {in->source, option, value,
                             rtk_arena_copy_text(in->context, arena, place, strlen(place))};
    return kept.place && rtk_settings_apply(in->context, &in->trial, option, value, place) &&
           RTK_PUSH(in->context, arena, &in->settings->source_values, kept);
}

static bool set_option(reader *in, const rtk_option *option, const char *value, const char *place) {
    if (option->kind == RTK_VALUE_PROGRAM) {
        return rtk_fail(in->context, RTK_ERROR_ARGUMENT,
                        "%s: a settings file may not name a program to run; use the flag --%s", place,
                        option->name);
    }
    value = option->kind == RTK_VALUE_FILE ? beside_settings(in, value) : value;
    if (!value) {
        return false;
    }
    if (in->source) {
        return set_for_source(in, option, value, place);
    }
    if (!in->clip && !in->node) {
        return rtk_settings_apply(in->context, in->settings, option, value, place);
    }
    size_t offset = in->clip ? option->clip_offset : option->node_offset;
    if (!offset) {
        return rtk_fail(in->context, RTK_ERROR_ARGUMENT,
                        "%s: cannot be set for single %s; move it above the first section", place,
                        in->clip ? "clips" : "nodes");
    }
    void *rule = in->clip ? (void *)in->clip : (void *)in->node;
    return rtk_settings_fill_rule(in->context, option, value, place, rule, offset);
}

static bool read_assignment(reader *in, char *line) {
    char *equals = strchr(line, '=');
    if (!equals || equals == line) {
        return rtk_fail(in->context, RTK_ERROR_ARGUMENT, "line %zu: cannot read '%.80s'; write NAME = VALUE",
                        in->line, line);
    }
    *equals = '\0';
    char *name = rtk_trim(line);
    for (char *at = name; *at; at++) {
        *at = (char)(*at == '_' ? '-' : rtk_lower_case(*at));
    }
    char place[128];
    (void)snprintf(place, sizeof place, "line %zu: %.80s", in->line, name);
    const rtk_option *option = rtk_settings_require_option(in->context, name, place);
    return option && set_option(in, option, unquote(rtk_trim(equals + 1)), place);
}

static bool read_line(reader *in, char *line) {
    cut_comment(line);
    line = rtk_trim(line);
    if (!rtk_utf8_is_valid((const uint8_t *)line, strlen(line))) {
        return rtk_fail(in->context, RTK_ERROR_ARGUMENT,
                        "line %zu: not UTF-8, perhaps Latin-1 or Windows-1252; save the file as UTF-8",
                        in->line);
    }
    if (strstr(line, "\xC2\xA0")) {
        return rtk_fail(in->context, RTK_ERROR_ARGUMENT,
                        "line %zu: holds a no-break space; type a plain space, or ? for one in a name",
                        in->line);
    }
    return !*line || (*line == '[' ? open_section(in, line) : read_assignment(in, line));
}

bool rtk_settings_parse(rtk_context *context, rtk_settings *settings, const void *data, size_t size) {
    reader in = {.context = context, .settings = settings};
    char *text = rtk_settings_decode(context, &settings->arena, data, size);
    bool is_read = text;
    while (is_read && *text) {
        char *line = text;
        char *end = line + strcspn(line, "\r\n");
        text = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
        *end = '\0';
        in.line++;
        is_read = read_line(&in, line);
    }
    rtk_settings_release(context, &in.trial);
    rtk_settings_inherit_lists(settings);
    return is_read;
}
