#include "base/number.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/files.h"
#include "cli/poses.h"
#include "export/opened_clip.h"
#include "options/suggest.h"
#include "runtime/root_motion.h"

#include <string.h>

enum {
    MOST_CLIPS_NAMED = 8
};

typedef struct sampling {
    rtk_invocation *call;
    RTK_LIST(double) times; /* none: every frame */
    rtk_opened_file opened;
    rtk_clip clip;
    rtk_sampled sampled;
    rtk_pose_printer printer;
} sampling;

static rtk_exit read_times(sampling *job, const char *text) {
    const char *end = text + strlen(text);
    for (const char *item = text; item;) {
        double time;
        const char *rest = rtk_parse_number(item + strspn(item, " "), end, &time);
        rest = rest ? rest + strspn(rest, " ") : NULL;
        if (!rest || (*rest && *rest != ',')) {
            return rtk_usage_error(job->call, "--times: cannot take '%.*s'; give seconds, such as 0,0.5,1",
                                   (int)strcspn(item, ","), item);
        }
        if (!RTK_PUSH(&job->call->context, &job->call->arena, &job->times, time)) {
            return RTK_EXIT_FAILED;
        }
        item = *rest ? rest + 1 : NULL;
    }
    return RTK_EXIT_DONE;
}

static rtk_exit read_row_kind(sampling *job, const char *text) {
    static const char *const kinds[] = {"nodes", "floats", "root-motion"};
    for (size_t i = 0; text && i < RTK_COUNT_OF(kinds); i++) {
        if (strcmp(text, kinds[i]) == 0) {
            job->printer.rows = job->printer.format == RTK_TEXT_JSON ? RTK_ROWS_OF_NODES : (rtk_row_kind)i;
            return RTK_EXIT_DONE;
        }
    }
    return text ? rtk_usage_error(job->call, "--rows: cannot take '%s'; give nodes, floats or root-motion",
                                  text)
                : RTK_EXIT_DONE;
}

static void report_missing_clip(const rtk_opened_file *opened, const char *name) {
    char names[1024] = "";
    rtk_suggestion suggestion = {.typed = name};
    rtk_clip_info info;
    for (uint32_t i = 0; rtk_clip_describe(&opened->file, i, &info); i++) {
        rtk_suggestion_consider(&suggestion, info.name);
        size_t used = strlen(names);
        if (i < MOST_CLIPS_NAMED) {
            (void)snprintf(names + used, sizeof names - used, "%s'%.100s'", i ? ", " : "", info.name);
        }
    }
    const char *path = opened->context.source_name;
    if (suggestion.best) {
        rtk_console_error("%s: no clip is named '%s'; did you mean '%s'?", path, name, suggestion.best);
    } else {
        rtk_console_error("%s: no clip is named '%s'; it has %s%s", path, name, *names ? names : "none",
                          opened->file.clip_count > MOST_CLIPS_NAMED ? " and more (see rotrack info)" : "");
    }
}

static bool open_clip(sampling *job) {
    rtk_opened_file *opened = &job->opened;
    const char *name = rtk_flag_value(job->call, "clip");
    int32_t index = name ? rtk_clip_find(&opened->file, name) : 0;
    if (name && index < 0) {
        report_missing_clip(opened, name);
        return false;
    }
    if (!rtk_opened_file_clip(opened, (uint32_t)index, &job->clip)) {
        return false;
    }
    if (!name && opened->file.clip_count > 1) {
        rtk_note(&opened->context, "sampling '%s', the first of %u clips; --clip picks another",
                 job->clip.info.name, opened->file.clip_count);
    }
    return true;
}

