/* The one table of import options, behind the command line, the settings file and the plugin's dialog. */
#ifndef RTK_OPTIONS_OPTIONS_H
#define RTK_OPTIONS_OPTIONS_H

#include "base/context.h"

#include <rotrack/import.h>

typedef enum rtk_value_kind {
    RTK_VALUE_SWITCH,     /* true or false */
    RTK_VALUE_CHOICE,     /* one of `choices` */
    RTK_VALUE_LENGTH,     /* 0.1mm */
    RTK_VALUE_UNIT,       /* cm, or a length */
    RTK_VALUE_ANGLE,      /* degrees */
    RTK_VALUE_RATE,       /* 30, or 30000/1001 */
    RTK_VALUE_SECONDS,    /* 90, or 90s */
    RTK_VALUE_SHARE,      /* 0.001 */
    RTK_VALUE_INTEGER,    /* a uint32_t from 1 to `most` */
    RTK_VALUE_COUNT,      /* a uint64_t from 1 */
    RTK_VALUE_SIZE,       /* 512MiB */
    RTK_VALUE_PATTERNS,   /* walk*,run; each use adds to the list */
    RTK_VALUE_NODE_RULES, /* hand*=VALUE,sword=VALUE; each use adds rules */
    RTK_VALUE_RANGES,     /* walk=0:30,run=31:55; each use adds to the list */
    RTK_VALUE_NAME,       /* of a node or a clip */
    RTK_VALUE_TEMPLATE,   /* {file}_{clip} */
    RTK_VALUE_FILE,       /* a path that is read */
    RTK_VALUE_PROGRAM     /* a path that is run, so not for settings files */
} rtk_value_kind;

typedef struct rtk_option {
    const char *name;  /* the flag without its dashes */
    const char *group; /* a heading; the options of a group are adjacent */
    rtk_value_kind kind;
    uint32_t most;
    const char *value_name;     /* for help, such as LENGTH; NULL for a switch or a choice */
    const char *default_text;   /* setting it gives the default; empty for a list or a path */
    const char *const *choices; /* ends with NULL; only for RTK_VALUE_CHOICE */
    const int *choice_values;
    const char *help; /* one sentence */

    const char *word; /* a word that a number may be replaced with, such as auto; may be NULL */
    double word_value;
    const char *node_option; /* the option whose values RTK_VALUE_NODE_RULES holds */
    /* Of the field in rtk_import_options, rtk_clip_rule and rtk_node_rule; 0 where there is none. */
    size_t offset, clip_offset, node_offset;
    size_t source_size; /* of the field, if the sources of a merge may differ in it; else 0 */
} rtk_option;

#define RTK_OPTION_COUNT 43
extern const rtk_option rtk_options[RTK_OPTION_COUNT];

/* NULL if no option has that name. */
const rtk_option *rtk_option_find(const char *name);

#endif
