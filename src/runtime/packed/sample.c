/* Lays down the rest pose, and lets the processor's kernel write each bundle's tracks over it. */
#include "runtime/packed/kernels.h"
#include "runtime/packed/packed.h"

enum {
    CACHE_LINE = 64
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

RTK_INLINE void prefetch_bytes(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size + CACHE_LINE - 1; i += CACHE_LINE) {
        RTK_PREFETCH(bytes + i);
    }
}

RTK_INLINE void prefetch_moment(const struct rtk_tracks *tracks, const rtk_opened *opened,
                                const rtk_moment *moment) {
    const rtk_bundle *bundle = &opened->first_bundle;
    if (!bundle->moving_count)
        return;
    uint32_t offset =
        rtk_read_u32(bundle->data + bundle->segment_offsets + moment->segment * sizeof(uint32_t));
    prefetch_bytes(bundle->data, bundle->segment_offsets);
    prefetch_bytes(bundle->data + bundle->anchors + (size_t)moment->segment * bundle->anchor_bytes,
                   2 * (size_t)bundle->anchor_bytes);
    prefetch_bytes(bundle->data + offset, opened->segment_bytes);
    (void)tracks;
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
#ifndef NOPF
    prefetch_moment(tracks, &opened, &moment);
#endif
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