static bool choose_nodes(sampling *job) {
    rtk_invocation *call = job->call;
    const rtk_file *file = &job->opened.file;
    const rtk_import_options *options = &call->settings.options;
    rtk_pose_printer *printer = &job->printer;
    bool *is_used = rtk_arena_allocate(&call->context, &call->arena, options->node_count, sizeof *is_used);
    printer->nodes =
        rtk_arena_allocate(&call->context, &call->arena, file->node_count, sizeof *printer->nodes);
    if (!is_used || !printer->nodes) {
        return false;
    }
    for (uint32_t node = 0; node < file->node_count; node++) {
        bool is_chosen = !options->node_count;
        for (size_t i = 0; i < options->node_count; i++) {
            if (rtk_pattern_matches(options->nodes[i], rtk_node_name(file, node))) {
                is_chosen = is_used[i] = true;
            }
        }
        if (is_chosen) {
            printer->nodes[printer->node_count++] = node;
        }
    }
    for (size_t i = 0; i < options->node_count; i++) {
        if (!is_used[i]) {
            rtk_console_error("%s: no node matches '%s'; rotrack info lists them", call->operands.items[0],
                              options->nodes[i]);
            return false;
        }
    }
    return true;
}

static bool choose_rows(sampling *job) {
    rtk_pose_printer *printer = &job->printer;
    rtk_context *context = &job->opened.context;
    const rtk_clip_info *info = &job->clip.info;
    printer->file = &job->opened.file;
    if (info->additive && rtk_flag_value(job->call, "world")) {
        rtk_warn(context,
                 "clip '%s' is additive, so --world chains differences, which give no pose; leave it out",
                 info->name);
    }
    if (printer->rows == RTK_ROWS_OF_ROOT_MOTION) {
        printer->nodes[0] = rtk_root_motion_node(&job->clip);
        printer->node_count = 1;
    }
    if (printer->rows == RTK_ROWS_OF_FLOATS && !info->float_count) {
        rtk_console_error("%s: it has no floats; import it with --floats", context->source_name);
        return false;
    }
    if (printer->rows == RTK_ROWS_OF_ROOT_MOTION && !info->has_root_motion) {
        rtk_console_error("%s: clip '%s' has no root motion; import it with --root-motion",
                          context->source_name, info->name);
        return false;
    }
    return true;
}

/* The pose is sampled already. */
static bool print_sample(sampling *job, double time, rtk_wrap wrap) {
    job->sampled.time = time;
    rtk_clip_sample_floats(&job->clip, time, wrap, job->sampled.floats);
    rtk_clip_root_motion(&job->clip, 0, time, wrap, &job->sampled.root_motion);
    return rtk_pose_printer_add(&job->printer, &job->sampled);
}

/* Turns that add up along a chain can pass half a circle between two frames, though no local track does. */
static void follow_signs(float (*rotations)[4], float (*before)[4], uint32_t count) {
    for (uint32_t node = 0; node < count; node++) {
        float *q = rotations[node];
        float *p = before[node];
        float sign = p[0] * q[0] + p[1] * q[1] + p[2] * q[2] + p[3] * q[3] < 0 ? -1 : 1;
        for (size_t i = 0; i < 4; i++) {
            p[i] = q[i] *= sign;
        }
    }
}

static bool print_frames(sampling *job, bool is_world) {
    const rtk_file *file = &job->opened.file;
    float(*before)[4] =
        rtk_arena_allocate(&job->call->context, &job->call->arena, file->node_count, sizeof *before);
    bool is_printing = before != NULL;
    for (uint32_t frame = 0; is_printing && frame < job->clip.info.frame_count; frame++) {
        rtk_clip_sample_frame(&job->clip, frame, &job->sampled.pose);
        if (is_world) {
            rtk_pose_to_world(file, &job->sampled.pose);
            follow_signs(job->sampled.pose.rotations, before, file->node_count);
        }
        is_printing = print_sample(job, rtk_clip_frame_time(&job->clip, frame), RTK_WRAP_CLAMP);
    }
    return is_printing;
}

