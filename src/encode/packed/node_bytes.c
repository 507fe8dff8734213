#include "encode/packed/node_bytes.h"

#include "runtime/packed/layout.h"

static void count_segment(const rtk_bundle *bundle, size_t segment, double *node_bytes) {
    const uint8_t *nodes = bundle->data + bundle->moving_nodes;
    rtk_cursor cursor = rtk_cursor_at(bundle, segment);
    for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
        for (uint32_t c = 0; c < rtk_group_rows(&group); c++) {
            uint32_t lanes = rtk_row_lanes(&group, c);
            for (uint32_t track = group.first; track < group.first + lanes; track++) {
                int scale_and_code = c == 0 ? 2 : 0;
                node_bytes[nodes[track]] +=
                    scale_and_code + *cursor.row.width / 8.0 + rtk_record_bytes[cursor.codes[track]];
            }
            rtk_leave_row(&cursor.row, lanes);
        }
    }
}

static void count_bundle(const rtk_bundle *bundle, uint32_t segment_count, double *node_bytes) {
    const uint8_t *node = bundle->data + RTK_BUNDLE_HEAD_BYTES;
    for (rtk_form form = 0; form < RTK_FORMS; form++) {
        size_t bytes = form < RTK_FIRST_MOVING_FORM              ? rtk_form_bytes(form)
                       : rtk_form_property(form) == RTK_ROTATION ? RTK_CENTRE_BYTES + 3
                                                                 : 3;
        for (uint32_t i = 0; i < bundle->counts[form]; i++) {
            node_bytes[*node++] += 1 + (double)bytes;
        }
    }
    for (size_t segment = 0; bundle->moving_count && segment < segment_count; segment++) {
        count_segment(bundle, segment, node_bytes);
    }
}

void rtk_count_node_bytes(const struct rtk_tracks *tracks, size_t total, double *node_bytes) {
    rtk_segmentation segmentation = rtk_segmentation_of(tracks->key_count);
    memset(node_bytes, 0, tracks->node_count * sizeof *node_bytes);
    const uint8_t *data = tracks->data;
    for (size_t first = 0; first < tracks->node_count;
         first += RTK_BUNDLE_NODES, data += rtk_read_u32(data)) {
        rtk_bundle bundle = rtk_bundle_at(data, &segmentation);
        count_bundle(&bundle, segmentation.segment_count, node_bytes + first);
    }
    double counted = 0;
    for (uint32_t node = 0; node < tracks->node_count; node++) {
        counted += node_bytes[node];
    }
    for (uint32_t node = 0; node < tracks->node_count; node++) {
        node_bytes[node] =
            (double)total * (counted > 0 ? node_bytes[node] / counted : 1.0 / tracks->node_count);
    }
}
