#ifndef RTK_CLI_GLB_OUTPUT_H
#define RTK_CLI_GLB_OUTPUT_H

#include "cli/command.h"

/* As rtk_output_path, for the commands that write binary glTF: another extension is a usage error. */
const char *rtk_glb_output_path(rtk_invocation *call);

#endif
