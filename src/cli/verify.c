#include "cli/console.h"
#include "cli/files.h"
#include "cli/outcome.h"
#include "cli/plan.h"
#include "cli/sources.h"
#include "cli/summary.h"
#include "text/escape.h"
#include "text/json.h"
#include "text/print.h"

typedef struct verification {
    rtk_invocation *call;
    rtk_name_list sources;
    const char *label, *path;
    rtk_log log;
    rtk_result *result;
    rtk_error error;
} verification;

static bool show_progress(void *user, double fraction) {
    const verification *self = user;
    rtk_console_progress(self->call, fraction, self->label);
    return true;
}

static void log_message(void *user, rtk_severity severity, const char *message) {
    verification *self = user;
    rtk_console_log(self->call, severity, message);
    rtk_log_add(&self->log, severity, message);
}

static void print_outcome(const verification *self) {
    rtk_buffer out = {.context = &self->call->context};
    if (rtk_flag_value(self->call, "json")) {
        rtk_json_open(&out, NULL, '{');
        rtk_json_string(&out, "version", rtk_version());
        rtk_json_string(&out, "source", self->sources.items[0]);
        if (self->sources.count > 1) {
            rtk_print_names_json(&out, "sources", self->sources.items, self->sources.count);
        }
        rtk_json_string(&out, "file", self->path);
        rtk_print_outcome_json(&out, &self->error, &self->log, self->result);
        rtk_print_text(&out, "}\n");
    } else if (self->result && !self->call->is_quiet) {
        rtk_print_escaped(&out, self->path);
        rtk_print_text(&out, self->error.status == RTK_OK ? " is within its bounds of " : " does not match ");
        rtk_print_escaped(&out, self->label);
        rtk_print_text(&out, "\n");
        rtk_print_verify_summary(&out, self->result);
    }
    rtk_console_write(stdout, &out);
    rtk_buffer_release(&out);
}

static rtk_exit run(rtk_invocation *call) {
    size_t last = call->operands.count - 1;
    verification self = {.call = call, .path = call->operands.items[last], .log.context = &call->context};
    rtk_import_options options;
    rtk_import_job job = {0};
    if (!rtk_list_sources(call, last, &self.sources) ||
        !rtk_job_set_sources(&call->context, &call->arena, call, self.sources.items, self.sources.count,
                             &options, &job)) {
        return RTK_EXIT_FAILED;
    }
    self.label = rtk_sources_label(&call->context, &call->arena, self.sources.items, self.sources.count);
    if (!self.label) {
        return RTK_EXIT_FAILED;
    }
    options.host.user = &self;
    options.host.log = log_message;
    options.host.progress = show_progress;
    rtk_opened_file opened;
    if (rtk_opened_file_open(&opened, call, self.path)) {
        rtk_verify_merged(job.sources, job.source_count, &opened.file, &options, &self.result, &self.error);
        print_outcome(&self);
        if (self.error.status != RTK_OK) {
            rtk_console_error("%s", self.error.message);
        }
    } else {
        self.error = opened.context.error;
        print_outcome(&self);
    }
    rtk_result_free(self.result);
    rtk_opened_file_close(&opened);
    rtk_buffer_release(&self.log);
    return self.error.status == RTK_OK ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_verify_command = {
    .name = "verify",
    .summary = "Measure a .rtk against its source again",
    .usage = "SOURCE... FILE.rtk [OPTIONS]",
    .description = "Evaluates the source again and measures the .rtk against it, with the filters,\n"
                   "conversions and bounds that the .rtk records. Exits with 1 past a bound.\n"
                   "For a merge, give the sources in the order of the import.\n",
    .examples = "  rotrack verify walk.fbx walk.rtk\n"
                "  rotrack verify walk.fbx walk.rtk --json --strict\n"
                "  rotrack verify walk.fbx run.fbx hero.rtk --skeleton mesh.fbx\n",
    .flags = {{.name = "json", .help = "Print the measurements as JSON."},
              {.name = "quiet", .letter = 'q', .help = "Print only warnings and errors."}},
    .options = {"merge", "skeleton", "Running", "Limits"},
    .takes_settings = true,
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .run = run,
};
