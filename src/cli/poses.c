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

static size_t name_column_width(rtk_pose_printer *printer, const rtk_file *file) {
    size_t widest = strlen("node");
    for (size_t i = 0; i < printer->node_count; i++) {
        size_t width = rtk_print_measured(&printer->out, rtk_node_name(file, printer->nodes[i].index));
        widest = width > widest && width <= WIDEST_NAME ? width : widest;
        printer->out.size = 0;
    }
    return widest;
}

static bool make_labels(rtk_pose_printer *printer, rtk_arena *arena, const rtk_file *file,
                        size_t column_width) {
    rtk_buffer *scratch = &printer->out;
    for (size_t i = 0; i < printer->node_count; i++) {
        const char *name = rtk_node_name(file, printer->nodes[i].index);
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
        printer->nodes[i].label = label;
        scratch->size = 0;
    }
    return true;
}

static void print_cell(rtk_pose_printer *printer, const char *text, size_t length) {
    if (printer->format == RTK_TEXT_CSV) {
        rtk_buffer_write(&printer->out, ",", 1);
    } else {
        rtk_print_spaces(&printer->out, 1 + (length < NUMBER_WIDTH ? NUMBER_WIDTH - length : 0));
    }
    rtk_buffer_write(&printer->out, text, length);
}

static void start_json(rtk_pose_printer *printer, const rtk_file *file, const char *clip, rtk_space space) {
    rtk_buffer *out = &printer->out;
    rtk_json_open(out, NULL, '{');
    rtk_json_string(out, "clip", clip);
    rtk_json_string(out, "space", rtk_value_choice_name("space", (int)space));
    rtk_json_open(out, "nodes", '[');
    for (size_t i = 0; i < printer->node_count; i++) {
        rtk_json_string(out, NULL, rtk_node_name(file, printer->nodes[i].index));
    }
    rtk_json_close(out, ']');
    rtk_json_open(out, "poses", '[');
}

bool rtk_pose_printer_start(rtk_pose_printer *printer, rtk_arena *arena, const rtk_file *file,
                            const char *clip, rtk_space space) {
    if (printer->format == RTK_TEXT_JSON) {
        start_json(printer, file, clip, space);
        return !printer->out.failed;
    }
    size_t name_width = name_column_width(printer, file);
    if (!make_labels(printer, arena, file, name_width)) {
        return false;
    }
    if (printer->format == RTK_TEXT_CSV) {
        rtk_print_text(&printer->out, "time,node");
    } else {
        rtk_print(&printer->out, "%*s  %-*s", TIME_WIDTH, "time", (int)name_width, "node");
    }
    for (size_t i = 0; i < VALUE_COUNT; i++) {
        print_cell(printer, headings[i], strlen(headings[i]));
    }
    rtk_print_text(&printer->out, "\n");
    return !printer->out.failed;
}

static void print_channel_json(rtk_pose_printer *printer, const char *key, const float *values,
                               size_t width) {
    rtk_json_open(&printer->out, key, '[');
    for (size_t i = 0; i < printer->node_count; i++) {
        rtk_json_floats(&printer->out, NULL, values + printer->nodes[i].index * width, width);
    }
    rtk_json_close(&printer->out, ']');
}

static void print_pose_json(rtk_pose_printer *printer, double time, const rtk_pose *pose) {
    rtk_print_text(&printer->out, printer->printed ? ",\n{" : "\n{");
    rtk_json_number(&printer->out, "time", time);
    print_channel_json(printer, "rotations", (const float *)pose->rotations, 4);
    print_channel_json(printer, "translations", (const float *)pose->translations, 3);
    print_channel_json(printer, "scales", (const float *)pose->scales, 3);
    rtk_json_close(&printer->out, '}');
}

static void print_cells(rtk_pose_printer *printer, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char text[RTK_FLOAT_TEXT_SIZE];
        print_cell(printer, text, rtk_float_to_text(values[i], text));
    }
}

static void print_pose_rows(rtk_pose_printer *printer, double time, const rtk_pose *pose) {
    char time_text[32];
    (void)snprintf(time_text, sizeof time_text, "%*.9g", printer->format == RTK_TEXT_CSV ? 0 : TIME_WIDTH,
                   time);
    for (size_t i = 0; i < printer->node_count; i++) {
        uint32_t node = printer->nodes[i].index;
        rtk_print_text(&printer->out, time_text);
        rtk_print_text(&printer->out, printer->nodes[i].label);
        print_cells(printer, pose->rotations[node], 4);
        print_cells(printer, pose->translations[node], 3);
        print_cells(printer, pose->scales[node], 3);
        rtk_print_text(&printer->out, "\n");
    }
}

bool rtk_pose_printer_add(rtk_pose_printer *printer, double time, const rtk_pose *pose) {
    if (printer->format == RTK_TEXT_JSON) {
        print_pose_json(printer, time, pose);
    } else {
        print_pose_rows(printer, time, pose);
    }
    printer->printed++;
    return (printer->out.size < FLUSH_BYTES && !printer->out.failed) ||
           rtk_console_write(stdout, &printer->out);
}

bool rtk_pose_printer_finish(rtk_pose_printer *printer) {
    rtk_print_text(&printer->out, printer->format == RTK_TEXT_JSON ? "\n]}\n" : "");
    return rtk_console_write(stdout, &printer->out);
}
