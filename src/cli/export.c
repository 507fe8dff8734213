#include "cli/announce.h"
#include "cli/console.h"
#include "cli/files.h"
#include "cli/glb_output.h"
#include "export/gltf/gltf.h"
#include "options/values.h"

/* `unit` is 0 for the .rtk's own. */
static bool make_glb(const rtk_invocation *call, rtk_opened_file *opened, double unit, rtk_buffer *glb,
                     uint32_t *clip_count) {
    rtk_context *context = &opened->context;
    const rtk_import_options *given = &call->settings.options;
    const rtk_export_options options = {.has_skin = rtk_flag_value(call, "skin") != NULL,
                                        .metres_per_unit =
                                            unit > 0 ? unit : opened->file.coordinates.metres_per_unit,
                                        .precision = given->precision,
                                        .shell = given->shell,
                                        .max_angle = given->max_angle,
                                        .clips = given->clips,
                                        .clip_count = given->clip_count};
    bool is_made = rtk_export_gltf(context, &opened->file, &options, glb, clip_count);
    if (is_made && context->strict && context->warning_count > 0) {
        is_made = rtk_fail(context, RTK_ERROR_STRICT, "--strict makes the warnings above an error");
    }
    if (!is_made) {
        rtk_console_error("%s", context->error.message);
    }
    return is_made;
}

static rtk_exit run(rtk_invocation *call) {
    const char *output = rtk_glb_output_path(call);
    const char *unit_text = rtk_flag_value(call, "unit");
    double unit = 1;
    if (!output || (unit_text &&
                    !rtk_value_parse(&call->context, rtk_option_find("unit"), unit_text, "--unit", &unit))) {
        return RTK_EXIT_USAGE;
    }
    uint32_t clip_count = 0;
    rtk_opened_file opened;
    rtk_buffer glb = {.context = &opened.context};
    bool is_done = rtk_opened_file_open(&opened, call, call->operands.items[0]) &&
                   make_glb(call, &opened, unit, &glb, &clip_count) &&
                   rtk_output_write(call, output, glb.data, glb.size, NULL);
    if (is_done) {
        rtk_output_announce(call, output, opened.file.node_count, clip_count, glb.size);
    }
    rtk_buffer_release(&glb);
    rtk_opened_file_close(&opened);
    return is_done ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_export_command = {
    .name = "export",
    .summary = "Write a .rtk's skeleton and clips as glTF",
    .usage = "FILE.rtk -o OUT.glb [OPTIONS]",
    .description = "Writes the skeleton and the decoded clips as binary glTF 2.0, converted to its\n"
                   "axes and unit: Y up, right-handed, metres. Removes the keys that are not needed\n"
                   "within --precision, and warns where glTF cannot express a pose.\n",
    .examples = "  rotrack export walk.rtk -o walk.glb\n"
                "  rotrack export hero.rtk -o hero.glb --skin --strict\n"
                "  rotrack export hero.rtk -o run.glb --clip Run --precision 1mm\n",
    .flags = {{.name = "output", .letter = 'o', .value_name = "OUT.glb", .help = "The file to write."},
              {.name = "skin", .help = "Make the nodes the joints of a skin, which imports as an armature."},
              {.name = "unit",
               .value_name = "UNIT|file",
               .help = "The unit to write: m, cm, mm, in, ft, a length, or the .rtk's own. Default: m."},
              {.name = "quiet", .letter = 'q', .help = "Print only warnings and errors."}},
    .options = {"clip", "precision", "shell", "max-angle", "strict", "max-file-size", "max-unpacked-size",
                "max-frames", "max-node-frames"},
    .output_extension = ".glb",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
