/* Runtime tracks of random bytes, with every form, width and record code that the format allows. No encoder
 * would write them, so they reach what clips seldom do: wrapping sums, 32-bit anchors, groups of any size. */
#ifndef RTK_TESTS_RUNTIME_RANDOM_TRACKS_H
#define RTK_TESTS_RUNTIME_RANDOM_TRACKS_H

#include "runtime/packed/layout.h"
#include "support/random.h"

typedef struct track_forge {
    uint64_t seed;
    uint8_t *end; /* of what has been written */
} track_forge;

static inline uint32_t forge_below(track_forge *forge, uint32_t limit) {
    return (uint32_t)(random_bits(&forge->seed) % limit);
}

static inline void forge_bytes(track_forge *forge, size_t count, uint32_t least, uint32_t most) {
    for (size_t i = 0; i < count; i++) {
        *forge->end++ = (uint8_t)(least + forge_below(forge, most - least + 1));
    }
}

/* Each property's nodes are a shuffle of all, cut into its forms and the rest pose. */
static inline void forge_lists(track_forge *forge, uint8_t *counts, uint32_t node_count, bool can_move) {
    uint8_t unlisted[RTK_PROPERTIES][RTK_BUNDLE_NODES];
    uint32_t left[RTK_PROPERTIES] = {node_count, node_count, node_count};
    for (uint32_t i = 0; i < RTK_PROPERTIES * node_count; i++) {
        unlisted[i / node_count][i % node_count] = (uint8_t)(i % node_count);
    }
    for (rtk_form form = 0; form < RTK_FORMS; form++) {
        rtk_property property = rtk_form_property(form);
        uint32_t most = form < RTK_FIRST_MOVING_FORM ? left[property] / 4 + (left[property] > 0)
                                                     : can_move * left[property];
        counts[form] = (uint8_t)(forge_below(forge, 3) ? forge_below(forge, most + 1) : 0);
        for (uint32_t i = 0; i < counts[form]; i++) {
            uint8_t *picked = &unlisted[property][forge_below(forge, left[property])];
            *forge->end++ = *picked;
            *picked = unlisted[property][--left[property]];
        }
    }
}

static inline void forge_constants_and_centres(track_forge *forge, const rtk_bundle *bundle) {
    const uint8_t *counts = bundle->counts;
    forge_bytes(forge, (size_t)4 * counts[RTK_FORM_ROTATION_I8] + (size_t)8 * counts[RTK_FORM_ROTATION_I16],
                0, forge_below(forge, 8) ? 255 : 0);
    for (uint32_t i = 0; forge->end < bundle->data + bundle->centres; i++, forge->end += sizeof(float)) {
        float value = i < 4U * counts[RTK_FORM_ROTATION_F32] ? (float)forge_below(forge, 2) - 0.5F
                                                             : (float)forge_below(forge, 1000);
        memcpy(forge->end, &value, sizeof value);
    }
    forge_bytes(forge, bundle->quantisers - bundle->centres, 0, forge_below(forge, 8) ? 255 : 1);
}

/* Returns the size of one anchor of all channels. */
static inline size_t forge_rows(track_forge *forge, const rtk_bundle *bundle, uint8_t *widths) {
    size_t anchor_bytes = 0;
    for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
        for (uint32_t row = 0; row < rtk_group_rows(&group); row++, widths++) {
            *widths = (uint8_t)rtk_row_width(forge_below(forge, 33));
            uint32_t most = group.property == RTK_ROTATION ? RTK_MAX_ROTATION_QUANTISER - 3U * *widths
                                                           : RTK_MAX_VECTOR_QUANTISER;
            forge_bytes(forge, rtk_row_lanes(&group, row), most - 80, most);
            anchor_bytes += rtk_row_bytes(rtk_row_lanes(&group, row), *widths);
        }
    }
    return anchor_bytes;
}

static inline void forge_segment(track_forge *forge, const rtk_bundle *bundle) {
    forge_bytes(forge, bundle->moving_count, 160, forge_below(forge, 4) ? 200 : 255);
    const uint8_t *codes = forge->end;
    forge_bytes(forge, bundle->moving_count, 0,
                forge_below(forge, 2) ? RTK_CODES - 1 : RTK_BIT_ALLOCATIONS - 1);
    for (size_t track = 0; track < bundle->moving_count; track++) {
        forge_bytes(forge, (size_t)rtk_track_channels(bundle->counts, track) * rtk_record_bytes[codes[track]],
                    0, 255);
    }
}

static inline void forge_bundle(track_forge *forge, uint32_t node_count,
                                const rtk_segmentation *segmentation) {
    uint8_t *data = forge->end;
    memset(data, 0, RTK_BUNDLE_HEAD_BYTES);
    forge->end += RTK_BUNDLE_HEAD_BYTES;
    forge_lists(forge, data + RTK_BUNDLE_COUNTS, node_count, segmentation->segment_count > 0);
    rtk_bundle bundle = rtk_bundle_at(data, segmentation);
    forge_constants_and_centres(forge, &bundle);
    uint16_t anchor_bytes = (uint16_t)forge_rows(forge, &bundle, data + bundle.widths);
    memcpy(data + RTK_BUNDLE_ANCHOR_BYTES, &anchor_bytes, sizeof anchor_bytes);
    forge->end = data + bundle.anchors;
    forge_bytes(forge, (size_t)(segmentation->segment_count + 1) * anchor_bytes, 0, 255);
    for (size_t segment = 0; bundle.moving_count && segment < segmentation->segment_count; segment++) {
        uint32_t offset = (uint32_t)(forge->end - data);
        memcpy(data + bundle.segment_offsets + segment * sizeof offset, &offset, sizeof offset);
        forge_segment(forge, &bundle);
    }
    uint32_t size = (uint32_t)(forge->end - data);
    memcpy(data, &size, sizeof size);
}

/* Returns their size. Up to 33 keys take less than 2 KiB a node. */
static inline size_t forge_tracks(uint8_t *data, uint32_t node_count, uint32_t key_count, uint64_t seed) {
    track_forge forge = {seed, data};
    rtk_segmentation segmentation = rtk_segmentation_of(key_count);
    for (uint32_t first = 0; first < node_count; first += RTK_BUNDLE_NODES) {
        forge_bundle(&forge, rtk_bundle_node_count(node_count, first), &segmentation);
    }
    memset(forge.end, 0, RTK_TAIL_BYTES);
    return (size_t)(forge.end - data) + RTK_TAIL_BYTES;
}

#endif
