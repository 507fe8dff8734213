/* A row of anchors is as wide as the widest of its eight tracks, so tracks of like widths should share a
 * group. They are sorted by width, and then swapped between groups while that saves bytes. */
#include "encode/packed/track_order.h"

enum {
    PASSES = 4,
    FARTHEST_SWAP = 4 * RTK_GROUP_TRACKS /* keeps the time linear; tracks further apart differ too much */
};

uint32_t rtk_widest_anchors(rtk_track_plan *const *tracks, uint32_t count, uint32_t channel) {
    uint32_t widest = 0;
    for (uint32_t i = 0; i < count; i++) {
        widest = tracks[i]->anchor_widths[channel] > widest ? tracks[i]->anchor_widths[channel] : widest;
    }
    return widest;
}

static uint32_t width_of(const rtk_track_plan *track) {
    const uint8_t *widths = track->anchor_widths;
    return (uint32_t)widths[0] + widths[1] + widths[2];
}

/* The widest come last, where a group may be short. */
static void sort_by_width(rtk_track_plan **tracks, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        rtk_track_plan *track = tracks[i];
        uint32_t place = i;
        for (; place > 0 && width_of(tracks[place - 1]) > width_of(track); place--) {
            tracks[place] = tracks[place - 1];
        }
        tracks[place] = track;
    }
}

/* The bytes of one anchor of the group that holds track `index` of `count`. */
static size_t group_bytes(rtk_track_plan *const *tracks, uint32_t count, uint32_t index) {
    uint32_t first = index - index % RTK_GROUP_TRACKS;
    uint32_t lanes = count - first < RTK_GROUP_TRACKS ? count - first : RTK_GROUP_TRACKS;
    size_t bytes = 0;
    for (uint32_t c = 0; c < 3; c++) {
        bytes += rtk_row_bytes(lanes, rtk_widest_anchors(tracks + first, lanes, c));
    }
    return bytes;
}

static void swap(rtk_track_plan **tracks, uint32_t a, uint32_t b) {
    rtk_track_plan *track = tracks[a];
    tracks[a] = tracks[b];
    tracks[b] = track;
}

/* Swaps that cost nothing are kept too, since a row narrows only once all its widest tracks have left. */
static void swap_between_groups(rtk_track_plan **tracks, uint32_t count, uint32_t first) {
    for (uint32_t a = first; a < count; a++) {
        uint32_t next_group = a - a % RTK_GROUP_TRACKS + RTK_GROUP_TRACKS;
        for (uint32_t b = next_group; b < count && b < a + FARTHEST_SWAP; b++) {
            size_t before = group_bytes(tracks, count, a) + group_bytes(tracks, count, b);
            swap(tracks, a, b);
            if (group_bytes(tracks, count, a) + group_bytes(tracks, count, b) > before) {
                swap(tracks, a, b);
            }
        }
    }
}

void rtk_order_tracks(rtk_track_plan **moving, const uint8_t *counts) {
    uint32_t fixed = counts[RTK_FORM_MOVING_ROTATION_4]; /* these share groups with the next form */
    for (rtk_form form = RTK_FORM_MOVING_ROTATION_3; form < RTK_FORMS; form++) {
        uint32_t count = fixed + counts[form];
        sort_by_width(moving + fixed, counts[form]);
        for (int pass = 0; pass < PASSES; pass++) {
            swap_between_groups(moving, count, fixed);
        }
        moving += count;
        fixed = 0;
    }
}
