#include "export/convert/convert.h"
#include "cli/announce.h"
#include "cli/collisions.h"
#include "cli/console.h"
#include "cli/depfile.h"
#include "cli/files.h"
#include "cli/glb_output.h"
#include "cli/plan.h"
#include "cli/sources.h"

static bool check_depfile_path(rtk_invocation *call, const char *output, const char *depfile) {
    rtk_path_uses uses = {0};
    bool is_listed = rtk_path_uses_add_output(call, &uses, output, "the output", ".glb") &&
                     rtk_path_uses_add_output(call, &uses, depfile, "the depfile", NULL);
    for (size_t i = 0; is_listed && i < call->operands.count; i++) {
        is_listed = rtk_path_uses_add_input(call, &uses, call->operands.items[i]);
    }
    return is_listed && rtk_path_uses_check(call, &uses) == RTK_EXIT_DONE;
}

/* A settings file may serve an import for an engine with other axes, so they are no error. */
static void note_other_coordinates(rtk_context *context, const rtk_import_options *options) {
    if ((options->up && options->up != RTK_AXIS_Y) || options->handedness == RTK_HANDEDNESS_LEFT ||
        (options->metres_per_unit != 0 && options->metres_per_unit != 1)) {
        rtk_note(
            context,
            "glTF is in metres, right-handed with Y up, so --unit, --up and --handedness have no effect");
    }
}

static bool write_outputs(rtk_invocation *call, rtk_context *context, const char *output,
                          const rtk_converted *converted) {
    const char *depfile = rtk_flag_value(call, "depfile");
    const rtk_result read = {.dependency_count = (uint32_t)converted->dependencies.count,
                             .dependencies = converted->dependencies.items};
    rtk_buffer rule = {.context = context};
    bool is_done = !depfile || rtk_depfile_add(&rule, output, call->operands.items, call->operands.count,
                                               call->settings_path, &read);
    if (!is_done) {
        rtk_console_error("%s", context->error.message);
    }
    is_done = is_done && rtk_output_write(call, output, converted->glb.data, converted->glb.size, &read) &&
              (!depfile || rtk_output_write(call, depfile, rule.data, rule.size, &read));
    rtk_buffer_release(&rule);
    return is_done;
}

static rtk_exit run(rtk_invocation *call) {
    rtk_name_list paths = {0};
    if (!rtk_list_sources(call, call->operands.count, &paths)) {
        return RTK_EXIT_FAILED;
    }
    call->operands = paths; /* so that no output replaces a file of a folder */
    const char *output = rtk_glb_output_path(call);
    const char *depfile = rtk_flag_value(call, "depfile");
    if (!output || (depfile && !check_depfile_path(call, output, depfile))) {
        return RTK_EXIT_USAGE;
    }
    rtk_import_options options;
    rtk_import_job import = {0};
    if (!rtk_job_set_sources(&call->context, &call->arena, call, paths.items, paths.count, &options,
                             &import)) {
        return RTK_EXIT_FAILED;
    }
    const rtk_convert_job job = {import.sources, import.source_count, &options,
                                 .omits_animation = rtk_flag_value(call, "no-animation") != NULL};
    rtk_context context = rtk_file_context(call, rtk_convert_model_path(&job));
    note_other_coordinates(&context, job.options);
    rtk_converted converted = {.glb.context = &context};
    bool is_done = rtk_convert(&context, &job, &converted);
    if (!is_done) {
        rtk_console_error("%s", context.error.message);
    }
    is_done = is_done && write_outputs(call, &context, output, &converted);
    if (is_done) {
        rtk_output_announce(call, output, converted.node_count, converted.clip_count, converted.glb.size);
    }
    rtk_buffer_release(&converted.glb);
    rtk_arena_release(&context, &converted.arena);
    return is_done ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_convert_command = {
    .name = "convert",
    .summary = "Write a whole model, with cleaned clips, as glTF",
    .usage = "SOURCE... -o OUT.glb [OPTIONS]",
    .description = "Writes meshes, skins, blend shapes, materials, textures and clips as binary\n"
                   "glTF 2.0, in metres with Y up, without the keys that are not needed within\n"
                   "--precision. Several sources merge, and the first, or the skeleton, gives the\n"
                   "meshes. Of a glTF source, only the animation is replaced.\n",
    .examples = "  rotrack convert hero.fbx -o hero.glb\n"
                "  rotrack convert hero.fbx walk.fbx run.fbx -o hero.glb --precision 0.5mm\n"
                "  rotrack convert hero.dae -o hero.glb --no-animation\n",
    .flags = {{.name = "output", .letter = 'o', .value_name = "OUT.glb", .help = "The file to write."},
              {.name = "no-animation", .help = "Leave the clips out, for a model that a .rtk will move."},
              {.name = "quiet", .letter = 'q', .help = "Print only warnings and errors."},
              {.name = "depfile",
               .value_name = "FILE",
               .help = "Write the files that were read as a rule for Make or Ninja."}},
    .options = {"Clips", "Nodes", "precision", "shell", "max-angle", "node-*", "Motion", "Coordinates",
                "Running", "Limits"},
    .takes_settings = true,
    .output_extension = ".glb",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
