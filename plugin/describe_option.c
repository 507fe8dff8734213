#include "functions.h"
#include "sized.h"

#include "options/options.h"

static rtk_plugin_type type_of(rtk_value_kind kind) {
    switch (kind) {
    case RTK_VALUE_SWITCH:
        return RTK_PLUGIN_BOOLEAN;
    case RTK_VALUE_CHOICE:
        return RTK_PLUGIN_CHOICE;
    case RTK_VALUE_INTEGER:
    case RTK_VALUE_COUNT:
        return RTK_PLUGIN_INTEGER;
    case RTK_VALUE_ANGLE:
    case RTK_VALUE_RATE:
    case RTK_VALUE_SECONDS:
    case RTK_VALUE_SHARE:
        return RTK_PLUGIN_NUMBER;
    case RTK_VALUE_LENGTH:
        return RTK_PLUGIN_LENGTH;
    case RTK_VALUE_PATTERNS:
        return RTK_PLUGIN_PATTERNS;
    case RTK_VALUE_FILE:
    case RTK_VALUE_PROGRAM:
        return RTK_PLUGIN_PATH;
    default:
        return RTK_PLUGIN_TEXT;
    }
}

bool rtk_plugin_describe_option(uint32_t index, rtk_plugin_option *option) {
    if (index >= RTK_OPTION_COUNT || !rtk_sized_is_usable(option, sizeof option->struct_size)) {
        return false;
    }
    const rtk_option *row = &rtk_options[index];
    const rtk_plugin_option described = {.name = row->name,
                                         .type = type_of(row->kind),
                                         .default_value = row->default_text,
                                         .help = row->help,
                                         .group = row->group,
                                         .choices = row->choices,
                                         .syntax = row->value_name,
                                         .keyword = row->word,
                                         .maximum = row->most};
    rtk_sized_write(option, &described, sizeof described);
    return true;
}
