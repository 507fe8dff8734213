/* Where things lie in runtime-profile tracks. See docs/format-packed.md. */
#ifndef RTK_RUNTIME_PACKED_LAYOUT_H
#define RTK_RUNTIME_PACKED_LAYOUT_H

#include "runtime/packed/record.h"

#include <rotrack/runtime.h>

enum {
    RTK_BUNDLE_NODES = 255, /* so that a byte names a node and counts a list */
    RTK_BUNDLE_TRACKS = 3 * RTK_BUNDLE_NODES,
    RTK_GROUP_TRACKS = 8,
    RTK_CENTRE_BYTES = 4,
    RTK_TAIL_BYTES = 32, /* zeros after the last bundle, for wide loads to run into */
    /* With quantiser codes up to these, no record can overflow a float. */
    RTK_MAX_ROTATION_QUANTISER = RTK_POWER_OF_ONE - 3 * RTK_POWERS_AN_OCTAVE,
    RTK_MAX_VECTOR_QUANTISER = 127 + 63
};

/* This and rtk_form are numbers, not enumerations, so that C++ can count through them. */
typedef unsigned rtk_property;
enum {
    RTK_ROTATION,
    RTK_TRANSLATION,
    RTK_SCALE,
    RTK_PROPERTIES
};

/* How a track is stored. A bundle lists its tracks in this order. */
typedef unsigned rtk_form;
enum {
    RTK_FORM_ROTATION_I8,
    RTK_FORM_ROTATION_I16,
    RTK_FORM_ROTATION_F32,
    RTK_FORM_TRANSLATION_F32,
    RTK_FORM_SCALE_F32,
    RTK_FORM_MOVING_ROTATION_4,
    RTK_FORM_MOVING_ROTATION_3, /* the fourth channel follows from the others */
    RTK_FORM_MOVING_TRANSLATION,
    RTK_FORM_MOVING_SCALE,
    RTK_FORMS,
    RTK_FORM_REST = RTK_FORMS, /* in no list */
    RTK_FIRST_MOVING_FORM = RTK_FORM_MOVING_ROTATION_4
};

enum {
    RTK_BUNDLE_ANCHOR_BYTES = 4, /* offsets in a bundle's head, which starts with its size */
    RTK_BUNDLE_COUNTS = 6,
    RTK_BUNDLE_HEAD_BYTES = RTK_BUNDLE_COUNTS + RTK_FORMS
};

static inline rtk_property rtk_form_property(rtk_form form) {
    if (form == RTK_FORM_TRANSLATION_F32 || form == RTK_FORM_MOVING_TRANSLATION) {
        return RTK_TRANSLATION;
    }
    return form == RTK_FORM_SCALE_F32 || form == RTK_FORM_MOVING_SCALE ? RTK_SCALE : RTK_ROTATION;
}

/* The size of one constant. */
static inline size_t rtk_form_bytes(rtk_form form) {
    return form <= RTK_FORM_ROTATION_F32 ? (size_t)4 << form : sizeof(float[3]);
}

static inline float rtk_quantiser_step(rtk_property property, uint32_t code) {
    return property == RTK_ROTATION ? rtk_power(code) : rtk_float_from_bits(code << 23);
}

/* Segments share their end keys, the anchors. All but the last have the same span. */
typedef struct rtk_segmentation {
    uint32_t last_key, segment_count, span;
} rtk_segmentation;

static inline rtk_segmentation rtk_segmentation_of(uint32_t key_count) {
    uint32_t last_key = key_count - 1;
    uint32_t segments = last_key ? (last_key - 1) / RTK_MAX_SPAN + 1 : 0;
    return (rtk_segmentation){last_key, segments, segments ? (last_key - 1) / segments + 1 : 1};
}

static inline uint32_t rtk_anchor_key(const rtk_segmentation *segmentation, uint32_t anchor) {
    return anchor < segmentation->segment_count ? anchor * segmentation->span : segmentation->last_key;
}

static inline uint32_t rtk_segment_span(const rtk_segmentation *segmentation, uint32_t segment) {
    return rtk_anchor_key(segmentation, segment + 1) - segment * segmentation->span;
}

static inline uint32_t rtk_bundle_node_count(uint32_t node_count, uint32_t first_node) {
    return rtk_at_most(node_count - first_node, RTK_BUNDLE_NODES);
}

/* A bundle's parts, as offsets from its start. */
typedef struct rtk_bundle {
    const uint8_t *data, *counts;
    size_t moving_count, channel_count, row_count;
    size_t anchor_bytes; /* of all channels at one anchor */
    size_t moving_nodes, constants, centres, quantisers, widths, segment_offsets, anchors;
} rtk_bundle;

static inline size_t rtk_group_count(size_t tracks) {
    return (tracks + RTK_GROUP_TRACKS - 1) / RTK_GROUP_TRACKS;
}

