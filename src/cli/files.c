#include "cli/files.h"

#include "cli/collisions.h"
#include "cli/console.h"
#include "export/opened_clip.h"
#include "options/context.h"
#include "platform/file.h"
#include "platform/program.h"

rtk_context rtk_file_context(const rtk_invocation *call, const char *path) {
    rtk_context context;
    rtk_context_from_options(&context, path, &call->settings.options);
    context.host.progress = NULL;
    return context;
}

static bool report(const rtk_context *context) {
    rtk_console_error("%s", context->error.message);
    return false;
}

bool rtk_opened_file_open(rtk_opened_file *opened, const rtk_invocation *call, const char *path) {
    *opened = (rtk_opened_file){.context = rtk_file_context(call, path), .bytes.context = &opened->context};
    if (!rtk_file_read(&opened->context, path, &opened->bytes)) {
        return report(&opened->context);
    }
    rtk_error error;
    if (rtk_file_open(&opened->file, opened->bytes.data, opened->bytes.size, &error) != RTK_OK) {
        rtk_record_failure(&opened->context, error.status, "%s", error.message);
        return report(&opened->context);
    }
    return true;
}

bool rtk_opened_file_clip(rtk_opened_file *opened, uint32_t index, rtk_clip *clip) {
    return rtk_arena_open_clip(&opened->context, &opened->unpacked, &opened->file, index, clip) ||
           report(&opened->context);
}

void rtk_opened_file_close(rtk_opened_file *opened) {
    rtk_arena_release(&opened->context, &opened->unpacked);
    rtk_buffer_release(&opened->bytes);
}

const char *rtk_output_path(rtk_invocation *call) {
    const char *path = rtk_flag_value(call, "output");
    if (!path) {
        rtk_usage_error(call, "name the output with -o");
        return NULL;
    }
    rtk_path_uses uses = {0};
    bool is_listed =
        rtk_path_uses_add_output(call, &uses, path, "the output", call->command->output_extension);
    for (size_t i = 0; is_listed && i < call->operands.count; i++) {
        is_listed = rtk_path_uses_add_input(call, &uses, call->operands.items[i]);
    }
    return is_listed && rtk_path_uses_check(call, &uses) == RTK_EXIT_DONE ? path : NULL;
}

bool rtk_result_depends_on(const rtk_result *result, const char *path) {
    for (uint32_t i = 0; i < result->dependency_count; i++) {
        if (rtk_file_is_same(path, result->dependencies[i])) {
            return true;
        }
    }
    return false;
}

bool rtk_output_replace(rtk_context *context, const char *path, const void *data, size_t size,
                        const rtk_result *result) {
    if (result && rtk_result_depends_on(result, path)) {
        return rtk_fail(context, RTK_ERROR_IO, "the source needs this file; choose another output");
    }
    /* A pipe leaves no litter, and may never take the bytes. */
    if (rtk_path_identify(path).kind == RTK_PATH_SPECIAL) {
        return rtk_file_replace(context, path, data, size);
    }
    rtk_program_hold_stop();
    bool is_written = rtk_file_replace(context, path, data, size);
    rtk_program_allow_stop();
    return is_written;
}

bool rtk_output_write(const rtk_invocation *call, const char *path, const void *data, size_t size,
                      const rtk_result *result) {
    rtk_context context = rtk_file_context(call, path);
    return rtk_output_replace(&context, path, data, size, result) || report(&context);
}
