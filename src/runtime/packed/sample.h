/* What the portable and the vector sampler share. */
#ifndef RTK_RUNTIME_PACKED_SAMPLE_H
#define RTK_RUNTIME_PACKED_SAMPLE_H

#include "runtime/packed/layout.h"

/* A time within a segment: `blend` of the way from `key`, counted from the segment's start, to the next. */
typedef struct rtk_moment {
    uint32_t segment, span, key;
    float blend;
    int16_t share;  /* the blend, in 32768ths */
    float progress; /* from the segment's first anchor to its second */
    bool is_end;    /* the last key, which is the last anchor alone */
} rtk_moment;

static inline rtk_cursor rtk_cursor_for(const rtk_bundle *bundle, const rtk_moment *moment) {
    rtk_cursor cursor = rtk_cursor_at(bundle, moment->segment);
    if (moment->is_end) {
        cursor.row.anchors += cursor.row.anchor_bytes;
        cursor.row.anchor_bytes = 0;
    }
    return cursor;
}

#if defined(__GNUC__) && defined(__x86_64__)
#define RTK_PACKED_AVX2 1

/* Writes the moving tracks, and the constants of the two integer forms. `pose` starts at the bundle's first
 * node. */
void rtk_packed_sample_avx2(const rtk_bundle *bundle, const rtk_moment *moment, const rtk_pose *pose);
#endif

/* Where a property of a node goes; NULL if the pose does not ask for it. */
static inline float *rtk_pose_slot(const rtk_pose *pose, rtk_property property, size_t node) {
    if (property == RTK_ROTATION) {
        return pose->rotations[node];
    }
    float(*vectors)[3] = property == RTK_TRANSLATION ? pose->translations : pose->scales;
    return vectors ? vectors[node] : NULL;
}

/* What rtk_packed_open keeps in the tracks' `layout`. */
typedef struct rtk_opened {
    rtk_segmentation segmentation;
    rtk_bundle first_bundle;
} rtk_opened;

static inline rtk_segmentation rtk_tracks_segmentation(const struct rtk_tracks *tracks) {
    rtk_segmentation segmentation;
    memcpy(&segmentation, tracks->layout, sizeof segmentation);
    return segmentation;
}

#endif
