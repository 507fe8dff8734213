/* What a command of the rotrack program is, and what it is given. */
#ifndef RTK_CLI_COMMAND_H
#define RTK_CLI_COMMAND_H

#include "options/settings.h"
#include "platform/folder.h"

typedef enum rtk_exit {
    RTK_EXIT_DONE = 0,
    RTK_EXIT_FAILED = 1, /* bad input, a failed write or a failed verification */
    RTK_EXIT_USAGE = 2
} rtk_exit;

/* A command's own flag, beside the import options. */
typedef struct rtk_flag {
    const char *name;
    const char *value_name; /* NULL for a switch */
    const char *help;
    char letter;  /* 0: none */
    bool is_list; /* repeats are joined with commas, where otherwise the last wins */
} rtk_flag;

#define RTK_MOST_FLAGS 8
#define RTK_MOST_OPTION_NAMES 24

typedef struct rtk_invocation {
    const struct rtk_command *command;
    rtk_name_list operands;
    const char *values[RTK_MOST_FLAGS];
    rtk_settings settings;     /* `settings.options` is ready for the library; its host is the console */
    const char *settings_path; /* NULL: none */
    bool is_quiet;             /* the command has a flag named quiet, and it was given */
    rtk_context context;       /* for allocation; an error left here is printed, and sets the status */
    rtk_arena arena;           /* lives as long as the command */
} rtk_invocation;

typedef struct rtk_command {
    const char *name;
    const char *summary;     /* a line of the main help */
    const char *usage;       /* after "rotrack NAME " */
    const char *description; /* printed as it is, so broken into lines; each ends with \n */
    const char *examples;    /* the same, indented by two spaces */
    rtk_flag flags[RTK_MOST_FLAGS];
    const char
        *options[RTK_MOST_OPTION_NAMES]; /* patterns for the import options it takes, or their groups */
    bool takes_settings;
    const char *output_extension; /* NULL if it writes no file */
    size_t least_operands, most_operands;
    rtk_exit (*run)(rtk_invocation *call);
} rtk_command;

extern const rtk_command rtk_import_command, rtk_info_command, rtk_sample_command, rtk_verify_command,
    rtk_export_command, rtk_convert_command, rtk_report_command;

/* Ends with NULL. */
extern const rtk_command *const rtk_commands[];

/* The value of one of the command's flags: NULL if it was not given, and empty for a switch that was. */
const char *rtk_flag_value(const rtk_invocation *call, const char *name);

/* Prints the message and where to find help. Returns RTK_EXIT_USAGE. */
rtk_exit rtk_usage_error(const rtk_invocation *call, const char *format, ...) RTK_PRINTF(2);

#endif