static bool print_times(sampling *job, bool is_world) {
    rtk_wrap wrap = rtk_flag_value(job->call, "loop") ? RTK_WRAP_LOOP : RTK_WRAP_CLAMP;
    bool is_printing = true;
    for (size_t i = 0; is_printing && i < job->times.count; i++) {
        rtk_clip_sample(&job->clip, job->times.items[i], wrap, &job->sampled.pose);
        if (is_world) {
            rtk_pose_to_world(&job->opened.file, &job->sampled.pose);
        }
        is_printing = print_sample(job, job->times.items[i], wrap);
    }
    return is_printing;
}

static bool print_poses(sampling *job) {
    const rtk_file *file = &job->opened.file;
    bool is_world = rtk_flag_value(job->call, "world");
    job->sampled.floats =
        rtk_arena_allocate(&job->call->context, &job->call->arena, rtk_float_count(file), sizeof(float));
    return job->sampled.floats &&
           rtk_arena_make_pose(&job->call->context, &job->call->arena, file->node_count,
                               &job->sampled.pose) &&
           rtk_pose_printer_start(&job->printer, &job->call->arena, job->clip.info.name,
                                  is_world ? RTK_SPACE_WORLD : file->space) &&
           (job->times.count ? print_times(job, is_world) : print_frames(job, is_world)) &&
           rtk_pose_printer_finish(&job->printer);
}

static rtk_exit run(rtk_invocation *call) {
    sampling job = {.call = call, .printer.out.context = &call->context};
    const char *times = rtk_flag_value(call, "times");
    const char *nodes = rtk_flag_value(call, "nodes");
    if (!rtk_arguments_format(call, &job.printer.format) ||
        (nodes &&
         !rtk_settings_apply(&call->context, &call->settings, rtk_option_find("nodes"), nodes, "--nodes"))) {
        return RTK_EXIT_USAGE;
    }
    rtk_exit status = read_row_kind(&job, rtk_flag_value(call, "rows"));
    status = status == RTK_EXIT_DONE && times ? read_times(&job, times) : status;
    if (status != RTK_EXIT_DONE) {
        return status;
    }
    bool is_done = rtk_opened_file_open(&job.opened, call, call->operands.items[0]) && open_clip(&job) &&
                   choose_nodes(&job) && choose_rows(&job) && print_poses(&job);
    rtk_buffer_release(&job.printer.out);
    rtk_opened_file_close(&job.opened);
    return is_done ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_sample_command = {
    .name = "sample",
    .summary = "Print the poses of a clip",
    .usage = "FILE.rtk [OPTIONS]",
    .description = "Prints poses as an engine would sample them: every frame, or the times given.\n"
                   "Quaternions are x, y, z, w. Translations are in the file's unit, and channels\n"
                   "that the clip does not store have the rest pose's values. An additive clip gives\n"
                   "differences. JSON also has the floats, and the root motion since the start.\n",
    .examples = "  rotrack sample walk.rtk --times 0,0.5 --nodes 'Left*'\n"
                "  rotrack sample hero.rtk --clip Run --world --csv > run.csv\n"
                "  rotrack sample walk.rtk --times 2.5 --loop --json\n",
    .flags = {{.name = "clip", .value_name = "NAME", .help = "The clip to sample. Default: the first."},
              {.name = "times",
               .value_name = "T,T,...",
               .is_list = true,
               .help = "Seconds from the clip's start. Default: every frame."},
              {.name = "loop", .help = "Wrap times around the clip, instead of holding its ends."},
              {.name = "world", .help = "Print world transforms, chained from the root."},
              {.name = "nodes",
               .value_name = "PATTERNS",
               .is_list = true,
               .help = "Print only the nodes that match."},
              {.name = "rows",
               .value_name = "KIND",
               .help = "What a table or CSV lists: nodes, floats or root-motion."},
              {.name = "csv", .help = "Print CSV: a row for each time and node."},
              {.name = "json", .help = "Print JSON."}},
    .options = {"max-file-size", "max-unpacked-size"},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
