/* Each anchor goes on the coarsest grid on which it meets its goal. The grids are an octave apart. */
#include "encode/packed/anchors.h"

#include "encode/packed/survey.h"
#include "platform/threads.h"

typedef struct anchoring {
    const rtk_clip_plan *plan;
    rtk_key_batch *batches;
} anchoring;

/* The last anchor comes second, so that one batch holds both ends of a loop. */
static uint32_t anchor_in_place(const rtk_segmentation *segmentation, size_t place) {
    return place == 0 ? 0 : place == 1 ? segmentation->segment_count : (uint32_t)place - 1;
}

typedef struct trial {
    int32_t anchors[RTK_LANES][4];
    rtk_lane_values values;
} trial;

static void round_lanes(const rtk_key_batch *batch, const rtk_lane_values *wanted, uint32_t octave,
                        trial *out) {
    const rtk_track_plan *track = batch->track;
    *out = (trial){.values = batch->goal.exact};
    for (uint32_t c = 0; c < track->channel_count; c++) {
        float step = rtk_quantiser_step(track->property, track->quantisers[c]);
        double spacing = (double)(1U << octave);
        for (uint32_t l = 0; l < batch->key_count; l++) {
            int32_t multiple = rtk_round_to_int(wanted->channels[c][l] / (step * spacing));
            out->anchors[l][c] = rtk_round_to_int(multiple * spacing);
            out->values.channels[c][l] = (float)out->anchors[l][c] * step;
        }
    }
}

static void keep_lanes(const rtk_key_batch *batch, size_t first_place, const trial *tried,
                       rtk_lane_mask lanes) {
    for (uint32_t l = 0; l < batch->key_count; l++) {
        if (lanes >> l & 1) {
            uint32_t anchor = anchor_in_place(&batch->plan->segmentation, first_place + l);
            memcpy(batch->track->anchors[anchor], tried->anchors[l], sizeof tried->anchors[l]);
        }
    }
}

/* Returns those of `lanes` that met their goal. */
static rtk_lane_mask try_lanes(rtk_key_batch *batch, const trial *tried, rtk_lane_mask lanes) {
    lanes &= ~rtk_goal_misses(&batch->goal, &tried->values);
    return lanes & ~rtk_key_batch_adopt(batch, &tried->values, lanes);
}

/* Gives the first and the last key the same anchor, if the source has them alike. Returns the lanes done. */
static rtk_lane_mask close_loop(rtk_key_batch *batch) {
    const rtk_lane_mask ends = 3;
    const rtk_track_plan *track = batch->track;
    const rtk_channel *source = rtk_source_of(batch->plan->motion, track);
    const float *first = rtk_channel_key(source, batch->keys[0]);
    const float *last = rtk_channel_key(source, batch->keys[1]);
    float sign = track->channel_count == 4 && rtk_keys_match(track->property, first, last, -1) ? -1.0F : 1.0F;
    if (!rtk_keys_match(track->property, first, last, sign)) {
        return 0;
    }
    rtk_lane_values wanted = batch->goal.aim;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        wanted.channels[c][0] = wanted.channels[c][0] / 2 + sign * wanted.channels[c][1] / 2;
        wanted.channels[c][1] = sign * wanted.channels[c][0];
    }
    for (uint32_t octave = track->octaves_above + 1; octave--;) {
        trial tried;
        round_lanes(batch, &wanted, octave, &tried);
        if (try_lanes(batch, &tried, ends) == ends) {
            keep_lanes(batch, 0, &tried, ends);
            return ends;
        }
    }
    return 0;
}

static void fit_track(rtk_key_batch *batch, void *user) {
    size_t first_place = *(const size_t *)user;
    rtk_lane_mask open = batch->goal.lanes & ~(first_place == 0 ? close_loop(batch) : 0);
    trial tried;
    for (uint32_t octave = batch->track->octaves_above; octave > 0 && open; octave--) {
        round_lanes(batch, &batch->goal.aim, octave, &tried);
        rtk_lane_mask met = try_lanes(batch, &tried, open);
        keep_lanes(batch, first_place, &tried, met);
        open &= ~met;
    }
    if (open) { /* nothing is finer: the final measurement will judge it */
        round_lanes(batch, &batch->goal.exact, 0, &tried);
        rtk_key_batch_adopt(batch, &tried.values, open);
        keep_lanes(batch, first_place, &tried, open);
    }
}

static bool fit_batch(rtk_context *context, void *shared, size_t index, uint32_t worker) {
    const anchoring *job = shared;
    const rtk_segmentation *segmentation = &job->plan->segmentation;
    rtk_key_batch *batch = &job->batches[worker];
    if (!rtk_key_batch_prepare(context, job->plan, batch)) {
        return false;
    }
    size_t first_place = index * RTK_LANES;
    batch->key_count = 0;
    for (size_t place = first_place; place <= segmentation->segment_count && batch->key_count < RTK_LANES;
         place++) {
        batch->keys[batch->key_count++] = rtk_anchor_key(segmentation, anchor_in_place(segmentation, place));
    }
    rtk_key_batch_fit(batch, fit_track, &first_place);
    return true;
}

/* Raises the steps to the finest grid that any anchor needed. The decoded values stay the same. */
static void settle_steps(rtk_track_plan *track, size_t anchor_count) {
    uint32_t octaves = track->octaves_above;
    for (size_t anchor = 0; anchor < anchor_count; anchor++) {
        octaves = rtk_shared_zeros(track->anchors[anchor], 4, octaves);
    }
    for (uint32_t c = 0; c < track->channel_count; c++) {
        track->quantisers[c] +=
            (uint8_t)(octaves * (track->property == RTK_ROTATION ? RTK_POWERS_AN_OCTAVE : 1));
        for (size_t anchor = 0; anchor < anchor_count; anchor++) {
            track->anchors[anchor][c] /= 1 << octaves;
        }
    }
    track->octaves_above -= octaves;
    track->octaves_below = octaves;
}

bool rtk_fit_anchors(rtk_context *context, rtk_clip_plan *plan, rtk_key_batch *batches) {
    size_t anchor_count = plan->segmentation.segment_count + (size_t)1;
    size_t track_count = (size_t)plan->motion->node_count * RTK_PROPERTIES;
    bool any_moves = false;
    for (size_t i = 0; i < track_count; i++) {
        rtk_track_plan *track = &plan->nodes[i / RTK_PROPERTIES].tracks[i % RTK_PROPERTIES];
        if (rtk_is_moving(track)) {
            any_moves = true;
            track->anchors = rtk_arena_allocate(context, &plan->arena, anchor_count, sizeof *track->anchors);
            if (!track->anchors) {
                return false;
            }
        }
    }
    anchoring job = {plan, batches};
    if (any_moves &&
        !rtk_parallel_for(context, (anchor_count + RTK_LANES - 1) / RTK_LANES, fit_batch, &job)) {
        return false;
    }
    for (size_t i = 0; i < track_count; i++) {
        rtk_track_plan *track = &plan->nodes[i / RTK_PROPERTIES].tracks[i % RTK_PROPERTIES];
        if (rtk_is_moving(track)) {
            settle_steps(track, anchor_count);
        }
    }
    return true;
}
