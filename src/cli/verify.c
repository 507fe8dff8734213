#include "cli/console.h"
#include "cli/files.h"
#include "cli/outcome.h"
#include "cli/summary.h"
#include "text/escape.h"
#include "text/json.h"
#include "text/print.h"

static bool show_progress(void *user, double fraction) {
    const rtk_log *log = user;
    rtk_console_progress(log->call, fraction, log->call->operands.items[0]);
    return true;
}

static void print_outcome(rtk_invocation *call, const rtk_error *error, const rtk_log *log,
                          const rtk_result *result) {
    const char *const *paths = call->operands.items;
    rtk_buffer out = {.context = &call->context};
    if (rtk_flag_value(call, "json")) {
        rtk_json_open(&out, NULL, '{');
        rtk_json_string(&out, "version", rtk_version());
        rtk_json_string(&out, "source", paths[0]);
        rtk_json_string(&out, "file", paths[1]);
        rtk_print_outcome_json(&out, error, log, result);
        rtk_print_text(&out, "}\n");
    } else if (result && !call->is_quiet) {
        rtk_print_escaped(&out, paths[1]);
        rtk_print_text(&out, error->status == RTK_OK ? " is within its bounds of " : " does not match ");
        rtk_print_escaped(&out, paths[0]);
        rtk_print_text(&out, "\n");
        rtk_print_verify_summary(&out, result);
    }
    rtk_console_write(stdout, &out);
    rtk_buffer_release(&out);
}

static rtk_exit run(rtk_invocation *call) {
    rtk_log log = rtk_log_start(call, &call->context);
    rtk_import_options options = call->settings.options;
    options.host.user = &log;
    options.host.log = rtk_log_add;
    options.host.progress = show_progress;
    rtk_result *result = NULL;
    rtk_error error = {0};
    rtk_opened_file opened;
    if (rtk_opened_file_open(&opened, call, call->operands.items[1])) {
        error.status = rtk_verify_file(call->operands.items[0], &opened.file, &options, &result, &error);
        print_outcome(call, &error, &log, result);
        if (error.status != RTK_OK) {
            rtk_console_error("%s", error.message);
        }
    } else {
        error = opened.context.error;
        print_outcome(call, &error, &log, NULL);
    }
    rtk_result_free(result);
    rtk_opened_file_close(&opened);
    rtk_log_release(&log);
    return error.status == RTK_OK ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_verify_command = {
    .name = "verify",
    .summary = "Measure a .rtk against its source again",
    .usage = "SOURCE FILE.rtk [OPTIONS]",
    .description = "Evaluates the source again and measures the .rtk against it, with the filters,\n"
                   "conversions and bounds that the .rtk records. Exits with 1 past a bound.\n",
    .examples = "  rotrack verify walk.fbx walk.rtk\n"
                "  rotrack verify walk.fbx walk.rtk --json --strict\n",
    .flags = {{.name = "json", .help = "Print the measurements as JSON."},
              {.name = "quiet", .letter = 'q', .help = "Print only warnings and errors."}},
    .options = {"Running", "Limits"},
    .takes_settings = true,
    .least_operands = 2,
    .most_operands = 2,
    .run = run,
};
