#include "cli/poses.h"

#include "cli/console.h"
#include "cli/table.h"
#include "options/values.h"
#include "text/escape.h"
#include "text/json.h"
#include "text/print.h"

#include <string.h>

enum {
    FLUSH_BYTES = 1 << 16,
    TIME_WIDTH = 11,
    NUMBER_WIDTH = 15,
    WIDEST_NAME = 48,
    VALUE_COUNT = 10
};

static const char *const headings[VALUE_COUNT] = {"qx", "qy", "qz", "qw", "tx", "ty", "tz", "sx", "sy", "sz"};

static size_t row_count(const rtk_pose_printer *printer) {
    return printer->rows == RTK_ROWS_OF_FLOATS ? rtk_float_count(printer->file) : printer->node_count;
}

static const char *row_name(const rtk_pose_printer *printer, size_t row) {
    return printer->rows == RTK_ROWS_OF_FLOATS ? rtk_float_name(printer->file, (uint32_t)row)
                                               : rtk_node_name(printer->file, printer->nodes[row]);
}

static size_t name_column_width(rtk_pose_printer *printer, const char *heading) {
    size_t widest = strlen(heading);
    for (size_t i = 0; i < row_count(printer); i++) {
        size_t width = rtk_print_measured(&printer->out, row_name(printer, i));
        widest = width > widest && width <= WIDEST_NAME ? width : widest;
        printer->out.size = 0;
    }
    return widest;
}

static bool make_labels(rtk_pose_printer *printer, rtk_arena *arena, size_t column_width) {
    rtk_buffer *scratch = &printer->out;
    printer->labels =
        rtk_arena_allocate(scratch->context, arena, row_count(printer), sizeof *printer->labels);
    for (size_t i = 0; printer->labels && i < row_count(printer); i++) {
        const char *name = row_name(printer, i);
        if (printer->format == RTK_TEXT_CSV) {
            rtk_print_text(scratch, ",");
            rtk_print_csv_field(scratch, name);
        } else {
            rtk_print_spaces(scratch, 2);
            size_t width = rtk_print_measured(scratch, name);
            rtk_print_spaces(scratch, width < column_width ? column_width - width : 0);
        }
        const char *label = scratch->failed ? NULL
                                            : rtk_arena_copy_text(scratch->context, arena,
                                                                  (const char *)scratch->data, scratch->size);
        if (!label) {
            return false;
        }
        printer->labels[i] = label;
        scratch->size = 0;
    }
    return printer->labels;
}

static void print_cell(rtk_pose_printer *printer, const char *text, size_t length) {
    if (printer->format == RTK_TEXT_CSV) {
        rtk_buffer_write(&printer->out, ",", 1);
    } else {
        rtk_print_spaces(&printer->out, 1 + (length < NUMBER_WIDTH ? NUMBER_WIDTH - length : 0));
    }
    rtk_buffer_write(&printer->out, text, length);
}

void rtk_print_float_names_json(rtk_buffer *out, const rtk_file *file) {
    rtk_json_open(out, "floats", '[');
    for (uint32_t index = 0; index < rtk_float_count(file); index++) {
        rtk_json_string(out, NULL, rtk_float_name(file, index));
    }
    rtk_json_close(out, ']');
}

static void start_json(rtk_pose_printer *printer, const char *clip, rtk_space space) {
    rtk_buffer *out = &printer->out;
    rtk_json_open(out, NULL, '{');
    rtk_json_string(out, "clip", clip);
    rtk_json_string(out, "space", rtk_value_choice_name("space", (int)space));
    rtk_json_open(out, "nodes", '[');
    for (size_t i = 0; i < printer->node_count; i++) {
        rtk_json_string(out, NULL, rtk_node_name(printer->file, printer->nodes[i]));
    }
    rtk_json_close(out, ']');
    rtk_print_float_names_json(out, printer->file);
    rtk_json_open(out, "poses", '[');
}

