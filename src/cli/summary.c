#include "cli/summary.h"

#include "cli/table.h"

#include <inttypes.h>
#include <math.h>

#define MILLIMETRES_PER_METRE 1000.0
/* Less is the rounding of floats, not something that an artist did. */
#define LEAST_SHEAR_SHOWN 1e-5

const char *rtk_result_node_name(const rtk_result *result, uint32_t node) {
    return node < result->node_count ? result->node_names[node] : "";
}

double rtk_clip_report_ratio(const rtk_clip_report *clip) {
    return (double)clip->float_bytes / (double)clip->bytes;
}

static void add_worst_error(rtk_table *table, const rtk_result *result, const rtk_clip_report *clip) {
    rtk_table_add(table, "%.3g mm", clip->worst_error * MILLIMETRES_PER_METRE);
    rtk_table_add_text(table, 0, rtk_result_node_name(result, clip->worst_error_node));
}

static void add_dropped_motion(rtk_table *table, const rtk_clip_report *clip) {
    if (clip->dropped_motion >= 1) {
        rtk_table_add(table, "%.3g m", clip->dropped_motion);
    } else {
        rtk_table_add(table, "%.4g mm", rint(clip->dropped_motion * MILLIMETRES_PER_METRE * 100) / 100);
    }
}

void rtk_print_import_summary(rtk_buffer *out, const rtk_result *result) {
    static const rtk_column columns[] = {
        {"clip", true},
        {"frames", false},
        {"fps", false},
        {"tracks", false},
        {"bytes", false},
        {"ratio", false},
        {"worst error", false},
        {"at node", true},
        {"dropped motion", false},
        {"worst shear", false},
        {"sign flips mended", false},
    };
    rtk_table table = rtk_table_start(out->context, columns, RTK_COUNT_OF(columns));
    for (uint32_t i = 0; i < result->clip_count; i++) {
        const rtk_clip_report *clip = result->clips[i];
        rtk_table_add_text(&table, 0, clip->name);
        rtk_table_add(&table, "%" PRIu32, clip->frame_count);
        rtk_table_add(&table, "%.6g", clip->rate);
        rtk_table_add(&table, "%" PRIu32, clip->moving_tracks);
        rtk_table_add(&table, "%" PRIu64, clip->bytes);
        rtk_table_add(&table, "%.1f:1", rtk_clip_report_ratio(clip));
        add_worst_error(&table, result, clip);
        add_dropped_motion(&table, clip);
        rtk_table_add(&table, "%.3g", clip->worst_shear < LEAST_SHEAR_SHOWN ? 0 : clip->worst_shear);
        rtk_table_add(&table, "%" PRIu64, clip->sign_flips);
    }
    rtk_table_finish(&table, out);
}

void rtk_print_verify_summary(rtk_buffer *out, const rtk_result *result) {
    static const rtk_column columns[] = {
        {"clip", true},     {"frames", false},      {"worst error", false}, {"at node", true},
        {"at time", false}, {"worst angle", false}, {"bound used", false},
    };
    rtk_table table = rtk_table_start(out->context, columns, RTK_COUNT_OF(columns));
    for (uint32_t i = 0; i < result->clip_count; i++) {
        const rtk_clip_report *clip = result->clips[i];
        rtk_table_add_text(&table, 0, clip->name);
        rtk_table_add(&table, "%" PRIu32, clip->frame_count);
        add_worst_error(&table, result, clip);
        rtk_table_add(&table, "%.3f s", clip->worst_error_time);
        rtk_table_add(&table, "%.3g deg", clip->worst_angle);
        rtk_table_add(&table, "%.1f%%", 100 * clip->bound_used);
    }
    rtk_table_finish(&table, out);
}
