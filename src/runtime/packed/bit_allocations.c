/* The tables that follow from bit_allocation_list.h, worked out by the compiler. */
#include "runtime/packed/bit_allocation_list.h"
#include "runtime/packed/record.h"

// clang-format off
#define EACH_FIELD(F, code) \
    F(code, 0) F(code, 1) F(code, 2) F(code, 3) F(code, 4) F(code, 5) F(code, 6) F(code, 7) \
    F(code, 8) F(code, 9) F(code, 10) F(code, 11) F(code, 12) F(code, 13) F(code, 14)

#define WIDTH(code, k) WIDTH_##code##_##k
#define OFFSET(code, k) OFFSET_##code##_##k
#define END(code, k) (OFFSET(code, k) + WIDTH(code, k))

/* A field follows the one before, but starts a new byte rather than span three. Field 8 always does. */
#define PLACE(code, digits, k, start) \
    WIDTH(code, k) = (int)((digits) >> (56 - 4 * (k)) & 15), \
    OFFSET(code, k) = (start) % 8 + WIDTH(code, k) > 16 ? ((start) + 7) / 8 * 8 : (start),
#define FOLLOW(code, digits, k, before) PLACE(code, digits, k, END(code, before))
#define PLACE_ALL(code, digits) \
    PLACE(code, digits##ULL, 0, 0) FOLLOW(code, digits##ULL, 1, 0) FOLLOW(code, digits##ULL, 2, 1) \
    FOLLOW(code, digits##ULL, 3, 2) FOLLOW(code, digits##ULL, 4, 3) FOLLOW(code, digits##ULL, 5, 4) \
    FOLLOW(code, digits##ULL, 6, 5) FOLLOW(code, digits##ULL, 7, 6) PLACE(code, digits##ULL, 8, (END(code, 7) + 7) / 8 * 8) \
    FOLLOW(code, digits##ULL, 9, 8) FOLLOW(code, digits##ULL, 10, 9) FOLLOW(code, digits##ULL, 11, 10) \
    FOLLOW(code, digits##ULL, 12, 11) FOLLOW(code, digits##ULL, 13, 12) FOLLOW(code, digits##ULL, 14, 13) \
    BYTES_##code = (END(code, 14) + 7) / 8,

enum { RTK_BIT_ALLOCATION_LIST(PLACE_ALL) };

#define WIDTH_ITEM(code, k) WIDTH(code, k),
#define OFFSET_ITEM(code, k) OFFSET(code, k),
#define ALLOCATION(code, digits) {{EACH_FIELD(WIDTH_ITEM, code)}, {EACH_FIELD(OFFSET_ITEM, code)}},

const rtk_bit_allocation rtk_bit_allocations[RTK_BIT_ALLOCATIONS] = {RTK_BIT_ALLOCATION_LIST(ALLOCATION)};

#define MIDDLE(code) (OFFSET(code, 8) / 8)
#define BYTE_IN_WINDOW(code, k) ((OFFSET(code, k) / 8 + 16 - MIDDLE(code)) % 16)
#define SHUFFLE_ITEM(code, k) (uint16_t)(BYTE_IN_WINDOW(code, k) * 0x101 + 0x100),
#define RAISE_ITEM(code, k) (uint16_t)((WIDTH(code, k) > 0) << (16 - OFFSET(code, k) % 8 - WIDTH(code, k))),
#define LOWER_ITEM(code, k) 1 << WIDTH(code, k),
#define LANES(code, digits) \
    {{EACH_FIELD(SHUFFLE_ITEM, code)}, {EACH_FIELD(RAISE_ITEM, code)}, {EACH_FIELD(LOWER_ITEM, code)}, \
     MIDDLE(code), BYTES_##code, {0}},

#define PLAIN_BYTES(width) ((RTK_FIELDS * (width) + 7) / 8)
#define FOUR_WIDTHS(F, first) F(first) F((first) + 1) F((first) + 2) F((first) + 3)
#define EACH_PLAIN_WIDTH(F) \
    FOUR_WIDTHS(F, 0) FOUR_WIDTHS(F, 4) FOUR_WIDTHS(F, 8) FOUR_WIDTHS(F, 12) \
    FOUR_WIDTHS(F, 16) FOUR_WIDTHS(F, 20) FOUR_WIDTHS(F, 24) FOUR_WIDTHS(F, 28) F(32)
#define PLAIN_LANES(width) {{0}, {0}, {0}, 0, PLAIN_BYTES(width), {0}},

RTK_ALIGNED(64) const rtk_allocation_lanes rtk_allocations_in_lanes[RTK_CODES] = {
    RTK_BIT_ALLOCATION_LIST(LANES) EACH_PLAIN_WIDTH(PLAIN_LANES)};

#define ALLOCATION_SIZE(code, digits) BYTES_##code,
#define PLAIN_SIZE(width) PLAIN_BYTES(width),

const uint8_t rtk_record_bytes[RTK_CODES] = {RTK_BIT_ALLOCATION_LIST(ALLOCATION_SIZE) EACH_PLAIN_WIDTH(PLAIN_SIZE)};
// clang-format on
