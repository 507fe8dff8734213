/* A record: what one channel does between the two anchors of a segment. See docs/format-packed.md.
 *
 * This is transform coding. Smooth motion less the line between its anchors has most of its energy in the
 * first few coefficients of a sine transform (DST), so a bit allocation gives those more bits and the last
 * often none. Motion with jumps is cheaper as plain keys. */
#ifndef RTK_RUNTIME_PACKED_RECORD_H
#define RTK_RUNTIME_PACKED_RECORD_H

#include "portable/bits.h"
#include "portable/bytes.h"

#include <stdbool.h>

enum {
    RTK_MAX_SPAN = 16,                    /* intervals between keys in a segment */
    RTK_FIELDS = RTK_MAX_SPAN - 1,        /* numbers in a record */
    RTK_BIT_ALLOCATIONS = 128,            /* codes below this hold DST coefficients */
    RTK_CODES = RTK_BIT_ALLOCATIONS + 33, /* the others hold plain keys of 0 to 32 bits */
    RTK_WIDEST_COEFFICIENT = 14,          /* bits */
    RTK_DST_BITS = 15,                    /* of the basis, after the point */
    RTK_DST_BASIS_ROWS = RTK_MAX_SPAN * (RTK_MAX_SPAN + 1) / 2 + 1,
    RTK_POWER_OF_ONE = 192, /* the argument for which rtk_power is 1 */
    RTK_POWERS_AN_OCTAVE = 4,
    RTK_POWER_BIAS = 127 * RTK_POWERS_AN_OCTAVE - RTK_POWER_OF_ONE
};

#define RTK_DST_UNIT (1.0F / (1 << RTK_DST_BITS))

/* Where a bit allocation puts its fields. None spans more than two bytes, so a byte shuffle can bring each
 * into a 16-bit lane. */
typedef struct rtk_bit_allocation {
    uint8_t widths[RTK_MAX_SPAN], offsets[RTK_MAX_SPAN]; /* in bits */
} rtk_bit_allocation;

/* The same for vector code, which loads the 32 bytes around the middle of a record, where field 8 starts. */
typedef struct rtk_allocation_lanes {
    uint16_t shuffle[RTK_MAX_SPAN];
    uint16_t raise[RTK_MAX_SPAN];             /* the low half of this product has the field at its top */
    uint16_t lower[RTK_MAX_SPAN];             /* the high half of this signed product is the field */
    size_t middle, size;                      /* in bytes */
    uint8_t padding[32 - 2 * sizeof(size_t)]; /* to two cache lines */
} rtk_allocation_lanes;

extern const rtk_bit_allocation rtk_bit_allocations[RTK_BIT_ALLOCATIONS];
extern const rtk_allocation_lanes rtk_allocations_in_lanes[RTK_CODES]; /* plain keys read as zeros */
extern const uint8_t rtk_record_bytes[RTK_CODES];
extern const int16_t rtk_dst_basis[RTK_DST_BASIS_ROWS][RTK_MAX_SPAN];

/* One track's records in one segment. They share a code, and follow one another. */
typedef struct rtk_piece {
    bool is_plain;
    uint8_t segment_scale;
    int32_t fields[4][RTK_MAX_SPAN]; /* zero from span - 1 on, and for a channel that the track lacks */
} rtk_piece;

/* 32767 sin(pi key k / span), for k from 1 on. `key` is at most `span`. */
static inline const int16_t *rtk_dst_basis_at(uint32_t span, uint32_t key) {
    return rtk_dst_basis[span * (span - 1) / 2 + key];
}

static inline uint32_t rtk_at_most(uint32_t value, uint32_t most) {
    return value < most ? value : most;
}

static inline float rtk_float_from_bits(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* 1, 1.25, 1.5 or 1.75 times a power of two. */
static inline float rtk_power(uint32_t code) {
    return rtk_float_from_bits((code + RTK_POWER_BIAS) << 21);
}

/* 0, -1, 1, -2... become 0, 1, 2, 3..., which need as many bits as their two's complements. */
static inline uint32_t rtk_folded(int32_t value) {
    return (uint32_t)value << 1 ^ (0 - ((uint32_t)value >> 31));
}

static inline uint32_t rtk_bit_count(uint32_t value) {
    return rtk_highest_bit((uint64_t)value << 1 | 1);
}

/* Reads eight bytes from the field's first on. */
static inline int32_t rtk_field_read(const uint8_t *bytes, uint32_t offset, uint32_t width) {
    uint32_t spare = 32 - width;
    uint32_t raised = (uint32_t)(rtk_read_u64(bytes + offset / 8) >> offset % 8 << spare);
    return (int32_t)raised >> spare % 32;
}

/* The field's bits must be zero. Rewrites eight bytes from its first on. */
static inline void rtk_field_write(uint8_t *bytes, uint32_t offset, uint32_t width, int32_t value) {
    uint64_t field = (uint32_t)value & ((UINT64_C(1) << width) - 1);
    uint64_t word = rtk_read_u64(bytes + offset / 8) | field << offset % 8;
    memcpy(bytes + offset / 8, &word, sizeof word);
}

static inline float rtk_progress(float key, uint32_t span) {
    return key / (float)span;
}

/* A channel's value at an inner key, in quantiser steps, from its anchors and the weighted sum of its
 * coefficients. */
static inline float rtk_dst_value_of_floats(float from, float to, float progress, float sum,
                                            float segment_scale) {
    return from + (to - from) * progress + sum * (segment_scale * RTK_DST_UNIT);
}

static inline float rtk_dst_value(int32_t from, int32_t to, float progress, int32_t sum,
                                  float segment_scale) {
    return rtk_dst_value_of_floats((float)from, (float)to, progress, (float)sum, segment_scale);
}

static inline float rtk_plain_value(int32_t from, int32_t field, float segment_scale) {
    return (float)(from + field * (double)segment_scale);
}

/* Leaves the segment scale as it is. */
void rtk_piece_read(const uint8_t *bytes, uint8_t code, uint32_t channel_count, rtk_piece *piece);

/* [field][width]: one bit for each bit allocation in which that field has at least that width. */
typedef struct rtk_allocation_index {
    uint64_t with_room[RTK_FIELDS][16][RTK_BIT_ALLOCATIONS / 64];
} rtk_allocation_index;

void rtk_allocation_index_build(rtk_allocation_index *index);

/* The first code whose records hold the piece; RTK_CODES if its coefficients are too wide. */
uint8_t rtk_piece_code(const rtk_allocation_index *index, const rtk_piece *piece);

/* Writes rtk_record_bytes[code] bytes a channel, and up to eight zeros after them. */
void rtk_piece_write(uint8_t *bytes, uint8_t code, uint32_t channel_count, const rtk_piece *piece);

#endif
