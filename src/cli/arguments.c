#include "cli/arguments.h"

#include "base/text.h"
#include "cli/console.h"
#include "cli/files.h"
#include "options/suggest.h"
#include "platform/file.h"
#include "text/print.h"

#include <stdarg.h>
#include <string.h>

const rtk_flag rtk_settings_flag = {
    .name = "settings",
    .value_name = "FILE",
    .help = "Read options, also for single sources, clips and nodes, from this file. "
            "Flags win over it."};

typedef struct given_option {
    const rtk_option *option;
    const char *text;
} given_option;

typedef struct parser {
    rtk_invocation *call;
    char *const *next;
    RTK_LIST(given_option) options; /* set once the settings file has been read */
} parser;

size_t rtk_command_flag_count(const rtk_command *command) {
    size_t count = 0;
    while (count < RTK_MOST_FLAGS && command->flags[count].name) {
        count++;
    }
    return count;
}

bool rtk_command_takes(const rtk_command *command, const rtk_option *option) {
    for (size_t i = 0; i < RTK_MOST_OPTION_NAMES && command->options[i]; i++) {
        if (rtk_pattern_matches(command->options[i], option->name) ||
            rtk_pattern_matches(command->options[i], option->group)) {
            return true;
        }
    }
    return false;
}

/* By name, or else by letter. */
static const rtk_flag *find_flag(const rtk_command *command, const char *name, char letter) {
    for (size_t i = 0; i < rtk_command_flag_count(command); i++) {
        const rtk_flag *flag = &command->flags[i];
        if (name ? strcmp(flag->name, name) == 0 : flag->letter == letter) {
            return flag;
        }
    }
    bool is_settings = name && strcmp(name, rtk_settings_flag.name) == 0;
    return is_settings && command->takes_settings ? &rtk_settings_flag : NULL;
}

const char *rtk_flag_value(const rtk_invocation *call, const char *name) {
    const rtk_flag *flag = find_flag(call->command, name, 0);
    if (flag == &rtk_settings_flag) {
        return call->settings_path;
    }
    return flag ? call->values[flag - call->command->flags] : NULL;
}

rtk_exit rtk_usage_error(const rtk_invocation *call, const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    rtk_console_error("%s (see rotrack %s --help)", message, call->command->name);
    return RTK_EXIT_USAGE;
}

bool rtk_arguments_format(const rtk_invocation *call, rtk_text_format *format) {
    bool is_csv = rtk_flag_value(call, "csv");
    bool is_json = rtk_flag_value(call, "json");
    *format = is_json ? RTK_TEXT_JSON : is_csv ? RTK_TEXT_CSV : RTK_TEXT_TABLE;
    if (is_csv && is_json) {
        rtk_usage_error(call, "give --csv or --json, not both");
        return false;
    }
    return true;
}

static rtk_exit refuse_flag(const rtk_invocation *call, const char *word, const char *name) {
    const rtk_command *command = call->command;
    rtk_suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < rtk_command_flag_count(command); i++) {
        rtk_suggestion_consider(&suggestion, command->flags[i].name);
    }
    for (size_t i = 0; i < RTK_OPTION_COUNT; i++) {
        if (rtk_command_takes(command, &rtk_options[i])) {
            rtk_suggestion_consider(&suggestion, rtk_options[i].name);
        } else if (strcmp(rtk_options[i].name, name) == 0) {
            return rtk_usage_error(call, "--%s is an option of import, not of %s", name, command->name);
        }
    }
    if (command->takes_settings) {
        rtk_suggestion_consider(&suggestion, rtk_settings_flag.name);
    }
    rtk_suggestion_consider(&suggestion, "help");
    if (suggestion.best) {
        return rtk_usage_error(call, "unknown option %s; did you mean --%s?", word, suggestion.best);
    }
    return rtk_usage_error(call, "unknown option %s", word);
}

/* A value may start with one dash, as in --up -z, but not with two. */
static const char *take_value(parser *in, const char *name, const char *attached) {
    const char *value = attached;
    if (!value && *in->next && strncmp(*in->next, "--", 2) != 0) {
        value = *in->next++;
    }
    if (!value || !*value) {
        rtk_usage_error(in->call, "--%s needs a value", name);
        return NULL;
    }
    return value;
}

