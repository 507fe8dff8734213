#include "runtime/packed/archive/syntax.h"

static void start_models(rtk_archive_models *models) {
    for (int property = 0; property < RTK_PROPERTIES; property++) {
        rtk_model_start_even(&models->forms[property], RTK_FORM_REST + 1);
    }
    rtk_model_start_even(&models->widths, RTK_SYMBOLS);
    rtk_model_start_even(&models->loops, 2);
    for (size_t i = 0; i < sizeof models->zeros / sizeof *models->zeros; i++) {
        rtk_model_start_even(&models->zeros[i], 4);
    }
    for (int kind = 0; kind < RTK_PIECE_KINDS; kind++) {
        rtk_model_start_even(&models->kinds[kind], RTK_PIECE_KINDS);
    }
    for (uint32_t count = 0; count < RTK_SYMBOLS; count++) {
        rtk_model_start_peaked(&models->counts[count], count);
    }
    for (int kind = 0; kind < RTK_DIRECTION_KINDS; kind++) {
        rtk_model_start_even(&models->sizes[kind], RTK_SYMBOLS);
        rtk_model_start_peaked(&models->components[kind], 1);
    }
    rtk_number_model_start(&models->quantisers);
    models->anchors = models->segment_scales = models->plain_keys = models->quantisers;
}

/* Returns its size, or 0. */
static size_t walk_bundle(rtk_walk *walk, uint32_t node_count, bool has_trs) {
    if (!rtk_walk_descriptions(walk, node_count, has_trs) ||
        walk->bundle.channel_count > walk->history_count) {
        return 0;
    }
    memset(walk->histories, 0, walk->bundle.channel_count * sizeof *walk->histories);
    size_t end = rtk_walk_anchors(walk);
    for (uint32_t segment = 0; end && walk->bundle.moving_count && segment < walk->segmentation.segment_count;
         segment++) {
        uint32_t offset = (uint32_t)end;
        memcpy(walk->data + walk->bundle.segment_offsets + segment * sizeof offset, &offset, sizeof offset);
        rtk_archive_sink *sink = walk->coder.sink;
        end = !sink || sink->keep_going(sink) ? rtk_walk_segment(walk, segment, end) : 0;
    }
    uint32_t size = (uint32_t)end;
    memcpy(walk->data, &size, sizeof size);
    return end;
}

bool rtk_walk_tracks(rtk_walk *walk, const struct rtk_tracks *tracks, uint8_t *data) {
    start_models(&walk->models);
    rtk_allocation_index_build(&walk->allocations);
    walk->segmentation = rtk_segmentation_of(tracks->key_count);
    walk->data = data;
    walk->room = tracks->size - RTK_TAIL_BYTES;
    walk->last_scale = RTK_POWER_OF_ONE;
    walk->scale_level = 2 * RTK_LEVELS_AN_OCTAVE;
    walk->loop_level = walk->plain_level = walk->first_level = 6 * RTK_LEVELS_AN_OCTAVE;
    for (uint64_t first = 0; first < tracks->node_count; first += RTK_BUNDLE_NODES) {
        size_t size =
            walk_bundle(walk, rtk_bundle_node_count(tracks->node_count, (uint32_t)first), tracks->has_trs);
        if (!size) {
            return false;
        }
        walk->data += size;
        walk->room -= size;
    }
    return true;
}
