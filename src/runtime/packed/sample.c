/* The portable sampler, and the choice of kernel. */
#include "runtime/packed/sample.h"

#include "runtime/packed/channels.h"
#include "runtime/packed/packed.h"
#include "runtime/packed/rotation.h"

enum {
    EVERY_NODE = RTK_BUNDLE_NODES
};

/* Either all of a bundle's nodes, or one, which then goes to the pose's first element. */
typedef struct request {
    rtk_pose pose;
    uint32_t node;
} request;

static float *slot_of(const request *wanted, rtk_property property, uint8_t node) {
    if (wanted->node == EVERY_NODE) {
        return rtk_pose_slot(&wanted->pose, property, node);
    }
    return node == wanted->node ? rtk_pose_slot(&wanted->pose, property, 0) : NULL;
}

static inline void read_constant(rtk_form form, const uint8_t *bytes, float *out) {
    if (form >= RTK_FORM_ROTATION_F32) {
        memcpy(out, bytes, rtk_form_bytes(form));
        return;
    }
    float q[4];
    for (size_t i = 0; i < 4; i++) {
        q[i] = form == RTK_FORM_ROTATION_I8 ? (float)(int8_t)bytes[i]
                                            : (float)(int16_t)rtk_read_u16(bytes + 2 * i);
    }
    rtk_packed_normalize(q, out);
}

static inline __attribute__((always_inline)) void
sample_constants(const rtk_bundle *bundle, rtk_form first_form, const request *wanted) {
    const uint8_t *nodes = bundle->data + RTK_BUNDLE_HEAD_BYTES;
    const uint8_t *values = bundle->data + bundle->constants;
#pragma GCC unroll 5
    for (rtk_form form = 0; form < RTK_FIRST_MOVING_FORM; form++) {
        for (size_t i = 0; form >= first_form && i < bundle->counts[form]; i++) {
            float *out = slot_of(wanted, rtk_form_property(form), nodes[i]);
            if (out) {
                read_constant(form, values + i * rtk_form_bytes(form), out);
            }
        }
        nodes += bundle->counts[form];
        values += bundle->counts[form] * rtk_form_bytes(form);
    }
}

static void sample_group(const rtk_bundle *bundle, const rtk_group *group, rtk_cursor *cursor,
                         const rtk_moment *moment, const request *wanted) {
    float *slots[RTK_GROUP_TRACKS] = {0};
    uint32_t lanes = 0;
    for (uint32_t lane = 0; lane < group->count; lane++) {
        slots[lane] =
            slot_of(wanted, group->property, bundle->data[bundle->moving_nodes + group->first + lane]);
        lanes |= (uint32_t)(slots[lane] != NULL) << lane;
    }
    float channels[RTK_GROUP_TRACKS][4];
    rtk_read_group(cursor, group, moment, lanes, channels);
    for (size_t lane = 0; lane < group->count; lane++) {
        if (slots[lane] && group->property == RTK_ROTATION) {
            const uint8_t *centre = bundle->data + bundle->centres + (group->first + lane) * RTK_CENTRE_BYTES;
            rtk_packed_rotation((const int8_t *)centre, channels[lane], slots[lane]);
        } else if (slots[lane]) {
            memcpy(slots[lane], channels[lane], sizeof(float[3]));
        }
    }
}

static void sample_portably(const rtk_bundle *bundle, const rtk_moment *moment, const request *wanted) {
    sample_constants(bundle, 0, wanted);
    if (bundle->moving_count) {
        rtk_cursor cursor = rtk_cursor_for(bundle, moment);
        for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
            sample_group(bundle, &group, &cursor, moment, wanted);
        }
    }
}

static rtk_moment moment_at(const rtk_segmentation *segmentation, uint32_t key, float blend) {
    if (key == segmentation->last_key) {
        return (rtk_moment){.segment = segmentation->segment_count - 1, .span = 1, .is_end = true};
    }
    rtk_moment moment = {
        .segment = key / segmentation->span, .key = key % segmentation->span, .blend = blend};
    moment.span = rtk_segment_span(segmentation, moment.segment);
    moment.share = (int16_t)(blend * 0x1p15F);
    moment.progress = rtk_progress((float)moment.key + (float)moment.share * 0x1p-15F, moment.span);
    return moment;
}

/* The rest pose of `count` nodes from `first` on goes to the start of `pose`. */
static void copy_rest(const struct rtk_tracks *tracks, size_t first, size_t count, const rtk_pose *pose) {
    memcpy(pose->rotations, tracks->rest_rotations + first * sizeof(float[4]), count * sizeof(float[4]));
    if (tracks->has_trs && pose->translations) {
        memcpy(pose->translations, tracks->rest_translations + first * sizeof(float[3]),
               count * sizeof(float[3]));
    }
    if (tracks->has_trs && pose->scales) {
        memcpy(pose->scales, tracks->rest_scales + first * sizeof(float[3]), count * sizeof(float[3]));
    }
}

void rtk_packed_sample(const struct rtk_tracks *tracks, uint32_t key, float blend, const rtk_pose *pose) {
    rtk_segmentation segmentation = rtk_tracks_segmentation(tracks);
    rtk_moment moment = moment_at(&segmentation, key, blend);
    copy_rest(tracks, 0, tracks->node_count, pose);
    const uint8_t *data = tracks->data;
    for (size_t first = 0; first < tracks->node_count;
         first += RTK_BUNDLE_NODES, data += rtk_read_u32(data)) {
        rtk_bundle bundle;
        if (first) {
            bundle = rtk_bundle_at(data, &segmentation);
        } else {
            memcpy(&bundle, (const char *)tracks->layout + offsetof(rtk_opened, first_bundle), sizeof bundle);
        }
        request wanted = {{pose->rotations + first, pose->translations ? pose->translations + first : NULL,
                           pose->scales ? pose->scales + first : NULL},
                          EVERY_NODE};
#ifdef RTK_PACKED_AVX2
        if (tracks->use_avx2) {
            sample_constants(&bundle, RTK_FORM_ROTATION_F32, &wanted);
            rtk_packed_sample_avx2(&bundle, &moment, &wanted.pose);
            continue;
        }
#endif
        sample_portably(&bundle, &moment, &wanted);
    }
}

void rtk_packed_sample_node(const struct rtk_tracks *tracks, uint32_t node, uint32_t key, float blend,
                            rtk_transform *transform) {
    rtk_segmentation segmentation = rtk_tracks_segmentation(tracks);
    rtk_moment moment = moment_at(&segmentation, key, blend);
    request wanted = {{&transform->rotation, &transform->translation, &transform->scale},
                      node % RTK_BUNDLE_NODES};
    copy_rest(tracks, node, 1, &wanted.pose);
    const uint8_t *data = tracks->data;
    for (uint32_t skipped = 0; skipped < node / RTK_BUNDLE_NODES; skipped++) {
        data += rtk_read_u32(data);
    }
    rtk_bundle bundle = rtk_bundle_at(data, &segmentation);
    sample_portably(&bundle, &moment, &wanted);
}