/* Reads only the head. */
static inline rtk_bundle rtk_bundle_at(const uint8_t *data, const rtk_segmentation *segmentation) {
    const uint8_t *counts = data + RTK_BUNDLE_COUNTS;
    rtk_bundle bundle = {.data = data, .counts = counts, .moving_nodes = RTK_BUNDLE_HEAD_BYTES};
    size_t constant_bytes = 0;
    for (rtk_form form = 0; form < RTK_FIRST_MOVING_FORM; form++) {
        bundle.moving_nodes += counts[form];
        constant_bytes += counts[form] * rtk_form_bytes(form);
    }
    size_t fourths = counts[RTK_FORM_MOVING_ROTATION_4];
    size_t rotations = fourths + counts[RTK_FORM_MOVING_ROTATION_3];
    size_t translations = counts[RTK_FORM_MOVING_TRANSLATION];
    size_t scales = counts[RTK_FORM_MOVING_SCALE];
    bundle.moving_count = rotations + translations + scales;
    bundle.channel_count = 3 * bundle.moving_count + fourths;
    bundle.row_count =
        3 * (rtk_group_count(rotations) + rtk_group_count(translations) + rtk_group_count(scales)) +
        rtk_group_count(fourths);
    bundle.anchor_bytes = rtk_read_u16(data + RTK_BUNDLE_ANCHOR_BYTES);
    bundle.constants = bundle.moving_nodes + bundle.moving_count;
    bundle.centres = bundle.constants + constant_bytes;
    bundle.quantisers = bundle.centres + rotations * RTK_CENTRE_BYTES;
    bundle.widths = bundle.quantisers + bundle.channel_count;
    bundle.segment_offsets = bundle.widths + bundle.row_count;
    bundle.anchors =
        bundle.segment_offsets + (bundle.moving_count ? segmentation->segment_count * sizeof(uint32_t) : 0);
    return bundle;
}

/* Up to eight moving tracks of one property. Row c of a group holds their channels number c. */
typedef struct rtk_group {
    rtk_property property;
    uint32_t first, count; /* among the bundle's moving tracks */
    uint32_t fourths;      /* how many of them, from the first on, have a fourth channel */
} rtk_group;

/* The group from `first` on, where the property's tracks end at `end` and the four-channel ones at `fourths`.
 */
static inline rtk_group rtk_group_at(rtk_property property, uint32_t first, uint32_t end, uint32_t fourths) {
    uint32_t count = rtk_at_most(end - first, RTK_GROUP_TRACKS);
    fourths = fourths > first ? fourths - first : 0;
    return (rtk_group){property, first, count, rtk_at_most(fourths, count)};
}

/* Start with a zeroed group. Returns false after the last. */
static inline bool rtk_group_next(const uint8_t *counts, rtk_group *group) {
    uint32_t first = group->first + group->count;
    uint32_t end = counts[RTK_FORM_MOVING_ROTATION_4];
    for (rtk_property property = 0; property < RTK_PROPERTIES; property++) {
        end += counts[RTK_FORM_MOVING_ROTATION_3 + property];
        if (first < end) {
            *group = rtk_group_at(property, first, end, counts[RTK_FORM_MOVING_ROTATION_4]);
            return true;
        }
    }
    return false;
}

static inline uint32_t rtk_group_rows(const rtk_group *group) {
    return group->fourths ? 4 : 3;
}

static inline uint32_t rtk_row_lanes(const rtk_group *group, uint32_t row) {
    return row < 3 ? group->count : group->fourths;
}

static inline uint32_t rtk_lane_channels(const rtk_group *group, uint32_t lane) {
    return lane < group->fourths ? 4 : 3;
}

static inline size_t rtk_row_bytes(size_t lanes, size_t width) {
    return (lanes * width + 7) / 8;
}

/* The narrowest width of a row of anchors with room for `bits`. At these widths, four anchors fill whole
 * bytes and none spans more than four. */
static inline uint32_t rtk_row_width(uint32_t bits) {
    return bits > 28 ? 32 : (bits + 1) / 2 * 2;
}

/* Walks the rows of one segment's anchors. */
typedef struct rtk_row {
    const uint8_t *quantisers, *width, *anchors;
    size_t anchor_bytes;
} rtk_row;

static inline rtk_row rtk_first_row(const rtk_bundle *bundle, size_t segment) {
    return (rtk_row){bundle->data + bundle->quantisers, bundle->data + bundle->widths,
                     bundle->data + bundle->anchors + segment * bundle->anchor_bytes, bundle->anchor_bytes};
}

static inline void rtk_leave_row(rtk_row *row, uint32_t lanes) {
    row->anchors += rtk_row_bytes(lanes, *row->width++);
    row->quantisers += lanes;
}

/* Gives a group's rows, and moves `next` past them. */
static inline void rtk_take_rows(rtk_row *next, const rtk_group *group, rtk_row rows[4]) {
    for (uint32_t c = 0; c < rtk_group_rows(group); c++) {
        rows[c] = *next;
        rtk_leave_row(next, rtk_row_lanes(group, c));
    }
}

/* The anchor `end` places after the row's own. */
static inline int32_t rtk_row_anchor(const rtk_row *row, uint32_t lane, size_t end) {
    return rtk_field_read(row->anchors + end * row->anchor_bytes, lane * *row->width, *row->width);
}

/* Walks the groups of one segment. */
typedef struct rtk_cursor {
    const uint8_t *segment_scales, *codes; /* of all the bundle's moving tracks */
    const uint8_t *records;                /* the group's */
    rtk_row row;
} rtk_cursor;

static inline rtk_cursor rtk_cursor_at(const rtk_bundle *bundle, size_t segment) {
    const uint8_t *segment_scales =
        bundle->data + rtk_read_u32(bundle->data + bundle->segment_offsets + segment * sizeof(uint32_t));
    return (rtk_cursor){segment_scales, segment_scales + bundle->moving_count,
                        segment_scales + 2 * bundle->moving_count, rtk_first_row(bundle, segment)};
}

/* Only the first of a bundle's moving tracks can have four. */
static inline uint32_t rtk_track_channels(const uint8_t *counts, size_t track) {
    return track < counts[RTK_FORM_MOVING_ROTATION_4] ? 4 : 3;
}

#endif
