/* Poses of a clip, printed one at a time as a table, CSV or JSON. */
#ifndef RTK_CLI_POSES_H
#define RTK_CLI_POSES_H

#include "base/buffer.h"
#include "cli/arguments.h"

/* What a table or CSV has a row for at each time. JSON has all three. */
typedef enum rtk_row_kind {
    RTK_ROWS_OF_NODES,
    RTK_ROWS_OF_FLOATS,
    RTK_ROWS_OF_ROOT_MOTION
} rtk_row_kind;

/* All that a clip gives at one time. */
typedef struct rtk_sampled {
    double time;
    rtk_pose pose;
    float *floats;
    rtk_transform root_motion;
} rtk_sampled;

/* The caller sets all but the labels and `printed`. */
typedef struct rtk_pose_printer {
    rtk_text_format format;
    rtk_row_kind rows;
    const rtk_file *file;
    uint32_t *nodes;
    size_t node_count;
    const char **labels; /* each row's name, escaped and padded for the format */
    rtk_buffer out;
    size_t printed;
} rtk_pose_printer;

/* Each returns false once output has failed. The labels live in `arena`. */
bool rtk_pose_printer_start(rtk_pose_printer *printer, rtk_arena *arena, const char *clip, rtk_space space);
bool rtk_pose_printer_add(rtk_pose_printer *printer, const rtk_sampled *sampled);
bool rtk_pose_printer_finish(rtk_pose_printer *printer);

/* The member "floats". */
void rtk_print_float_names_json(rtk_buffer *out, const rtk_file *file);

#endif
