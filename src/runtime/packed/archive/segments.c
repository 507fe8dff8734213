/* Codes a segment, track by track. Record codes are left out: the reader picks the first that holds the
 * fields. */
#include "runtime/packed/archive/records.h"

typedef struct track_place {
    const rtk_row *rows;
    uint32_t span, lane, channel_count;
} track_place;

static rtk_piece_kind kind_of(const rtk_piece *piece, uint8_t code) {
    return piece->is_plain                                    ? RTK_PIECE_PLAIN
           : code || piece->segment_scale != RTK_POWER_OF_ONE ? RTK_PIECE_DST
                                                              : RTK_PIECE_LINE;
}

static void walk_piece(rtk_walk *walk, const track_place *place, uint8_t code, rtk_piece *piece) {
    rtk_history *track = rtk_history_of(walk, &place->rows[0], place->lane);
    uint32_t kind = rtk_code_symbol(&walk->coder, &walk->models.kinds[track->kind], kind_of(piece, code));
    track->kind = (uint8_t)(kind < RTK_PIECE_KINDS ? kind : (uint32_t)RTK_PIECE_LINE);
    piece->is_plain = kind == RTK_PIECE_PLAIN;
    if (track->kind == RTK_PIECE_LINE) {
        piece->segment_scale = RTK_POWER_OF_ONE;
        return;
    }
    uint8_t guess = track->segment_scale ? track->segment_scale : walk->last_scale;
    piece->segment_scale = (uint8_t)rtk_code_near(&walk->coder, &walk->models.segment_scales,
                                                  &walk->scale_level, guess, piece->segment_scale);
    track->segment_scale = walk->last_scale = piece->segment_scale;
    for (uint32_t c = 0; c < place->channel_count; c++) {
        const rtk_row *row = &place->rows[c];
        rtk_record_context context = {.history = rtk_history_of(walk, row, place->lane),
                                      .span = place->span,
                                      .segment_scale = piece->segment_scale,
                                      .rise = rtk_wrapped_difference(rtk_row_anchor(row, place->lane, 1),
                                                                     rtk_row_anchor(row, place->lane, 0))};
        if (piece->is_plain) {
            rtk_walk_plain_keys(walk, &context, piece->fields[c]);
        } else {
            rtk_walk_coefficients(walk, &context, piece->fields[c]);
        }
    }
}

/* Returns where the track's records end, or 0. */
static size_t walk_track(rtk_walk *walk, const track_place *place, uint8_t *segment_scale, uint8_t *code,
                         size_t start) {
    rtk_piece piece = {.segment_scale = *segment_scale};
    if (walk->coder.sink) {
        rtk_piece_read(walk->data + start, *code, place->channel_count, &piece);
    }
    walk_piece(walk, place, *code, &piece);
    *segment_scale = piece.segment_scale;
    *code = rtk_piece_code(&walk->allocations, &piece);
    size_t size = *code < RTK_CODES ? (size_t)place->channel_count * rtk_record_bytes[*code] : SIZE_MAX;
    if (size > walk->room - start) {
        return 0;
    }
    if (!walk->coder.sink) {
        rtk_piece_write(walk->data + start, *code, place->channel_count, &piece);
    }
    return start + size;
}

size_t rtk_walk_segment(rtk_walk *walk, uint32_t segment, size_t start) {
    const rtk_bundle *bundle = &walk->bundle;
    if (2 * bundle->moving_count > walk->room - start) {
        return 0;
    }
    uint8_t *segment_scales = walk->data + start;
    uint8_t *codes = segment_scales + bundle->moving_count;
    size_t end = start + 2 * bundle->moving_count;
    rtk_row next = rtk_first_row(bundle, segment);
    for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
        rtk_row rows[4];
        rtk_take_rows(&next, &group, rows);
        for (uint32_t lane = 0; end && lane < group.count; lane++) {
            const track_place place = {rows, rtk_segment_span(&walk->segmentation, segment), lane,
                                       rtk_lane_channels(&group, lane)};
            end = walk_track(walk, &place, &segment_scales[group.first + lane], &codes[group.first + lane],
                             end);
        }
    }
    return end;
}
