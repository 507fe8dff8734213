#include "export/report/report.h"
#include "cli/announce.h"
#include "cli/console.h"
#include "cli/files.h"
#include "cli/sources.h"
#include "options/context.h"

static rtk_exit run(rtk_invocation *call) {
    const char *output = rtk_output_path(call);
    if (!output) {
        return RTK_EXIT_USAGE;
    }
    const char *source = call->operands.items[0];
    rtk_context context;
    rtk_context_from_options(&context, source, &call->settings.options);
    rtk_buffer html = {.context = &context};
    rtk_result *result = NULL;
    rtk_import_options options;
    bool is_done =
        rtk_job_set_sources(&context, &call->arena, call, &source, 1, &options, &(rtk_import_job){0}) &&
        rtk_export_report(&context, source, &options, RTK_REPORT_NODE_FRAMES, &html, &result);
    if (!is_done) {
        rtk_console_error("%s", context.error.message);
    }
    is_done = is_done && rtk_output_write(call, output, html.data, html.size, result);
    if (is_done) {
        rtk_output_announce(call, output, result->node_count, result->clip_count, html.size);
    }
    rtk_result_free(result);
    rtk_buffer_release(&html);
    return is_done ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_report_command = {
    .name = "report",
    .summary = "Write a web page that shows what an import would give",
    .usage = "SOURCE -o REPORT.html [OPTIONS]",
    .description = "Imports the source as import would, and writes one self-contained page instead\n"
                   "of the .rtk. It plays the skeleton, plots quaternions and errors, and lists\n"
                   "bytes per track, sheared and mirrored nodes, mended sign flips and possible\n"
                   "pops.\n",
    .examples = "  rotrack report walk.fbx -o report.html\n"
                "  rotrack report hero.fbx -o run.html --clip Run --tracks trs --precision 1mm\n",
    .flags = {{.name = "output", .letter = 'o', .value_name = "REPORT.html", .help = "The page to write."},
              {.name = "quiet", .letter = 'q', .help = "Print only warnings and errors."}},
    .options = {"*"},
    .takes_settings = true,
    .output_extension = ".html",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
