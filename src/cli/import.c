#include "cli/batch.h"
#include "options/values.h"

static rtk_exit run(rtk_invocation *call) {
    uint32_t jobs = 0;
    const char *jobs_text = rtk_flag_value(call, "jobs");
    if (jobs_text &&
        !rtk_value_parse(&call->context, rtk_option_find("threads"), jobs_text, "--jobs", &jobs)) {
        return RTK_EXIT_USAGE;
    }
    rtk_plan plan = {0};
    rtk_exit status = rtk_plan_make(call, &plan);
    if (status != RTK_EXIT_DONE) {
        return status;
    }
    return rtk_batch_run(call, &plan, jobs) ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_import_command = {
    .name = "import",
    .summary = "Turn animated files into .rtk files",
    .usage = "SOURCE... -o OUTPUT [OPTIONS]",
    .description = "Reads the clips of FBX, COLLADA, glTF or BVH files, and writes one .rtk for each\n"
                   "file, or with --merge one for all. A source may be a folder. Without --merge,\n"
                   "a bad file is reported and the rest go on.\n"
                   "Patterns match whole names, with * and ?, and commas separate them.\n",
    .examples = "  rotrack import walk.fbx -o walk.rtk\n"
                "  rotrack import hero.dae -o hero.rtk --tracks trs --clip 'Run*,Idle'\n"
                "  rotrack import mesh.fbx walk.fbx run.fbx -o hero.rtk --merge --tracks trs\n"
                "  rotrack import take.fbx -o moves.rtk --range walk=0:30 --range run=40:62\n"
                "  rotrack import duel.fbx -o duel.rtk --node-precision '*Hand*=0.01mm'\n"
                "  rotrack import take.fbx -o take.rtk --up z --unit m --rate 30000/1001\n"
                "  rotrack import art -o cooked -j 4 --profile archive --settings rotrack.ini\n",
    .flags = {{.name = "output",
               .letter = 'o',
               .value_name = "PATH",
               .help = "The .rtk to write; or a folder, for several sources or if it ends with a slash."},
              {.name = "jobs",
               .letter = 'j',
               .value_name = "N|auto",
               .help = "Files to import at once. They share the threads. Default: auto."},
              {.name = "quiet", .letter = 'q', .help = "Print only warnings and errors."},
              {.name = "json", .help = "Print a JSON report in place of the summary."},
              {.name = "depfile",
               .value_name = "FILE",
               .help = "Write the files that were read as a rule for Make or Ninja."}},
    .options = {"*"},
    .takes_settings = true,
    .output_extension = ".rtk",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
