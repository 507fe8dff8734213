#include "cli/help.h"

#include "cli/arguments.h"
#include "options/values.h"
#include "text/print.h"

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 28,
    LINE_WIDTH = 80
};

static void print_entry(rtk_buffer *out, const char *term, const char *help) {
    size_t column = 2 + strlen(term);
    rtk_print(out, "  %s", term);
    for (bool is_first = true; *help; is_first = false) {
        size_t length = strcspn(help, " ");
        if (is_first ? column + 2 > HELP_COLUMN : column + 1 + length > LINE_WIDTH) {
            rtk_print_text(out, "\n");
            column = 0;
        }
        size_t spaces = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        rtk_print_spaces(out, spaces);
        rtk_buffer_write(out, help, length);
        column += spaces + length;
        help += length + strspn(help + length, " ");
    }
    rtk_print_text(out, "\n");
}

static void print_flag(rtk_buffer *out, const rtk_flag *flag) {
    const char letter[] = {'-', flag->letter, ',', ' ', '\0'};
    char term[128];
    (void)snprintf(term, sizeof term, "%s--%s%s%s", flag->letter ? letter : "", flag->name,
                   flag->value_name ? " " : "", flag->value_name ? flag->value_name : "");
    print_entry(out, term, flag->help);
}

static void print_option(rtk_buffer *out, const rtk_option *option) {
    rtk_flag flag = {.name = option->name, .value_name = option->value_name, .help = option->help};
    char choices[64];
    if (option->choices) {
        rtk_value_list_choices(option, "|", choices, sizeof choices);
        flag.value_name = choices;
    }
    char help[512];
    if (*option->default_text && option->kind != RTK_VALUE_SWITCH) {
        (void)snprintf(help, sizeof help, "%s Default: %s.", option->help, option->default_text);
        flag.help = help;
    }
    print_flag(out, &flag);
}

static void print_options(rtk_buffer *out, const rtk_command *command) {
    const char *group = "";
    for (size_t i = 0; i < RTK_OPTION_COUNT; i++) {
        const rtk_option *option = &rtk_options[i];
        if (!rtk_command_takes(command, option)) {
            continue;
        }
        if (strcmp(group, option->group) != 0) {
            group = option->group;
            rtk_print(out, "\n%s:\n", group);
        }
        print_option(out, option);
    }
}

void rtk_print_command_help(rtk_buffer *out, const rtk_command *command) {
    rtk_print(out, "Usage: rotrack %s %s\n\n%s\nExamples:\n%s\nOptions:\n", command->name, command->usage,
              command->description, command->examples);
    for (size_t i = 0; i < rtk_command_flag_count(command); i++) {
        print_flag(out, &command->flags[i]);
    }
    if (command->takes_settings) {
        print_flag(out, &rtk_settings_flag);
    }
    print_entry(out, "-h, --help", "Show this help.");
    print_options(out, command);
}

void rtk_print_main_help(rtk_buffer *out) {
    rtk_print_text(out, "Usage: rotrack COMMAND [OPTIONS]\n\n"
                        "Turns FBX, COLLADA, glTF and BVH animation into compact rotation tracks (.rtk).\n\n"
                        "Commands:\n");
    for (const rtk_command *const *command = rtk_commands; *command; command++) {
        rtk_print(out, "  %-8s %s\n", (*command)->name, (*command)->summary);
    }
    rtk_print_text(out, "\nExamples:\n"
                        "  rotrack import walk.fbx -o walk.rtk\n"
                        "  rotrack info walk.rtk\n"
                        "  rotrack sample walk.rtk --times 0,0.5 --world\n"
                        "  rotrack verify walk.fbx walk.rtk\n\n"
                        "rotrack COMMAND --help lists a command's options; rotrack --version, the release.\n"
                        "Exit status: 0 done, 1 bad input or failed verification, 2 bad usage.\n");
}
