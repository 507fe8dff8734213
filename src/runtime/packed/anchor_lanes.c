/* Where four anchors of each width lie, worked out by the compiler. */
#include "runtime/packed/kernels.h"

// clang-format off
#define EACH_LANE(F, width) {F(0, width), F(1, width), F(2, width), F(3, width)}
#define SHUFFLE(lane, width) ((lane) * (width) / 8 * 0x01010101U + 0x03020100U)
#define RAISE(lane, width) (32 - (width) - (lane) * (width) % 8)
#define FACTOR(lane, width) (uint32_t)(UINT64_C(1) << RAISE(lane, width) & UINT32_MAX)
#define LOWER(lane, width) (32 - (width))
#define ANCHORS(width) \
    {EACH_LANE(SHUFFLE, width), EACH_LANE(RAISE, width), EACH_LANE(FACTOR, width), EACH_LANE(LOWER, width)}

RTK_ALIGNED(64) const rtk_anchor_lanes rtk_anchors_by_half_width[17] = {
    ANCHORS(0), ANCHORS(2), ANCHORS(4), ANCHORS(6), ANCHORS(8), ANCHORS(10), ANCHORS(12), ANCHORS(14),
    ANCHORS(16), ANCHORS(18), ANCHORS(20), ANCHORS(22), ANCHORS(24), ANCHORS(26), ANCHORS(28), ANCHORS(32),
    ANCHORS(32)};
// clang-format on
