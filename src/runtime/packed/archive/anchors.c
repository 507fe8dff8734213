/* Anchors, each as a difference from the one before, without the low zero bits that a track's channels share.
 */
#include "runtime/packed/archive/syntax.h"

typedef struct track_anchor {
    const rtk_row *rows; /* of the first anchor */
    size_t anchor;
    uint32_t lane, channel_count;
} track_anchor;

static void read_track(const track_anchor *at, size_t anchor, int32_t values[4]) {
    for (uint32_t c = 0; c < at->channel_count; c++) {
        values[c] = rtk_row_anchor(&at->rows[c], at->lane, anchor);
    }
}

static int32_t summed_levels(const int32_t values[4], const int32_t guesses[4]) {
    int32_t sum = 0;
    for (int c = 0; c < 4; c++) {
        sum += rtk_level(rtk_wrapped_difference(values[c], guesses[c]));
    }
    return sum;
}

/* The last anchor of a cycle is nearer to the first than to the one before it. */
static bool guess_from_first(rtk_walk *walk, const track_anchor *at, const int32_t values[4],
                             int32_t guesses[4]) {
    int32_t first[4] = {0};
    read_track(at, 0, first);
    bool is_nearer = summed_levels(values, first) < summed_levels(values, guesses);
    if (!rtk_code_symbol(&walk->coder, &walk->models.loops, is_nearer)) {
        return false;
    }
    memcpy(guesses, first, sizeof first);
    return true;
}

static uint32_t code_zeros(rtk_walk *walk, rtk_history *track, const int32_t values[4]) {
    uint32_t all = (uint32_t)(values[0] | values[1] | values[2] | values[3]);
    uint32_t zeros = all ? rtk_lowest_bit(all | 1U << (RTK_SYMBOLS - 1)) : track->zeros;
    zeros = rtk_code_symbol(&walk->coder, &walk->models.zeros[track->zeros < 3 ? track->zeros : 3], zeros);
    track->zeros = (uint8_t)zeros;
    return zeros;
}

static void walk_track_anchor(rtk_walk *walk, const track_anchor *at) {
    int32_t values[4] = {0};
    int32_t guesses[4] = {0};
    read_track(at, at->anchor, values);
    if (at->anchor) {
        read_track(at, at->anchor - 1, guesses);
    }
    bool loops =
        at->anchor == walk->segmentation.segment_count && guess_from_first(walk, at, values, guesses);
    uint32_t zeros = code_zeros(walk, rtk_history_of(walk, &at->rows[0], at->lane), values);
    int32_t shed = (int32_t)zeros * RTK_LEVELS_AN_OCTAVE;
    for (uint32_t c = 0; c < at->channel_count; c++) {
        const rtk_row *row = &at->rows[c];
        int16_t *own = &rtk_history_of(walk, row, at->lane)->anchor_level;
        int16_t *expected = loops ? &walk->loop_level : at->anchor ? own : &walk->first_level;
        int32_t guess = (int32_t)((guesses[c] + (INT64_C(1) << zeros) / 2) >> zeros);
        int16_t level = (int16_t)(*expected - shed);
        int32_t value = rtk_code_near(&walk->coder, &walk->models.anchors, &level, guess, values[c] >> zeros);
        *expected = (int16_t)(level + shed);
        if (!at->anchor) {
            *own = (int16_t)((level + rtk_level(value)) / 2 + shed);
        }
        uint8_t *bytes = walk->data + (row->anchors - walk->data) + at->anchor * row->anchor_bytes;
        rtk_field_write(bytes, at->lane * *row->width, *row->width, (int32_t)((uint32_t)value << zeros));
    }
}

size_t rtk_walk_anchors(rtk_walk *walk) {
    const rtk_bundle *bundle = &walk->bundle;
    uint64_t anchor_count = bundle->moving_count ? walk->segmentation.segment_count + UINT64_C(1) : 0;
    uint64_t end = bundle->anchors + anchor_count * bundle->anchor_bytes;
    /* Anchors may have no bytes, so the least that the segments need is what bounds the work here. */
    if (end + (uint64_t)walk->segmentation.segment_count * 2 * bundle->moving_count > walk->room) {
        return 0;
    }
    for (size_t anchor = 0; anchor < anchor_count; anchor++) {
        rtk_row next = rtk_first_row(bundle, 0);
        for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
            rtk_row rows[4];
            rtk_take_rows(&next, &group, rows);
            for (uint32_t lane = 0; lane < group.count; lane++) {
                const track_anchor track = {rows, anchor, lane, rtk_lane_channels(&group, lane)};
                walk_track_anchor(walk, &track);
            }
        }
    }
    return (size_t)end;
}
