#include "runtime/packed/channels.h"

#include "runtime/packed/rotation.h"

/* Takes the stages of the vector code, most of which compilers can vectorise for any processor. */
static void read_coefficients(const uint8_t *record, uint8_t code, int16_t coefficients[RTK_MAX_SPAN]) {
    uint16_t windows[RTK_MAX_SPAN];
#pragma GCC unroll 16
    for (int k = 0; k < RTK_MAX_SPAN; k++) {
        windows[k] = rtk_read_u16(record + rtk_bit_allocations[code].offsets[k] / 8);
    }
    const rtk_allocation_lanes *allocation = &rtk_allocations_in_lanes[code];
#pragma GCC unroll 1
    for (int k = 0; k < RTK_MAX_SPAN; k++) {
        coefficients[k] =
            (int16_t)((int16_t)(windows[k] * allocation->raise[k]) * (int16_t)allocation->lower[k] >> 16);
    }
}

static int16_t share_of(int16_t sine, int16_t share) {
    return (int16_t)((sine * share + 0x4000) >> 15);
}

static void blend_basis(const rtk_moment *moment, int16_t weights[RTK_MAX_SPAN]) {
    const int16_t *from = rtk_dst_basis_at(moment->span, moment->key);
    const int16_t *to = rtk_dst_basis_at(moment->span, moment->key + 1);
    for (int k = 0; k < RTK_MAX_SPAN; k++) {
        weights[k] = (int16_t)(from[k] - share_of(from[k], moment->share) + share_of(to[k], moment->share));
    }
}

/* One track in one segment. */
typedef struct track_view {
    const rtk_row *rows;
    const uint8_t *records;
    rtk_property property;
    uint32_t lane, channel_count;
    uint8_t code;
    float segment_scale;
} track_view;

static float quantiser_step_of(const track_view *track, uint32_t c) {
    return rtk_quantiser_step(track->property, track->rows[c].quantisers[track->lane]);
}

static const uint8_t *record_of(const track_view *track, size_t c) {
    return track->records + c * rtk_record_bytes[track->code];
}

static void add_fourth(const track_view *track, float channels[4]) {
    if (track->channel_count == 3) {
        channels[3] = rtk_packed_fourth(channels[0], channels[1], channels[2]);
    }
}

static void read_dst(const track_view *track, const rtk_moment *moment, float channels[4]) {
    int16_t weights[RTK_MAX_SPAN];
    blend_basis(moment, weights);
    for (uint32_t c = 0; c < track->channel_count; c++) {
        int16_t coefficients[RTK_MAX_SPAN];
        read_coefficients(record_of(track, c), track->code, coefficients);
        uint32_t sum = 0; /* wraps, as vector lanes do */
#pragma GCC unroll 1
        for (int k = 0; k < RTK_MAX_SPAN; k++) {
            sum += (uint32_t)(coefficients[k] * weights[k]);
        }
        int32_t from = rtk_row_anchor(&track->rows[c], track->lane, 0);
        int32_t to = rtk_row_anchor(&track->rows[c], track->lane, 1);
        channels[c] = rtk_dst_value(from, to, moment->progress, (int32_t)sum, track->segment_scale) *
                      quantiser_step_of(track, c);
    }
    add_fourth(track, channels);
}

static void read_plain_key(const track_view *track, uint32_t span, uint32_t key, float channels[4]) {
    uint32_t width = (uint32_t)track->code - RTK_BIT_ALLOCATIONS;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        int32_t field =
            key > 0 && key < span ? rtk_field_read(record_of(track, c), (key - 1) * width, width) : 0;
        int32_t anchor = rtk_row_anchor(&track->rows[c], track->lane, key == span);
        channels[c] = rtk_plain_value(anchor, field, track->segment_scale) * quantiser_step_of(track, c);
    }
    add_fourth(track, channels);
}

/* Stretching a rotation's next key to the length of its first makes this the blend of unit quaternions. */
static void read_plain_keys(const track_view *track, const rtk_moment *moment, float channels[4]) {
    float from[4] = {0};
    float to[4] = {0};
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

void rtk_read_group(rtk_cursor *cursor, const rtk_group *group, const rtk_moment *moment, uint32_t lanes,
                    float channels[RTK_GROUP_TRACKS][4]) {
    rtk_row rows[4];
    rtk_take_rows(&cursor->row, group, rows);
    for (uint32_t lane = 0; lane < group->count; lane++) {
        const track_view track = {.rows = rows,
                                  .records = cursor->records,
                                  .property = group->property,
                                  .lane = lane,
                                  .channel_count = rtk_lane_channels(group, lane),
                                  .code = cursor->codes[group->first + lane],
                                  .segment_scale = rtk_power(cursor->segment_scales[group->first + lane])};
        cursor->records = record_of(&track, track.channel_count);
        if (lanes >> lane & 1 && track.code < RTK_BIT_ALLOCATIONS) {
            read_dst(&track, moment, channels[lane]);
        } else if (lanes >> lane & 1) {
            read_plain_keys(&track, moment, channels[lane]);
        }
    }
}
