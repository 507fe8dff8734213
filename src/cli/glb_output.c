#include "cli/glb_output.h"

#include "cli/files.h"
#include "options/values.h"
#include "platform/path.h"

const char *rtk_glb_output_path(rtk_invocation *call) {
    const char *output = rtk_flag_value(call, "output");
    const char *extension = output ? rtk_path_extension(output) : "";
    if (*extension && !rtk_words_equal(extension, ".glb")) {
        rtk_usage_error(call, "only binary glTF is written; name the output .glb, not %s", extension);
        return NULL;
    }
    return rtk_output_path(call);
}
