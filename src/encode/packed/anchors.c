/* Anchors are stored one by one, on the coarsest grid on which all of a track's meet their goals. Grids a
 * quarter of an octave apart are tried from coarse to fine, so a short clip can be lucky. If none of them
 * serves, each anchor goes on to the octave that it needs. */
#include "encode/packed/anchors.h"

#include "encode/packed/grid.h"
#include "encode/packed/survey.h"

enum {
    BOTH_ENDS = 3,           /* the lanes of the first and the last key in the first batch */
    MOST_QUARTERS_FINER = 12 /* of an octave, in the search for one grid */
};

typedef struct anchoring {
    rtk_context *context;
    rtk_clip_plan *plan;
} anchoring;

static size_t count_batches(const rtk_clip_plan *plan) {
    return plan->segmentation.segment_count / RTK_LANES + 1;
}

/* The last anchor comes second, so that one batch holds both ends of a loop. */
static uint32_t anchor_in_place(const rtk_segmentation *segmentation, size_t place) {
    return place == 0 ? 0 : place == 1 ? segmentation->segment_count : (uint32_t)place - 1;
}

/* Aims the first and the last key at the same value, if the source has them alike and the bound allows it.
 * Returns the lanes so tied. */
static rtk_lane_mask close_loop(rtk_key_batch *batch) {
    const rtk_track_plan *track = batch->track;
    const rtk_channel *source = rtk_source_of(batch->plan->motion, track);
    const float *first = rtk_channel_key(source, batch->keys[0]);
    const float *last = rtk_channel_key(source, batch->keys[1]);
    float sign = track->channel_count == 4 && rtk_keys_match(track->property, first, last, -1) ? -1.0F : 1.0F;
    if (!rtk_keys_match(track->property, first, last, sign)) {
        return 0;
    }
    const rtk_lane_values *const choices[] = {&batch->goal.aim, &batch->goal.exact};
    for (size_t i = 0; i < RTK_COUNT_OF(choices); i++) {
        rtk_lane_values aim = batch->goal.aim;
        for (uint32_t c = 0; c < track->channel_count; c++) {
            aim.channels[c][0] = choices[i]->channels[c][0] / 2 + sign * choices[i]->channels[c][1] / 2;
            aim.channels[c][1] = sign * aim.channels[c][0];
        }
        if (!(rtk_goal_misses(&batch->goal, &aim) & BOTH_ENDS)) {
            batch->goal.aim = aim;
            return BOTH_ENDS;
        }
    }
    return 0;
}

static rtk_grid grid_at(const rtk_track_plan *track, uint32_t octave) {
    return (rtk_grid){.track = track, .scale = (float)(1U << octave)};
}

static bool one_grid_serves(const rtk_key_batch *batches, rtk_lane_mask tied) {
    rtk_grid grid = grid_at(batches->track, batches->track->octaves_above);
    for (size_t i = 0; i < count_batches(batches->plan); i++) {
        const rtk_goal *goal = &batches[i].goal;
        rtk_grid_points points;
        if (rtk_search_grid(goal, &grid, &goal->aim, goal->lanes, i ? 0 : tied, &points)) {
            return false;
        }
    }
    return true;
}

static void keep_lanes(const rtk_key_batch *batch, size_t first_place, const rtk_grid_points *points,
                       uint32_t octave, rtk_lane_mask lanes) {
    for (; lanes; lanes &= lanes - 1) {
        uint32_t l = rtk_lowest_bit(lanes);
        int32_t *anchor = batch->track->anchors[anchor_in_place(&batch->plan->segmentation, first_place + l)];
        for (int c = 0; c < 4; c++) {
            anchor[c] = (int32_t)((uint32_t)points->numbers[c][l] << octave);
        }
    }
}

static bool fit_batch(rtk_key_batch *batch, size_t first_place, rtk_lane_mask tied) {
    const rtk_goal *goal = &batch->goal;
    rtk_lane_mask open = goal->lanes;
    rtk_grid_points kept = {.values = goal->exact};
    rtk_grid_points tried;
    for (uint32_t octave = batch->track->octaves_above + 1; open && octave--;) {
        rtk_grid grid = grid_at(batch->track, octave);
        rtk_lane_mask met = open & ~rtk_search_grid(goal, &grid, &goal->aim, open, tied, &tried);
        if (met) {
            rtk_copy_grid_lanes(&tried, met, &kept);
            rtk_lane_mask broken = rtk_key_batch_adopt(batch, &kept.values);
            met &= ~broken & ~(broken & tied ? tied : 0);
            keep_lanes(batch, first_place, &kept, octave, met);
            open &= ~met;
        }
    }
    if (open) { /* nothing is finer: the final measurement will judge it */
        rtk_grid grid = grid_at(batch->track, 0);
        rtk_round_to_grid(&grid, &goal->exact, &tried);
        rtk_copy_grid_lanes(&tried, open, &kept);
        rtk_key_batch_adopt(batch, &kept.values);
        keep_lanes(batch, first_place, &kept, 0, open);
    }
    return !open;
}

