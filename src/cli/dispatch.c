#include "cli/dispatch.h"

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/help.h"
#include "options/suggest.h"
#include "platform/threads.h"
#include "text/print.h"

#include <string.h>

static bool is_help_flag(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool asks_for_help(char *const *words) {
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (is_help_flag(*words)) {
            return true;
        }
    }
    return false;
}

static const rtk_command *require_command(const char *name) {
    rtk_suggestion suggestion = {.typed = name};
    for (const rtk_command *const *command = rtk_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
        rtk_suggestion_consider(&suggestion, (*command)->name);
    }
    rtk_suggestion_consider(&suggestion, "--version");
    rtk_suggestion_consider(&suggestion, "--help");
    if (suggestion.best) {
        rtk_console_error("unknown command '%s'; did you mean %s?", name, suggestion.best);
    } else {
        rtk_console_error("unknown command '%s'; a command such as import comes first (see rotrack --help)",
                          name);
    }
    return NULL;
}

/* Help and the version are left in `text`. */
static rtk_exit run(rtk_invocation *call, char *const *words, rtk_buffer *text) {
    if (!words[0]) {
        rtk_print_main_help(text);
        return RTK_EXIT_USAGE;
    }
    if (strcmp(words[0], "--version") == 0 || strcmp(words[0], "-V") == 0) {
        rtk_print(text, "rotrack %s\n", rtk_version());
        return RTK_EXIT_DONE;
    }
    bool is_help = is_help_flag(words[0]) || strcmp(words[0], "help") == 0;
    if (is_help && (!words[1] || is_help_flag(words[1]))) {
        rtk_print_main_help(text);
        return RTK_EXIT_DONE;
    }
    call->command = require_command(words[is_help]);
    if (!call->command) {
        return RTK_EXIT_USAGE;
    }
    if (is_help || asks_for_help(words)) {
        rtk_print_command_help(text, call->command);
        return RTK_EXIT_DONE;
    }
    rtk_exit status = rtk_arguments_parse(call, words + 1);
    return status == RTK_EXIT_DONE ? call->command->run(call) : status;
}

rtk_exit rtk_dispatch(char *const *words, const rtk_host *allocator) {
    rtk_invocation call = {0};
    rtk_context_init(
        &call.context, NULL,
        &(rtk_context_settings){.host = allocator ? *allocator : (rtk_host){0}, .threads = rtk_core_count()});
    rtk_buffer text = {.context = &call.context};
    rtk_exit status = run(&call, words, &text);
    rtk_console_write(status == RTK_EXIT_DONE ? stdout : stderr, &text);
    const rtk_error *error = &call.context.error;
    if (error->status != RTK_OK) {
        rtk_console_error("%s", error->message);
        status = error->status == RTK_ERROR_ARGUMENT ? RTK_EXIT_USAGE : RTK_EXIT_FAILED;
    }
    if (!rtk_console_finish() && status == RTK_EXIT_DONE) {
        status = RTK_EXIT_FAILED;
    }
    rtk_buffer_release(&text);
    rtk_settings_release(&call.context, &call.settings);
    rtk_arena_release(&call.context, &call.arena);
    return status;
}
