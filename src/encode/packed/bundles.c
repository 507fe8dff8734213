/* Writes the fitted tracks in the layout of docs/format-packed.md. */
#include "encode/packed/bundles.h"

#include "encode/packed/track_order.h"
#include "runtime/packed/rotation.h"

enum {
    NODE_SEGMENTS_A_CHUNK = 1024
};

static bool list_bundle(rtk_context *context, rtk_clip_plan *plan, uint32_t first_node, size_t chunk_count,
                        rtk_bundle_plan *bundle) {
    uint32_t node_count = rtk_bundle_node_count(plan->motion->node_count, first_node);
    bundle->tracks = rtk_arena_allocate(context, &plan->arena, node_count, RTK_PROPERTIES * sizeof(void *));
    bundle->segment_sizes =
        rtk_arena_allocate(context, &plan->arena, plan->segmentation.segment_count, sizeof(uint32_t));
    bundle->chunks = rtk_arena_allocate(context, &plan->arena, chunk_count, sizeof *bundle->chunks);
    if (!bundle->tracks || !bundle->segment_sizes || !bundle->chunks) {
        return false;
    }
    for (rtk_form form = 0; form < RTK_FORMS; form++) {
        for (uint32_t node = first_node; node < first_node + node_count; node++) {
            rtk_track_plan *track = &plan->nodes[node].tracks[rtk_form_property(form)];
            if (track->form == form) {
                bundle->counts[form]++;
                bundle->tracks[bundle->track_count++] = track;
                bundle->moving_count += rtk_is_moving(track);
            }
        }
    }
    bundle->moving = bundle->tracks + bundle->track_count - bundle->moving_count;
    if (rtk_pays_for_widths(plan)) {
        rtk_order_tracks(bundle->moving, bundle->counts);
    }
    return true;
}

bool rtk_list_bundles(rtk_context *context, rtk_clip_plan *plan, rtk_bundle_list *list) {
    size_t node_count = plan->motion->node_count;
    size_t count = (node_count + RTK_BUNDLE_NODES - 1) / RTK_BUNDLE_NODES;
    list->segments_a_chunk = NODE_SEGMENTS_A_CHUNK / (node_count + 1) + 1;
    list->chunk_count =
        (plan->segmentation.segment_count + list->segments_a_chunk - 1) / list->segments_a_chunk;
    list->items = rtk_arena_allocate(context, &plan->arena, count, sizeof *list->items);
    while (list->items && list->count < count &&
           list_bundle(context, plan, (uint32_t)list->count * RTK_BUNDLE_NODES, list->chunk_count,
                       &list->items[list->count])) {
        list->count++;
    }
    return list->items && list->count == count;
}

void rtk_release_bundles(rtk_context *context, const rtk_bundle_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        for (size_t chunk = 0; chunk < list->chunk_count; chunk++) {
            rtk_release(context, list->items[i].chunks[chunk].data);
        }
    }
}

/* -1 if the track would start outside the rest rotation's hemisphere. Negating a track changes nothing else.
 */
static float sign_of(const rtk_clip_plan *plan, const rtk_track_plan *track) {
    float first[4];
    memcpy(first, track->constant, sizeof first);
    if (rtk_is_moving(track)) {
        float channels[4] = {0};
        for (uint32_t c = 0; c < track->channel_count; c++) {
            channels[c] = (float)track->anchors[0][c] * rtk_power(track->quantisers[c]);
        }
        if (track->channel_count == 3) {
            channels[3] = rtk_packed_fourth(channels[0], channels[1], channels[2]);
        }
        rtk_packed_rotation(track->centre, channels, first);
    }
    rtk_dquat rest = rtk_dquat_load(plan->motion->rest[track->node].rotation);
    return rtk_dquat_dot(rtk_dquat_load(first), rest) < 0 ? -1.0F : 1.0F;
}

static void write_constant(const rtk_clip_plan *plan, const rtk_track_plan *track, rtk_buffer *out) {
    float sign = track->property == RTK_ROTATION ? sign_of(plan, track) : 1;
    for (uint32_t c = 0; c < rtk_component_count(track->property); c++) {
        float value = sign * track->stored[c];
        if (track->form == RTK_FORM_ROTATION_I8) {
            rtk_buffer_write_u8(out, (uint8_t)(int)value);
        } else if (track->form == RTK_FORM_ROTATION_I16) {
            rtk_buffer_write_u16(out, (uint16_t)(int)value);
        } else {
            rtk_buffer_write_f32(out, value);
        }
    }
}

