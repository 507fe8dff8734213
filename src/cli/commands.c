#include "cli/command.h"

/* In the order of the main help. */
const rtk_command *const rtk_commands[] = {
    &rtk_import_command, &rtk_info_command,    &rtk_sample_command, &rtk_verify_command,
    &rtk_export_command, &rtk_convert_command, &rtk_report_command, NULL,
};
