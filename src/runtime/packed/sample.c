/* Lays down the rest pose, and lets the processor's kernel write each bundle's tracks over it. */
#include "runtime/packed/kernels.h"
#include "runtime/packed/packed.h"

enum {
    CACHE_LINE = 64,
    FEW_SEGMENTS = 16 /* over more, their sizes drift too far from the mean for a good guess */
};

static const rtk_kernel *const kernels[] = {
    &rtk_kernel_portable,
#if defined(RTK_HAS_SSE4) || defined(RTK_HAS_NEON) || defined(RTK_HAS_WASM_SIMD)
    &rtk_kernel_128,
#endif
#ifdef RTK_HAS_AVX2
    &rtk_kernel_256,
#endif
};

/* Asking for a little too much is harmless, even past the tracks' end. */
RTK_INLINE void prefetch_bytes(const uint8_t *data, size_t offset, size_t size) {
    for (size_t end = offset + size + CACHE_LINE / 2; offset < end; offset += (size_t)4 * CACHE_LINE) {
        RTK_UNROLLED
        for (size_t line = 0; line < 4; line++) {
            uintptr_t address = (uintptr_t)data + offset + line * CACHE_LINE;
            RTK_PREFETCH((const void *)address); /* NOLINT(performance-no-int-to-ptr) */
        }
    }
}

/* A clip in a crowd is seldom in the cache, and each read that depends on another waits for memory anew. So
 * ask for everything at once, and guess the segment's place rather than wait for its offset. */
RTK_INLINE void prefetch_moment(const rtk_opened *opened, size_t segment) {
    const rtk_bundle *bundle = &opened->first_bundle;
    prefetch_bytes(bundle->data, 0, bundle->segment_offsets);
    prefetch_bytes(bundle->data, bundle->anchors + segment * bundle->anchor_bytes, 2 * bundle->anchor_bytes);
    prefetch_bytes(bundle->data, opened->first_segment + segment * opened->segment_bytes,
                   opened->segment_bytes);
    if (opened->segmentation.segment_count > FEW_SEGMENTS) {
        size_t offset = rtk_read_u32(bundle->data + bundle->segment_offsets + segment * sizeof(uint32_t));
        prefetch_bytes(bundle->data, offset, opened->segment_bytes);
    }
}

RTK_INLINE void copy_rest(const struct rtk_tracks *tracks, const rtk_pose *pose) {
    size_t count = tracks->node_count;
    memcpy(pose->rotations, tracks->rest_rotations, count * sizeof(float[4]));
    if (tracks->has_trs && pose->translations) {
        memcpy(pose->translations, tracks->rest_translations, count * sizeof(float[3]));
    }
    if (tracks->has_trs && pose->scales) {
        memcpy(pose->scales, tracks->rest_scales, count * sizeof(float[3]));
    }
}

void rtk_packed_sample(const struct rtk_tracks *tracks, uint32_t key, float blend, const rtk_pose *pose) {
    rtk_opened opened = rtk_opened_of(tracks);
    rtk_moment moment = rtk_moment_at(&opened.segmentation, key, blend);
    if (opened.first_bundle.moving_count) {
        prefetch_moment(&opened, moment.segment);
    }
    copy_rest(tracks, pose);
    const rtk_kernel *kernel = kernels[tracks->kernel];
    kernel->sample_bundle(&opened.first_bundle, &moment, pose);
    const uint8_t *data = tracks->data;
    for (size_t first = RTK_BUNDLE_NODES; first < tracks->node_count; first += RTK_BUNDLE_NODES) {
        data += rtk_read_u32(data);
        rtk_bundle bundle = rtk_bundle_at(data, &opened.segmentation);
        rtk_pose part = {pose->rotations + first, pose->translations ? pose->translations + first : NULL,
                         pose->scales ? pose->scales + first : NULL};
        kernel->sample_bundle(&bundle, &moment, &part);
    }
}

RTK_NO_INLINE static void sample_later_node(const struct rtk_tracks *tracks, uint32_t node, uint32_t key,
                                            float blend, rtk_transform *transform) {
    struct rtk_tracks later = *tracks;
    for (; node >= RTK_BUNDLE_NODES; node -= RTK_BUNDLE_NODES) {
        later.data += rtk_read_u32(later.data);
    }
    rtk_packed_ready(&later);
    kernels[tracks->kernel]->sample_node(&later, node, key, blend, transform);
}

void rtk_packed_sample_node(const struct rtk_tracks *tracks, uint32_t node, uint32_t key, float blend,
                            rtk_transform *transform) {
    memcpy(transform->rotation, tracks->rest_rotations + node * sizeof(float[4]), sizeof(float[4]));
    if (tracks->has_trs) {
        memcpy(transform->translation, tracks->rest_translations + node * sizeof(float[3]), sizeof(float[3]));
        memcpy(transform->scale, tracks->rest_scales + node * sizeof(float[3]), sizeof(float[3]));
    }
    if (RTK_UNLIKELY(node >= RTK_BUNDLE_NODES)) {
        sample_later_node(tracks, node, key, blend, transform);
    } else {
        kernels[tracks->kernel]->sample_node(tracks, node, key, blend, transform);
    }
}