static void write_descriptions(const rtk_clip_plan *plan, const rtk_bundle_plan *bundle, rtk_buffer *out) {
    for (uint32_t i = 0; i < bundle->track_count; i++) {
        rtk_buffer_write_u8(out, (uint8_t)(bundle->tracks[i]->node % RTK_BUNDLE_NODES));
    }
    for (uint32_t i = 0; i < bundle->track_count; i++) {
        const rtk_track_plan *track = bundle->tracks[i];
        if (!rtk_is_moving(track)) {
            write_constant(plan, track, out);
        } else if (track->property == RTK_ROTATION) {
            int sign = (int)sign_of(plan, track);
            for (int c = 0; c < RTK_CENTRE_BYTES; c++) {
                rtk_buffer_write_u8(out, (uint8_t)(track->centre[c] * sign));
            }
        }
    }
    for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
        for (uint32_t row = 0; row < rtk_group_rows(&group); row++) {
            for (uint32_t lane = 0; lane < rtk_row_lanes(&group, row); lane++) {
                rtk_buffer_write_u8(out, bundle->moving[group.first + lane]->quantisers[row]);
            }
        }
    }
}

/* Returns the bytes of one anchor of all channels. */
static size_t write_widths(const rtk_bundle_plan *bundle, rtk_buffer *out) {
    size_t anchor_bytes = 0;
    for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
        for (uint32_t row = 0; row < rtk_group_rows(&group); row++) {
            uint32_t width =
                rtk_widest_anchors(bundle->moving + group.first, rtk_row_lanes(&group, row), row);
            rtk_buffer_write_u8(out, (uint8_t)width);
            anchor_bytes += rtk_row_bytes(rtk_row_lanes(&group, row), width);
        }
    }
    return anchor_bytes;
}

/* `widths` is where they are in `out`. */
static void write_anchor(const rtk_bundle_plan *bundle, size_t anchor, size_t widths, rtk_buffer *out) {
    for (rtk_group group = {0}; rtk_group_next(bundle->counts, &group);) {
        for (uint32_t row = 0; row < rtk_group_rows(&group) && !out->failed; row++) {
            uint32_t width = out->data[widths++];
            uint8_t bytes[RTK_GROUP_TRACKS * sizeof(int32_t) + sizeof(uint64_t)] = {0};
            for (uint32_t lane = 0; lane < rtk_row_lanes(&group, row); lane++) {
                rtk_field_write(bytes, lane * width, width,
                                bundle->moving[group.first + lane]->anchors[anchor][row]);
            }
            rtk_buffer_write(out, bytes, rtk_row_bytes(rtk_row_lanes(&group, row), width));
        }
    }
}

static void write_bundle(const rtk_clip_plan *plan, const rtk_bundle_plan *bundle, size_t chunk_count,
                         rtk_buffer *out) {
    size_t start = out->size;
    size_t segment_count = bundle->moving_count ? plan->segmentation.segment_count : 0;
    rtk_buffer_extend(out, RTK_BUNDLE_COUNTS);
    rtk_buffer_write(out, bundle->counts, sizeof bundle->counts);
    write_descriptions(plan, bundle, out);
    size_t widths = out->size;
    uint16_t anchor_bytes = (uint16_t)write_widths(bundle, out);
    size_t offset = out->size - start + segment_count * sizeof(uint32_t) + (segment_count + 1) * anchor_bytes;
    for (size_t segment = 0; segment < segment_count; segment++) {
        rtk_buffer_write_u32(out, (uint32_t)offset);
        offset += bundle->segment_sizes[segment];
    }
    for (size_t anchor = 0; anchor <= segment_count; anchor++) {
        write_anchor(bundle, anchor, widths, out);
    }
    for (size_t chunk = 0; chunk < chunk_count; chunk++) {
        rtk_buffer_write(out, bundle->chunks[chunk].data, bundle->chunks[chunk].size);
    }
    rtk_buffer_patch_u32(out, start, (uint32_t)offset);
    if (!out->failed) {
        memcpy(out->data + start + RTK_BUNDLE_ANCHOR_BYTES, &anchor_bytes, sizeof anchor_bytes);
    }
}

bool rtk_write_bundles(rtk_context *context, const rtk_clip_plan *plan, const rtk_bundle_list *list,
                       rtk_buffer *out) {
    size_t start = out->size;
    for (size_t i = 0; i < list->count; i++) {
        write_bundle(plan, &list->items[i], list->chunk_count, out);
    }
    rtk_buffer_extend(out, RTK_TAIL_BYTES);
    if (out->size - start > UINT32_MAX) {
        return rtk_fail(
            context, RTK_ERROR_LIMIT,
            "clip \"%s\": its packed tracks would pass 4 GiB; split the clip or raise --precision",
            plan->job->clip_name);
    }
    return !out->failed;
}