/* Raises the quantisers to the finest grid that any anchor needed. The decoded values stay the same. */
static void settle_quantisers(rtk_track_plan *track, size_t anchor_count) {
    uint32_t bits = 1U << track->octaves_above;
    for (size_t i = 0; i < 4 * anchor_count; i++) {
        bits |= (uint32_t)track->anchors[i / 4][i % 4];
    }
    uint32_t octaves = rtk_lowest_bit(bits);
    for (uint32_t c = 0; c < track->channel_count; c++) {
        track->quantisers[c] +=
            (uint8_t)(octaves * (track->property == RTK_ROTATION ? RTK_POWERS_AN_OCTAVE : 1));
        uint32_t folded = 0;
        for (size_t anchor = 0; anchor < anchor_count; anchor++) {
            track->anchors[anchor][c] /= 1 << octaves;
            folded |= rtk_folded(track->anchors[anchor][c]);
        }
        track->anchor_widths[c] = (uint8_t)rtk_row_width(rtk_bit_count(folded));
    }
    track->octaves_above -= octaves;
    track->octaves_below = octaves;
}

bool rtk_start_anchor_task(rtk_context *context, rtk_clip_plan *plan, rtk_key_batch *batches,
                           rtk_anchor_task *task) {
    rtk_track_plan *track = batches->track;
    task->batches = batches;
    task->tied = close_loop(batches);
    task->steps = rtk_find_coarsest_steps(batches, count_batches(plan));
    track->anchors = rtk_arena_allocate(context, &plan->arena, plan->segmentation.segment_count + (size_t)1,
                                        sizeof *track->anchors);
    return track->anchors != NULL;
}

bool rtk_fit_track_anchors(const rtk_anchor_task *task) {
    const rtk_clip_plan *plan = task->batches->plan;
    rtk_track_plan *track = task->batches->track;
    int finer = 0;
    rtk_set_quantisers(track, &task->steps, finer);
    while (finer < MOST_QUARTERS_FINER && !one_grid_serves(task->batches, task->tied)) {
        finer += rtk_quantiser_spacing(track);
        rtk_set_quantisers(track, &task->steps, finer);
    }
    bool is_met = true;
    for (size_t i = 0; i < count_batches(plan); i++) {
        is_met &= fit_batch(&task->batches[i], i * RTK_LANES, i ? 0 : task->tied);
    }
    settle_quantisers(track, plan->segmentation.segment_count + (size_t)1);
    return is_met;
}

static bool fit_track(rtk_key_batch *batches, void *user) {
    const anchoring *job = user;
    rtk_anchor_task task;
    if (!rtk_start_anchor_task(job->context, job->plan, batches, &task)) {
        return false;
    }
    rtk_fit_track_anchors(&task);
    return rtk_keep_going(job->context);
}

bool rtk_prepare_anchor_batches(rtk_context *context, const rtk_clip_plan *plan, rtk_key_batch *batches) {
    const rtk_segmentation *segmentation = &plan->segmentation;
    bool done = true;
    for (size_t place = 0; done && place <= segmentation->segment_count; place++) {
        rtk_key_batch *batch = &batches[place / RTK_LANES];
        batch->keys[batch->key_count++] = rtk_anchor_key(segmentation, anchor_in_place(segmentation, place));
        done = rtk_key_batch_prepare(context, plan, batch);
    }
    return done;
}

bool rtk_fit_anchors(rtk_context *context, rtk_clip_plan *plan) {
    anchoring job = {context, plan};
    size_t count = count_batches(plan);
    rtk_key_batch *batches = rtk_arena_allocate(context, &plan->arena, count, sizeof *batches);
    if (!batches) {
        return false;
    }
    bool done = rtk_prepare_anchor_batches(context, plan, batches) &&
                rtk_key_batches_fit(batches, count, fit_track, &job);
    for (size_t i = 0; i < count; i++) {
        rtk_key_batch_release(context, &batches[i]);
    }
    return done;
}
