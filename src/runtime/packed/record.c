/* Packs and unpacks a track's records. Bit allocations are listed by rising size, so the first with room for
 * every field is the smallest, and intersecting one bit set a field finds it. */
#include "runtime/packed/record.h"

static uint32_t field_width(uint8_t code, uint32_t k) {
    return code < RTK_BIT_ALLOCATIONS ? rtk_bit_allocations[code].widths[k]
                                      : (uint32_t)code - RTK_BIT_ALLOCATIONS;
}

static uint32_t field_offset(uint8_t code, uint32_t k) {
    return code < RTK_BIT_ALLOCATIONS ? rtk_bit_allocations[code].offsets[k]
                                      : k * ((uint32_t)code - RTK_BIT_ALLOCATIONS);
}

void rtk_piece_read(const uint8_t *bytes, uint8_t code, uint32_t channel_count, rtk_piece *piece) {
    piece->is_plain = code >= RTK_BIT_ALLOCATIONS;
    memset(piece->fields, 0, sizeof piece->fields);
    for (uint32_t c = 0; c < channel_count; c++, bytes += rtk_record_bytes[code]) {
        for (uint32_t k = 0; k < RTK_FIELDS; k++) {
            piece->fields[c][k] = rtk_field_read(bytes, field_offset(code, k), field_width(code, k));
        }
    }
}

void rtk_allocation_index_build(rtk_allocation_index *index) {
    *index = (rtk_allocation_index){0};
    for (uint32_t k = 0; k < RTK_FIELDS; k++) {
        for (uint32_t code = 0; code < RTK_BIT_ALLOCATIONS; code++) {
            index->with_room[k][rtk_bit_allocations[code].widths[k]][code / 64] |= UINT64_C(1) << code % 64;
        }
        for (uint32_t width = RTK_WIDEST_COEFFICIENT; width--;) {
            index->with_room[k][width][0] |= index->with_room[k][width + 1][0];
            index->with_room[k][width][1] |= index->with_room[k][width + 1][1];
        }
    }
}

uint8_t rtk_piece_code(const rtk_allocation_index *index, const rtk_piece *piece) {
    uint32_t folded[RTK_MAX_SPAN] = {0};
    for (uint32_t c = 0; c < 4; c++) {
        for (uint32_t k = 0; k < RTK_MAX_SPAN; k++) {
            folded[k] |= rtk_folded(piece->fields[c][k]);
        }
    }
    uint32_t widest = 0;
    uint64_t low = UINT64_MAX;
    uint64_t high = UINT64_MAX;
    for (uint32_t k = 0; k < RTK_FIELDS; k++) {
        uint32_t width = rtk_bit_count(folded[k]);
        widest = width > widest ? width : widest;
        low &= index->with_room[k][width % 16][0];
        high &= index->with_room[k][width % 16][1];
    }
    if (piece->is_plain) {
        return (uint8_t)(RTK_BIT_ALLOCATIONS + widest);
    }
    if (widest > RTK_WIDEST_COEFFICIENT) {
        return RTK_CODES;
    }
    return (uint8_t)(low ? rtk_lowest_bit(low)
                         : 64 + rtk_lowest_bit(high)); /* the last bit allocation holds any */
}

static void write_record(uint8_t *bytes, uint8_t code, const int32_t *fields) {
    uint64_t pending = 0;
    uint32_t written = 0; /* whole bytes */
    for (uint32_t k = 0; k < RTK_FIELDS; k++) {
        uint32_t offset = field_offset(code, k);
        uint64_t field = (uint32_t)fields[k] & ((UINT64_C(1) << field_width(code, k)) - 1);
        pending = pending >> (offset / 8 - written) * 8 | field << offset % 8;
        written = offset / 8;
        memcpy(bytes + written, &pending, sizeof pending);
    }
}

void rtk_piece_write(uint8_t *bytes, uint8_t code, uint32_t channel_count, const rtk_piece *piece) {
    for (uint32_t c = 0; c < channel_count; c++, bytes += rtk_record_bytes[code]) {
        write_record(bytes, code, piece->fields[c]);
    }
}
