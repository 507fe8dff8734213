#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/files.h"
#include "cli/poses.h"
#include "cli/table.h"
#include "export/opened_clip.h"
#include "options/values.h"
#include "runtime/additive.h"
#include "runtime/root_motion.h"
#include "text/escape.h"
#include "text/json.h"
#include "text/print.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    DEEPEST_INDENT = 40
};

static const char *axis_name(rtk_axis axis) {
    return rtk_value_choice_name("up", (int)axis);
}

/* The file keeps bounds as floats, and 0.0001 reads better than 9.99999975e-05. */
static double as_typed(float bound) {
    char text[RTK_FLOAT_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%.6g", (double)bound);
    double rounded = strtod(text, NULL);
    return (float)rounded == bound ? rounded : bound;
}

/* null stands for the word that the option has in place of a number: skin, or none. */
static void print_bound_json(rtk_buffer *out, const char *key, float bound) {
    if (bound > 0) {
        rtk_json_number(out, key, as_typed(bound));
    } else {
        rtk_json_string(out, key, NULL);
    }
}

static void print_nodes_json(rtk_buffer *out, const rtk_file *file, const rtk_pose *rest) {
    rtk_json_open(out, "nodes", '[');
    for (uint32_t node = 0; node < file->node_count; node++) {
        rtk_print_text(out, node ? ",\n{" : "\n{");
        rtk_json_string(out, "name", rtk_node_name(file, node));
        rtk_json_integer(out, "parent", rtk_node_parent(file, node));
        rtk_json_floats(out, "rotation", rest->rotations[node], 4);
        rtk_json_floats(out, "translation", rest->translations[node], 3);
        rtk_json_floats(out, "scale", rest->scales[node], 3);
        rtk_json_close(out, '}');
    }
    rtk_print_text(out, "\n]");
}

/* What --root-motion and --additive were given; NULL for each that was not. */
typedef struct clip_extras {
    const char *root_motion, *additive;
} clip_extras;

static clip_extras extras_of(const rtk_file *file, uint32_t index) {
    rtk_clip clip;
    if (!rtk_clip_read(file, index, &clip)) {
        return (clip_extras){0};
    }
    return (clip_extras){rtk_node_name(file, rtk_root_motion_node(&clip)),
                         rtk_additive_reference_name(&clip)};
}

static void print_clips_json(rtk_buffer *out, const rtk_file *file) {
    rtk_json_open(out, "clips", '[');
    rtk_clip_info clip;
    for (uint32_t i = 0; rtk_clip_describe(file, i, &clip); i++) {
        rtk_print_text(out, i ? ",\n{" : "\n{");
        rtk_json_string(out, "name", clip.name);
        rtk_json_number(out, "start", clip.start);
        rtk_json_number(out, "duration", clip.duration);
        rtk_json_number(out, "rate", clip.rate);
        rtk_json_integer(out, "bytes", (int64_t)clip.bytes);
        rtk_json_integer(out, "frames", clip.frame_count);
        rtk_json_string(out, "profile", rtk_value_choice_name("profile", (int)clip.profile));
        rtk_json_string(out, "tracks", rtk_value_choice_name("tracks", (int)clip.channels));
        rtk_json_integer(out, "steps", clip.step_count);
        rtk_json_integer(out, "unpack_bytes", (int64_t)clip.unpack_size);
        print_bound_json(out, "precision", clip.precision);
        print_bound_json(out, "shell", clip.shell);
        print_bound_json(out, "max_angle", clip.max_angle);
        print_bound_json(out, "float_precision", clip.float_precision);
        const clip_extras extras = extras_of(file, i);
        rtk_json_string(out, "root_motion", extras.root_motion);
        rtk_json_string(out, "additive", extras.additive);
        rtk_json_close(out, '}');
    }
    rtk_print_text(out, "\n]");
}

static bool print_json(rtk_invocation *call, rtk_buffer *out, const rtk_opened_file *opened) {
    const rtk_file *file = &opened->file;
    rtk_pose rest;
    if (!rtk_arena_make_pose(&call->context, &call->arena, file->node_count, &rest)) {
        return false;
    }
    rtk_pose_rest(file, &rest);
    rtk_json_open(out, NULL, '{');
    rtk_json_integer(out, "format_major", file->format_major);
    rtk_json_integer(out, "format_minor", file->format_minor);
    rtk_json_integer(out, "bytes", (int64_t)opened->bytes.size);
    rtk_json_string(out, "space", rtk_value_choice_name("space", (int)file->space));
    rtk_json_number(out, "metres_per_unit", file->coordinates.metres_per_unit);
    rtk_json_string(out, "up", axis_name(file->coordinates.up));
    rtk_json_string(out, "front", axis_name(file->coordinates.front));
    rtk_json_string(out, "handedness",
                    rtk_value_choice_name("handedness", (int)file->coordinates.handedness));
    print_nodes_json(out, file, &rest);
    rtk_print_float_names_json(out, file);
    print_clips_json(out, file);
    rtk_print_text(out, "}\n");
    return true;
}

static void finish_table(rtk_table *table, rtk_buffer *out, rtk_text_format format) {
    if (format == RTK_TEXT_CSV) {
        rtk_table_finish_csv(table, out);
    } else {
        rtk_print_text(out, "\n");
        rtk_table_finish(table, out);
    }
}

static void add_length(rtk_table *table, double metres, rtk_text_format format) {
    if (metres < 0) {
        rtk_table_add(table, "skin");
    } else if (format == RTK_TEXT_CSV) {
        rtk_table_add(table, "%.9g", metres);
    } else {
        rtk_table_add(table, "%.6g mm", metres * 1000);
    }
}

static bool any_clip_has_extras(const rtk_file *file) {
    rtk_clip_info clip;
    for (uint32_t i = 0; rtk_clip_describe(file, i, &clip); i++) {
        if (clip.has_root_motion || clip.additive) {
            return true;
        }
    }
    return false;
}

static void print_clips(rtk_buffer *out, const rtk_file *file, rtk_text_format format) {
    static const rtk_column columns[] = {
        {"clip", true},       {"start", false}, {"duration", false},   {"rate", false},
        {"frames", false},    {"bytes", false}, {"profile", true},     {"tracks", true},
        {"precision", false}, {"shell", false}, {"root_motion", true}, {"additive", true},
    };
    bool has_extras = any_clip_has_extras(file);
    rtk_table table = rtk_table_start(out->context, columns, RTK_COUNT_OF(columns) - (has_extras ? 0 : 2));
    int digits = format == RTK_TEXT_CSV ? 9 : 6;
    rtk_clip_info clip;
    for (uint32_t i = 0; rtk_clip_describe(file, i, &clip); i++) {
        rtk_table_add_text(&table, 0, clip.name);
        rtk_table_add(&table, "%.*g", digits, clip.start);
        rtk_table_add(&table, "%.*g", digits, clip.duration);
        rtk_table_add(&table, "%.*g", digits, clip.rate);
        rtk_table_add(&table, "%" PRIu32, clip.frame_count);
        rtk_table_add(&table, "%zu", clip.bytes);
        rtk_table_add_text(&table, 0, rtk_value_choice_name("profile", (int)clip.profile));
        rtk_table_add_text(&table, 0, rtk_value_choice_name("tracks", (int)clip.channels));
        add_length(&table, as_typed(clip.precision), format);
        add_length(&table, as_typed(clip.shell), format);
        if (has_extras) {
            const clip_extras extras = extras_of(file, i);
            const char *none = format == RTK_TEXT_CSV ? "" : "-";
            rtk_table_add_text(&table, 0, extras.root_motion ? extras.root_motion : none);
            rtk_table_add_text(&table, 0, extras.additive ? extras.additive : none);
        }
    }
    finish_table(&table, out, format);
}

static void print_nodes(rtk_buffer *out, const rtk_file *file, rtk_text_format format) {
    static const rtk_column columns[] = {{"node", false}, {"parent", false}, {"name", true}};
    rtk_table table = rtk_table_start(out->context, columns, RTK_COUNT_OF(columns));
    for (uint32_t node = 0; node < file->node_count; node++) {
        int32_t parent = rtk_node_parent(file, node);
        size_t indent = 0;
        for (int32_t above = parent; format == RTK_TEXT_TABLE && above >= 0 && indent < DEEPEST_INDENT;
             indent += 2) {
            above = rtk_node_parent(file, (uint32_t)above);
        }
        rtk_table_add(&table, "%" PRIu32, node);
        rtk_table_add(&table, "%" PRId32, parent);
        rtk_table_add_text(&table, indent, rtk_node_name(file, node));
    }
    finish_table(&table, out, format);
}

static void print_floats(rtk_buffer *out, const rtk_file *file) {
    static const rtk_column columns[] = {{"float", false}, {"name", true}};
    rtk_table table = rtk_table_start(out->context, columns, RTK_COUNT_OF(columns));
    for (uint32_t index = 0; index < rtk_float_count(file); index++) {
        rtk_table_add(&table, "%" PRIu32, index);
        rtk_table_add_text(&table, 0, rtk_float_name(file, index));
    }
    finish_table(&table, out, RTK_TEXT_TABLE);
}

static void print_heading(rtk_buffer *out, const rtk_opened_file *opened) {
    const rtk_file *file = &opened->file;
    const rtk_coordinates *coordinates = &file->coordinates;
    rtk_print_escaped(out, opened->context.source_name);
    rtk_print(out, ": %u clip%s, %u node%s, %zu bytes, format %u.%u\n", file->clip_count,
              rtk_plural(file->clip_count), file->node_count, rtk_plural(file->node_count),
              opened->bytes.size, file->format_major, file->format_minor);
    rtk_print(out, "  %s space, up %s, front %s, %s-handed, unit %.6g m\n",
              rtk_value_choice_name("space", (int)file->space), axis_name(coordinates->up),
              axis_name(coordinates->front),
              rtk_value_choice_name("handedness", (int)coordinates->handedness),
              coordinates->metres_per_unit);
}

static bool print_info(rtk_invocation *call, rtk_buffer *out, const rtk_opened_file *opened,
                       rtk_text_format format) {
    if (format == RTK_TEXT_JSON) {
        return print_json(call, out, opened);
    }
    bool is_skeleton = rtk_flag_value(call, "skeleton");
    if (format == RTK_TEXT_TABLE) {
        print_heading(out, opened);
    }
    if (!is_skeleton) {
        print_clips(out, &opened->file, format);
    }
    if (is_skeleton || format == RTK_TEXT_TABLE) {
        print_nodes(out, &opened->file, format);
    }
    if (format == RTK_TEXT_TABLE && rtk_float_count(&opened->file)) {
        print_floats(out, &opened->file);
    }
    return true;
}

static rtk_exit run(rtk_invocation *call) {
    rtk_text_format format;
    if (!rtk_arguments_format(call, &format)) {
        return RTK_EXIT_USAGE;
    }
    rtk_buffer out = {.context = &call->context};
    rtk_opened_file opened;
    bool is_done = rtk_opened_file_open(&opened, call, call->operands.items[0]) &&
                   print_info(call, &out, &opened, format) && rtk_console_write(stdout, &out);
    rtk_opened_file_close(&opened);
    rtk_buffer_release(&out);
    return is_done ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

const rtk_command rtk_info_command = {
    .name = "info",
    .summary = "List the clips and nodes of a .rtk",
    .usage = "FILE.rtk [OPTIONS]",
    .description = "Checks a .rtk, and lists its axes and unit, its clips, its nodes and its floats.\n"
                   "Times are in seconds, and rates in frames a second.\n",
    .examples = "  rotrack info walk.rtk\n"
                "  rotrack info walk.rtk --json\n"
                "  rotrack info walk.rtk --csv --skeleton > nodes.csv\n",
    .flags = {{.name = "csv", .help = "Print the clips as CSV."},
              {.name = "skeleton", .help = "Print the nodes and not the clips, in a table or CSV."},
              {.name = "json", .help = "Print everything, with the rest pose, as JSON."}},
    .options = {"max-file-size"},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
