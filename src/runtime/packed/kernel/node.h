/* One node's tracks. The format has no index of nodes, so this searches the bundle's lists, and then adds up
 * the sizes of the rows and records that come before each track. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_NODE_H
#define RTK_RUNTIME_PACKED_KERNEL_NODE_H

#include "runtime/packed/kernel/inverse_dst.h"
#include "runtime/packed/kernel/rows.h"
#include "runtime/packed/track.h"

/* Bit i says that entry i names the node, for the first 64 of `count` entries. */
VEC_INLINE uint64_t find_entries(const uint8_t *entries, size_t count, uint8_t node) {
    uint64_t found = vec_find(entries, node);
    if (count > 32) {
        found |= (uint64_t)vec_find(entries + 32, node) << 32;
    }
    return count < 64 ? found & ((UINT64_C(1) << count) - 1) : found;
}

/* The size of one record of each of the first `count` tracks. */
VEC_INLINE size_t sum_record_bytes(const uint8_t *codes, size_t count) {
    size_t sum = 0;
    for (; count >= 8; count -= 8, codes += 8) {
        RTK_UNROLLED
        for (size_t i = 0; i < 8; i++) {
            sum += rtk_record_bytes[codes[i]];
        }
    }
    uint64_t last = rtk_read_u64(codes) & ((UINT64_C(1) << 8 * count) - 1); /* code 0 takes no bytes */
    RTK_UNROLLED
    for (size_t i = 0; i < 7; i++) {
        sum += rtk_record_bytes[last >> 8 * i & 0xFF];
    }
    return sum;
}

/* Moves `row` past `count` tracks that start a group. */
VEC_INLINE void skip_groups(rtk_row *row, size_t count, size_t fourths) {
    for (size_t first = 0; first < count; first += RTK_GROUP_TRACKS) {
        RTK_UNROLLED
        for (size_t c = 0; c < 3; c++) {
            rtk_leave_row(row, (uint32_t)count_within(count, first, RTK_GROUP_TRACKS));
        }
        if (RTK_UNLIKELY(fourths > first)) {
            rtk_leave_row(row, (uint32_t)count_within(fourths, first, RTK_GROUP_TRACKS));
        }
    }
}

VEC_INLINE void read_track(const rtk_track_view *track, const rtk_moment *moment, const vec_weights *weights,
                           float channels[4]) {
    if (RTK_UNLIKELY(track->code >= RTK_BIT_ALLOCATIONS)) {
        rtk_track_view copy = *track; /* so that the originals can stay in registers */
        rtk_moment when = *moment;
        float plain[4];
        rtk_read_plain_track(&copy, &when, plain);
        memcpy(channels, plain, sizeof plain);
        return;
    }
    const uint8_t *start = NULL;
    batch_records batch = {&track->code, track->records, 1, track->channel_count == 4, &start};
    float sums[8];
    sum_track(&batch, weights, sums);
    rtk_read_dst_track(track, moment, sums, channels);
}

/* Track `index` of the `count` of its property, which start at the bundle's moving track `first`. The
 * cursor's row is their first. */
VEC_INLINE void seek_and_read_track(rtk_cursor cursor, const rtk_bundle *bundle, rtk_property property,
                                    size_t first, size_t index, size_t count, const rtk_moment *moment,
                                    float channels[4]) {
    size_t all_fourths = bundle->counts[RTK_FORM_MOVING_ROTATION_4];
    size_t fourths = property == RTK_ROTATION ? all_fourths : 0;
    size_t track = first + index;
    size_t lane = index % RTK_GROUP_TRACKS;
    const uint8_t *records = cursor.records + 3 * sum_record_bytes(cursor.codes, track);
    if (RTK_UNLIKELY(all_fourths)) {
        records += sum_record_bytes(cursor.codes, all_fourths < track ? all_fourths : track);
    }
    skip_groups(&cursor.row, index - lane, fourths);

    rtk_track_view view = {cursor.row,
                           records,
                           property,
                           (uint32_t)lane,
                           (uint32_t)count_within(count, index - lane, RTK_GROUP_TRACKS),
                           index < fourths ? 4U : 3U,
                           cursor.codes[track],
                           rtk_power(cursor.segment_scales[track])};
    vec_weights weights = weights_at(moment);
    read_track(&view, moment, &weights, channels);
}

VEC_INLINE void sample_moving_track(const rtk_bundle *bundle, size_t track, const rtk_moment *moment,
                                    rtk_transform *transform) {
    size_t fourths = bundle->counts[RTK_FORM_MOVING_ROTATION_4];
    size_t rotations = fourths + bundle->counts[RTK_FORM_MOVING_ROTATION_3];
    rtk_cursor cursor = rtk_cursor_for(bundle, moment);
    float channels[4];
    if (track < rotations) {
        seek_and_read_track(cursor, bundle, RTK_ROTATION, 0, track, rotations, moment, channels);
        rtk_packed_rotation((const int8_t *)bundle->data + bundle->centres + track * RTK_CENTRE_BYTES,
                            channels, transform->rotation);
        return;
    }
    skip_groups(&cursor.row, rotations, fourths);
    size_t first = rotations;
    size_t count = bundle->counts[RTK_FORM_MOVING_TRANSLATION];
    float *out = transform->translation;
    if (track >= first + count) {
        skip_groups(&cursor.row, count, 0);
        first += count;
        count = bundle->counts[RTK_FORM_MOVING_SCALE];
        out = transform->scale;
    }
    seek_and_read_track(cursor, bundle, RTK_TRANSLATION, first, track - first, count, moment, channels);
    memcpy(out, channels, sizeof(float[3]));
}

/* `entry` counts through the bundle's lists. Apart from the search, which most nodes of a character end with.
 */
RTK_NO_INLINE VEC_FUNCTION void sample_entry(const struct rtk_tracks *tracks, size_t entry, uint32_t key,
                                             float blend, rtk_transform *transform) {
    rtk_opened opened = rtk_opened_of(tracks);
    const rtk_bundle *bundle = &opened.first_bundle;
    size_t constant_count = bundle->moving_nodes - RTK_BUNDLE_HEAD_BYTES;
    if (entry < constant_count) {
        rtk_read_constant(bundle->data, bundle->constants, entry, transform);
    } else {
        rtk_moment moment = rtk_moment_at(&opened.segmentation, key, blend);
        sample_moving_track(bundle, entry - constant_count, &moment, transform);
    }
}

VEC_FUNCTION void sample_node(const struct rtk_tracks *tracks, uint32_t node, uint32_t key, float blend,
                              rtk_transform *transform) {
    const uint8_t *entries = tracks->data + RTK_BUNDLE_HEAD_BYTES;
    size_t count = rtk_opened_of(tracks).first_bundle.constants - RTK_BUNDLE_HEAD_BYTES;
    for (size_t first = 0; first < count; first += 64) {
        for (uint64_t found = find_entries(entries + first, count - first, (uint8_t)node); found;
             found &= found - 1) {
            sample_entry(tracks, first + rtk_lowest_bit(found), key, blend, transform);
        }
    }
}

#endif
