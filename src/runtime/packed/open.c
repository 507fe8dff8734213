/* Checks runtime-profile tracks, so that the samplers need not. */
#include "runtime/floats.h"
#include "runtime/packed/kernels.h"
#include "runtime/packed/packed.h"

#ifdef RTK_HAS_SSE4
#include "portable/x86.h"
#endif

static const char cut_short[] = "packed tracks that end too soon";

static const char *check_lists(const rtk_bundle *bundle, uint32_t node_count, bool has_trs) {
    bool seen[RTK_PROPERTIES][RTK_BUNDLE_NODES] = {0};
    const uint8_t *node = bundle->data + RTK_BUNDLE_HEAD_BYTES;
    for (rtk_form form = 0; form < RTK_FORMS; form++) {
        rtk_property property = rtk_form_property(form);
        for (uint32_t i = 0; i < bundle->counts[form]; i++, node++) {
            if (*node >= node_count || seen[property][*node] || (property != RTK_ROTATION && !has_trs)) {
                return "a packed track without a place in the pose";
            }
            seen[property][*node] = true;
        }
    }
    return NULL;
}

static const char *check_constants(const rtk_bundle *bundle) {
    const uint8_t *counts = bundle->counts;
    size_t vector_count = (size_t)counts[RTK_FORM_TRANSLATION_F32] + counts[RTK_FORM_SCALE_F32];
    const uint8_t *vectors = bundle->data + bundle->centres - vector_count * sizeof(float[3]);
    const uint8_t *rotations = vectors - counts[RTK_FORM_ROTATION_F32] * sizeof(float[4]);
    if (!rtk_are_unit_quaternions(rotations, counts[RTK_FORM_ROTATION_F32]) ||
        !rtk_are_finite(vectors, 3 * vector_count)) {
        return "a bad number in a constant track";
    }
    return NULL;
}

static const char *check_rows(const rtk_bundle *bundle) {
    const uint8_t *quantiser = bundle->data + bundle->quantisers;
    const uint8_t *width = bundle->data + bundle->widths;
    size_t anchor_bytes = 0;
    for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
        int coarsest = group.property == RTK_ROTATION ? RTK_MAX_ROTATION_QUANTISER : RTK_MAX_VECTOR_QUANTISER;
        for (uint32_t row = 0; row < rtk_group_rows(&group); row++, width++) {
            uint32_t lanes = rtk_row_lanes(&group, row);
            for (uint32_t lane = 0; lane < lanes; lane++) {
                if (*quantiser++ > coarsest) {
                    return "a packed track with too large a quantiser step";
                }
            }
            if (*width != rtk_row_width(*width)) {
                return "a bad width of anchors";
            }
            anchor_bytes += rtk_row_bytes(lanes, *width);
        }
    }
    return anchor_bytes == bundle->anchor_bytes ? NULL : "anchors that disagree with their widths";
}

static const char *check_segments(const rtk_bundle *bundle, size_t size, uint32_t segment_count) {
    uint64_t at = bundle->anchors + (segment_count + UINT64_C(1)) * bundle->anchor_bytes;
    for (size_t segment = 0; bundle->moving_count && segment < segment_count; segment++) {
        if (at != rtk_read_u32(bundle->data + bundle->segment_offsets + segment * sizeof(uint32_t))) {
            return "a segment out of place";
        }
        at += 2 * bundle->moving_count;
        if (at > size) {
            return cut_short;
        }
        const uint8_t *codes = bundle->data + at - bundle->moving_count;
        for (size_t track = 0; track < bundle->moving_count; track++) {
            if (codes[track] >= RTK_CODES) {
                return "records of an unknown kind";
            }
            at += (size_t)rtk_track_channels(bundle->counts, track) * rtk_record_bytes[codes[track]];
        }
    }
    return at == size ? NULL : "segments that do not fill their bundle";
}

static const char *check_bundle(const struct rtk_tracks *tracks, const uint8_t *data, size_t size,
                                uint32_t node_count) {
    rtk_segmentation segmentation = rtk_segmentation_of(tracks->key_count);
    rtk_bundle bundle = rtk_bundle_at(data, &segmentation);
    if (bundle.anchors > size) {
        return cut_short;
    }
    if (bundle.moving_count && !segmentation.segment_count) {
        return "a moving track in a clip of one key";
    }
    const char *fault = check_lists(&bundle, node_count, tracks->has_trs);
    fault = fault ? fault : check_constants(&bundle);
    fault = fault ? fault : check_rows(&bundle);
    return fault ? fault : check_segments(&bundle, size, segmentation.segment_count);
}

static uint8_t best_kernel(void) {
#if defined(RTK_HAS_SSE4)
    rtk_x86_features features = rtk_x86_detect();
#ifdef RTK_HAS_AVX2
    if (features.avx2) {
        return RTK_KERNEL_256;
    }
#endif
    return features.sse4 ? RTK_KERNEL_128 : RTK_KERNEL_PORTABLE;
#elif defined(RTK_HAS_NEON) || defined(RTK_HAS_WASM_SIMD)
    return RTK_KERNEL_128;
#else
    return RTK_KERNEL_PORTABLE;
#endif
}

void rtk_packed_ready(struct rtk_tracks *tracks) {
    rtk_segmentation segmentation = rtk_segmentation_of(tracks->key_count);
    rtk_opened opened = {segmentation, 0, 0, rtk_bundle_at(tracks->data, &segmentation)};
    if (opened.first_bundle.moving_count && segmentation.segment_count) {
        opened.first_segment = rtk_read_u32(tracks->data + opened.first_bundle.segment_offsets);
        opened.segment_bytes =
            (rtk_read_u32(tracks->data) - opened.first_segment) / segmentation.segment_count;
    }

    memcpy(tracks->layout, &opened, sizeof opened);
}

const char *rtk_packed_open(struct rtk_tracks *tracks) {
    if (tracks->size < RTK_TAIL_BYTES || !tracks->key_count) {
        return cut_short;
    }
    tracks->kernel = best_kernel();
    const uint8_t *data = tracks->data;
    size_t left = tracks->size - RTK_TAIL_BYTES;
    for (uint64_t first = 0; first < tracks->node_count; first += RTK_BUNDLE_NODES) {
        size_t size = rtk_read_u32(data);
        if (size < RTK_BUNDLE_HEAD_BYTES || size > left) {
            return cut_short;
        }
        const char *fault =
            check_bundle(tracks, data, size, rtk_bundle_node_count(tracks->node_count, (uint32_t)first));
        if (fault) {
            return fault;
        }
        data += size;
        left -= size;
    }
    rtk_packed_ready(tracks);
    return left ? "bytes after the packed tracks" : NULL;
}
