/* The syntax of an archive: one walk over runtime-profile tracks, which fills them in a reader and leaves
 * them as they are in a writer. See docs/format-packed.md. */
#ifndef RTK_RUNTIME_PACKED_ARCHIVE_SYNTAX_H
#define RTK_RUNTIME_PACKED_ARCHIVE_SYNTAX_H

#include "runtime/packed/archive/numbers.h"
#include "runtime/packed/layout.h"

enum {
    RTK_MOST_EXPANSION =
        256, /* an archive is padded until it unpacks to no more than this many times its size */
    RTK_HISTORY_ALIGNMENT = sizeof(int16_t),
    RTK_MOST_CHANNELS = 10 * RTK_BUNDLE_NODES,
    RTK_SPECTRUM =
        RTK_FIELDS + 1 /* a record's levels: its anchors' difference first, then its coefficients */
};

typedef enum rtk_direction_kind {
    RTK_DIRECTION_CONSTANT,
    RTK_DIRECTION_CENTRE,
    RTK_DIRECTION_KINDS
} rtk_direction_kind;

typedef enum rtk_piece_kind {
    RTK_PIECE_LINE, /* coefficients that are all zero, at a segment scale of 1 */
    RTK_PIECE_DST,
    RTK_PIECE_PLAIN,
    RTK_PIECE_KINDS
} rtk_piece_kind;

/* What has been seen of a channel. The fields of a track are in its first channel's. */
typedef struct rtk_history {
    int16_t spectrum[RTK_SPECTRUM]; /* running means, at a segment scale code of 0 */
    int16_t anchor_level;
    uint8_t count, has_spectrum;
    uint8_t kind, segment_scale, zeros; /* of the track */
} rtk_history;

typedef struct rtk_archive_models {
    rtk_symbol_model forms[RTK_PROPERTIES], widths, zeros[4], loops, kinds[RTK_PIECE_KINDS],
        counts[RTK_SYMBOLS];
    rtk_symbol_model sizes[RTK_DIRECTION_KINDS], components[RTK_DIRECTION_KINDS];
    rtk_number_model quantisers, anchors, segment_scales, plain_keys;
} rtk_archive_models;

typedef struct rtk_walk {
    rtk_coder coder;
    rtk_archive_models models;
    rtk_allocation_index allocations;
    rtk_segmentation segmentation;
    rtk_history *histories; /* in the order of the rows */
    size_t history_count;

    uint8_t *data; /* the bundle being walked */
    size_t room;   /* the most bytes that it can have */
    rtk_bundle bundle;

    int16_t last_spectrum[RTK_SPECTRUM]; /* of the record before, at its own segment scale */
    uint8_t last_count, last_scale;
    int16_t scale_level, loop_level, plain_level, first_level;
} rtk_walk;

/* `walk` comes with its coder and histories, and is otherwise zero. `data` has `tracks->size` bytes, which
 * for a reader are zero. False if the tracks that the archive describes do not fit, or if a writer stops. */
bool rtk_walk_tracks(rtk_walk *walk, const struct rtk_tracks *tracks, uint8_t *data);

/* The parts of a bundle, in their order. The last two give where they end, or 0 if that is past the room. */
bool rtk_walk_descriptions(rtk_walk *walk, uint32_t node_count, bool has_trs);
size_t rtk_walk_anchors(rtk_walk *walk);
size_t rtk_walk_segment(rtk_walk *walk, uint32_t segment, size_t start);

static inline rtk_history *rtk_history_of(const rtk_walk *walk, const rtk_row *row, uint32_t lane) {
    return &walk->histories[row->quantisers + lane - (walk->data + walk->bundle.quantisers)];
}

#endif
