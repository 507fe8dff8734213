#include "runtime/packed/track.h"

RTK_INLINE void read_plain_key(const rtk_track_view *track, uint32_t span, uint32_t key, float channels[4]) {
    uint32_t width = key > 0 && key < span ? (uint32_t)track->code - RTK_BIT_ALLOCATIONS : 0;
    const uint8_t *record = track->records;
    rtk_row row = track->row;
    RTK_UNROLLED
    for (uint32_t c = 0; c < 4; c++, record += rtk_record_bytes[track->code]) {
        if (c == 3 && track->channel_count == 3) {
            channels[3] = rtk_packed_fourth(channels[0], channels[1], channels[2]);
            break;
        }
        int32_t field = rtk_field_read(record, (key - 1) * width, width);
        channels[c] =
            rtk_plain_value(rtk_row_anchor(&row, track->lane, key == span), field, track->segment_scale) *
            rtk_quantiser_step(track->property, row.quantisers[track->lane]);
        rtk_leave_row(&row, track->lane_count);
    }
}

/* Stretching a rotation's next key to the length of its first makes this the blend of unit quaternions. */
void rtk_read_plain_track(const rtk_track_view *track, const rtk_moment *moment, float channels[4]) {
    float from[4];
    float to[4];
    read_plain_key(track, moment->span, moment->key, from);
    read_plain_key(track, moment->span, moment->key + 1, to);
    float stretch = 1;
    if (track->property == RTK_ROTATION) {
        stretch = sqrtf(rtk_packed_norm(from) / (rtk_packed_norm(to) + RTK_VANISHING));
    }
    for (int c = 0; c < 4; c++) {
        channels[c] = from[c] + (to[c] * stretch - from[c]) * moment->blend;
    }
}

void rtk_read_constant(const uint8_t *data, size_t start, size_t index, rtk_transform *transform) {
    const uint8_t *counts = data + RTK_BUNDLE_COUNTS;
    const uint8_t *value = data + start;
    rtk_form form = 0;
    for (; index >= counts[form]; form++) {
        index -= counts[form];
        value += counts[form] * rtk_form_bytes(form);
    }
    value += index * rtk_form_bytes(form);
    if (form > RTK_FORM_ROTATION_F32) {
        memcpy(form == RTK_FORM_SCALE_F32 ? transform->scale : transform->translation, value,
               sizeof(float[3]));
    } else if (form == RTK_FORM_ROTATION_F32) {
        memcpy(transform->rotation, value, sizeof(float[4]));
    } else {
        float q[4];
        for (size_t i = 0; i < 4; i++) {
            q[i] = form == RTK_FORM_ROTATION_I8 ? (float)(int8_t)value[i]
                                                : (float)(int16_t)rtk_read_u16(value + 2 * i);
        }
        rtk_packed_normalize(q, transform->rotation);
    }
}