bool rtk_pose_printer_start(rtk_pose_printer *printer, rtk_arena *arena, const char *clip, rtk_space space) {
    if (printer->format == RTK_TEXT_JSON) {
        start_json(printer, clip, space);
        return !printer->out.failed;
    }
    bool is_floats = printer->rows == RTK_ROWS_OF_FLOATS;
    const char *heading = is_floats ? "float" : "node";
    size_t name_width = name_column_width(printer, heading);
    if (!make_labels(printer, arena, name_width)) {
        return false;
    }
    if (printer->format == RTK_TEXT_CSV) {
        rtk_print(&printer->out, "time,%s", heading);
    } else {
        rtk_print(&printer->out, "%*s  %-*s", TIME_WIDTH, "time", (int)name_width, heading);
    }
    for (size_t i = 0; i < (is_floats ? 1 : VALUE_COUNT); i++) {
        const char *text = is_floats ? "value" : headings[i];
        print_cell(printer, text, strlen(text));
    }
    rtk_print_text(&printer->out, "\n");
    return !printer->out.failed;
}

static void print_channel_json(rtk_pose_printer *printer, const char *key, const float *values,
                               size_t width) {
    rtk_json_open(&printer->out, key, '[');
    for (size_t i = 0; i < printer->node_count; i++) {
        rtk_json_floats(&printer->out, NULL, values + printer->nodes[i] * width, width);
    }
    rtk_json_close(&printer->out, ']');
}

static void print_pose_json(rtk_pose_printer *printer, const rtk_sampled *sampled) {
    const rtk_pose *pose = &sampled->pose;
    rtk_print_text(&printer->out, printer->printed ? ",\n{" : "\n{");
    rtk_json_number(&printer->out, "time", sampled->time);
    print_channel_json(printer, "rotations", (const float *)pose->rotations, 4);
    print_channel_json(printer, "translations", (const float *)pose->translations, 3);
    print_channel_json(printer, "scales", (const float *)pose->scales, 3);
    rtk_json_floats(&printer->out, "floats", sampled->floats, rtk_float_count(printer->file));
    rtk_json_open(&printer->out, "root_motion", '{');
    rtk_json_floats(&printer->out, "rotation", sampled->root_motion.rotation, 4);
    rtk_json_floats(&printer->out, "translation", sampled->root_motion.translation, 3);
    rtk_json_close(&printer->out, '}');
    rtk_json_close(&printer->out, '}');
}

static void print_cells(rtk_pose_printer *printer, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char text[RTK_FLOAT_TEXT_SIZE];
        print_cell(printer, text, rtk_float_to_text(values[i], text));
    }
}

static void print_row_values(rtk_pose_printer *printer, const rtk_sampled *sampled, size_t row) {
    if (printer->rows == RTK_ROWS_OF_FLOATS) {
        print_cells(printer, &sampled->floats[row], 1);
        return;
    }
    const rtk_transform *travel = &sampled->root_motion;
    bool is_node = printer->rows == RTK_ROWS_OF_NODES;
    uint32_t node = printer->nodes[row];
    print_cells(printer, is_node ? sampled->pose.rotations[node] : travel->rotation, 4);
    print_cells(printer, is_node ? sampled->pose.translations[node] : travel->translation, 3);
    print_cells(printer, is_node ? sampled->pose.scales[node] : travel->scale, 3);
}

static void print_pose_rows(rtk_pose_printer *printer, const rtk_sampled *sampled) {
    char time_text[32];
    (void)snprintf(time_text, sizeof time_text, "%*.9g", printer->format == RTK_TEXT_CSV ? 0 : TIME_WIDTH,
                   sampled->time);
    for (size_t i = 0; i < row_count(printer); i++) {
        rtk_print_text(&printer->out, time_text);
        rtk_print_text(&printer->out, printer->labels[i]);
        print_row_values(printer, sampled, i);
        rtk_print_text(&printer->out, "\n");
    }
}

bool rtk_pose_printer_add(rtk_pose_printer *printer, const rtk_sampled *sampled) {
    if (printer->format == RTK_TEXT_JSON) {
        print_pose_json(printer, sampled);
    } else {
        print_pose_rows(printer, sampled);
    }
    printer->printed++;
    return (printer->out.size < FLUSH_BYTES && !printer->out.failed) ||
           rtk_console_write(stdout, &printer->out);
}

bool rtk_pose_printer_finish(rtk_pose_printer *printer) {
    rtk_print_text(&printer->out, printer->format == RTK_TEXT_JSON ? "\n]}\n" : "");
    return rtk_console_write(stdout, &printer->out);
}