static rtk_exit take_flag(parser *in, const rtk_flag *flag, const char *attached) {
    rtk_invocation *call = in->call;
    if (!flag->value_name && attached) {
        return rtk_usage_error(call, "--%s takes no value", flag->name);
    }
    const char *value = flag->value_name ? take_value(in, flag->name, attached) : "";
    if (!value) {
        return RTK_EXIT_USAGE;
    }
    if (flag == &rtk_settings_flag && call->settings_path) {
        return rtk_usage_error(call, "give --settings once");
    }
    const char **slot =
        flag == &rtk_settings_flag ? &call->settings_path : &call->values[flag - call->command->flags];
    *slot = *slot && flag->is_list ? rtk_format(&call->context, &call->arena, "%s,%s", *slot, value) : value;
    return *slot ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

static rtk_exit take_option(parser *in, const rtk_option *option, const char *attached) {
    bool is_bare_switch = option->kind == RTK_VALUE_SWITCH && !attached;
    given_option given = {option, is_bare_switch ? "true" : take_value(in, option->name, attached)};
    if (!given.text) {
        return RTK_EXIT_USAGE;
    }
    return RTK_PUSH(&in->call->context, &in->call->arena, &in->options, given) ? RTK_EXIT_DONE
                                                                               : RTK_EXIT_FAILED;
}

static rtk_exit take_dashed_word(parser *in, const char *word) {
    const rtk_command *command = in->call->command;
    bool is_long = word[1] == '-';
    const char *start = word + 1 + is_long;
    const char *equals = strchr(start, '=');
    char name[80];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    const rtk_flag *flag = find_flag(command, name, 0);
    const rtk_option *option = rtk_option_find(name);
    if (is_long && flag) {
        return take_flag(in, flag, equals ? equals + 1 : NULL);
    }
    if (is_long && option && rtk_command_takes(command, option)) {
        return take_option(in, option, equals ? equals + 1 : NULL);
    }
    /* -output lacks a dash; it is not -o utput. */
    const rtk_flag *lettered = is_long || flag || option ? NULL : find_flag(command, NULL, *start);
    if (lettered) {
        return take_flag(in, lettered, start[1] ? start + 1 + (start[1] == '=') : NULL);
    }
    return refuse_flag(in->call, word, name);
}

static rtk_exit take_words(parser *in) {
    rtk_invocation *call = in->call;
    rtk_exit status = RTK_EXIT_DONE;
    for (bool has_flags = true; *in->next && status == RTK_EXIT_DONE;) {
        const char *word = *in->next++;
        if (has_flags && strcmp(word, "--") == 0) {
            has_flags = false;
        } else if (has_flags && strcmp(word, "-") == 0) {
            status = rtk_usage_error(call, "- is not a file; for standard input, give /dev/stdin");
        } else if (has_flags && *word == '-') {
            status = take_dashed_word(in, word);
        } else if (!*word) {
            status = rtk_usage_error(call, "a file name is empty");
        } else if (!RTK_PUSH(&call->context, &call->arena, &call->operands, word)) {
            status = RTK_EXIT_FAILED;
        }
    }
    return status;
}

static rtk_exit read_settings(rtk_invocation *call) {
    rtk_context context = rtk_file_context(call, call->settings_path);
    rtk_buffer contents = {.context = &context};
    call->settings.path = call->settings_path;
    bool is_read = rtk_file_read(&context, call->settings_path, &contents) &&
                   rtk_settings_parse(&context, &call->settings, contents.data, contents.size);
    rtk_buffer_release(&contents);
    if (is_read) {
        return RTK_EXIT_DONE;
    }
    rtk_console_error("%s", context.error.message);
    return context.error.status == RTK_ERROR_ARGUMENT ? RTK_EXIT_USAGE : RTK_EXIT_FAILED;
}

static rtk_exit set_options(const parser *in) {
    rtk_invocation *call = in->call;
    rtk_exit status = call->settings_path ? read_settings(call) : RTK_EXIT_DONE;
    for (size_t i = 0; i < in->options.count && status == RTK_EXIT_DONE; i++) {
        given_option given = in->options.items[i];
        char place[80];
        (void)snprintf(place, sizeof place, "--%s", given.option->name);
        if (!rtk_settings_apply(&call->context, &call->settings, given.option, given.text, place)) {
            status = RTK_EXIT_USAGE;
        }
    }
    return status;
}

rtk_exit rtk_arguments_parse(rtk_invocation *call, char *const *words) {
    const rtk_command *command = call->command;
    parser in = {.call = call, .next = words};
    rtk_exit status = take_words(&in);
    if (status != RTK_EXIT_DONE) {
        return status;
    }
    if (call->operands.count < command->least_operands) {
        return rtk_usage_error(call, "a file name is missing from: rotrack %s %s", command->name,
                               command->usage);
    }
    if (call->operands.count > command->most_operands) {
        return rtk_usage_error(call, "'%s' is a word too many for: rotrack %s %s",
                               call->operands.items[command->most_operands], command->name, command->usage);
    }
    call->is_quiet = rtk_flag_value(call, "quiet");
    call->settings.options.struct_size = sizeof call->settings.options;
    call->settings.options.host = rtk_console_host(call);
    return set_options(&in);
}
