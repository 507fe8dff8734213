/* Decodes one track, a channel at a time. */
#ifndef RTK_RUNTIME_PACKED_TRACK_H
#define RTK_RUNTIME_PACKED_TRACK_H

#include "runtime/packed/kernels.h"
#include "runtime/packed/rotation.h"

/* One moving track in one segment. */
typedef struct rtk_track_view {
    rtk_row row; /* its group's first */
    const uint8_t *records;
    rtk_property property;
    uint32_t lane, lane_count, channel_count;
    uint8_t code;
    float segment_scale;
} rtk_track_view;

/* `sums` are the channels' weighted sums of coefficients. */
RTK_INLINE void rtk_read_dst_track(const rtk_track_view *track, const rtk_moment *moment, const float sums[4],
                                   float channels[4]) {
    rtk_row row = track->row;
    RTK_UNROLLED
    for (uint32_t c = 0; c < 4; c++) {
        if (c == 3 && track->channel_count == 3) {
            channels[3] = rtk_packed_fourth(channels[0], channels[1], channels[2]);
            break;
        }
        float from = (float)rtk_row_anchor(&row, track->lane, 0);
        float to = (float)rtk_row_anchor(&row, track->lane, 1);
        channels[c] = rtk_dst_value_of_floats(from, to, moment->progress, sums[c], track->segment_scale) *
                      rtk_quantiser_step(track->property, row.quantisers[track->lane]);
        rtk_leave_row(&row, track->lane_count);
    }
}

void rtk_read_plain_track(const rtk_track_view *track, const rtk_moment *moment, float channels[4]);

/* Writes constant number `index` of the bundle at `data`, whose constants start at the offset `start`. */
void rtk_read_constant(const uint8_t *data, size_t start, size_t index, rtk_transform *transform);

#endif
