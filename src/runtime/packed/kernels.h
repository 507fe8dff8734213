/* The sampler's kernel is written once, in kernel/, and compiled once for each vector layer in simd/. All
 * of them give the same bits. This file says which ones a build has, and what they share. */
#ifndef RTK_RUNTIME_PACKED_KERNELS_H
#define RTK_RUNTIME_PACKED_KERNELS_H

#include "runtime/packed/layout.h"

#if defined(RTK_SIMD_NONE)
#elif defined(RTK_X86_INTRINSICS)
#define RTK_HAS_SSE4 1
/* GCC for Windows spills 32-byte vectors to a stack that it has not aligned (its bug 54412). A build that
 * passes -Wa,-muse-unaligned-vector-move is safe, and says so with RTK_UNALIGNED_VECTOR_MOVES. */
#if !defined(RTK_SIMD_SSE4_AT_MOST) &&                                                                       \
    (!defined(_WIN32) || !defined(__GNUC__) || defined(__clang__) || defined(RTK_UNALIGNED_VECTOR_MOVES))
#define RTK_HAS_AVX2 1
#endif
#elif (defined(__aarch64__) && defined(__ARM_NEON)) || defined(_M_ARM64)
#define RTK_HAS_NEON 1
#elif defined(__wasm_simd128__)
#define RTK_HAS_WASM_SIMD 1
#endif

/* A processor that runs one of these runs those before it too. */
enum {
    RTK_KERNEL_PORTABLE,
    RTK_KERNEL_128, /* SSE4.1, NEON or WebAssembly SIMD */
    RTK_KERNEL_256  /* AVX2 */
};

/* A time within a segment: `blend` of the way from `key`, counted from the segment's start, to the next. */
typedef struct rtk_moment {
    uint32_t segment, span, key;
    float blend;
    float progress; /* from the segment's first anchor to its second */
    int16_t share;  /* the blend, in 32768ths */
    bool is_end;    /* the last key, which is the last anchor alone */
} rtk_moment;

RTK_INLINE rtk_moment rtk_moment_at(const rtk_segmentation *segmentation, uint32_t key, float blend) {
    if (RTK_UNLIKELY(key == segmentation->last_key)) {
        return (rtk_moment){segmentation->segment_count - 1, 1, 0, 0, 0, 0, true};
    }
    uint32_t segment = key / segmentation->span;
    uint32_t left = segmentation->last_key - segment * segmentation->span;
    uint32_t span = left < segmentation->span ? left : segmentation->span;
    key %= segmentation->span;
    int16_t share = (int16_t)(blend / RTK_DST_UNIT);
    float progress = rtk_progress((float)key + (float)share * RTK_DST_UNIT, span);
    return (rtk_moment){segment, span, key, blend, progress, share, false};
}

RTK_INLINE rtk_cursor rtk_cursor_for(const rtk_bundle *bundle, const rtk_moment *moment) {
    rtk_cursor cursor = rtk_cursor_at(bundle, moment->segment);
    if (RTK_UNLIKELY(moment->is_end)) {
        cursor.row.anchors += cursor.row.anchor_bytes;
        cursor.row.anchor_bytes = 0;
    }
    return cursor;
}

/* What rtk_packed_ready keeps in the tracks' `layout`. */
typedef struct rtk_opened {
    rtk_segmentation segmentation;
    uint32_t first_segment, segment_bytes; /* in the first bundle: an offset, and the mean size */
    rtk_bundle first_bundle;
} rtk_opened;

/* A static assertion that every compiler and language knows. */
typedef char rtk_layout_has_room[sizeof(rtk_opened) <= sizeof(((struct rtk_tracks *)0)->layout) ? 1 : -1];

RTK_INLINE rtk_opened rtk_opened_of(const struct rtk_tracks *tracks) {
    rtk_opened opened;
    memcpy(&opened, tracks->layout, sizeof opened);
    return opened;
}

/* Both write only what the bundle lists, and leave the rest pose to their caller. */
typedef struct rtk_kernel {
    /* `pose` starts at the bundle's first node. */
    void (*sample_bundle)(const rtk_bundle *bundle, const rtk_moment *moment, const rtk_pose *pose);
    void (*sample_node)(const struct rtk_tracks *tracks, uint32_t node, uint32_t key, float blend,
                        rtk_transform *transform);
} rtk_kernel;

extern const rtk_kernel rtk_kernel_portable, rtk_kernel_128, rtk_kernel_256;

/* Brings four anchors of one width into four words. */
typedef struct rtk_anchor_lanes {
    uint32_t shuffle[4];
    int32_t raise[4];   /* the left shift that puts the field at the word's top */
    uint32_t factor[4]; /* the same as a product */
    int32_t lower[4];   /* the right shift that brings it down */
} rtk_anchor_lanes;

extern const rtk_anchor_lanes rtk_anchors_by_half_width[17];

#endif
