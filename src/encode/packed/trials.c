/* A track's quantiser steps last for the whole clip. Over many segments, luck evens out and an estimate of
 * the best steps serves. Over a few, other steps often happen to suit a smaller bit allocation or a coarser
 * grid. So a short clip's tracks are each fitted several times, with steps scattered around the estimate, and
 * the cheapest trial is kept. Its cost includes the error that it leaves to its children. An archive, which
 * has no bit allocations to suit, gains too little by this. */
#include "encode/packed/trials.h"

#include "encode/packed/anchors.h"
#include "encode/packed/segments.h"

#define SCATTER 0.6F /* the most octaves by which a trial changes a step */
/* In bits, for a key that uses up its limit: what the tracks after it pay for that. */
#define PRICE_OF_A_PARENT 2.0F
#define PRICE_AN_HEIR 2.5F
#define PRICE_OF_A_VECTOR 1.0F
#define ANCHOR_BIT_SHARE 0.8F /* a shared row often has room to spare */

enum {
    MOST_SEGMENTS = 8,
    MOST_NODE_SEGMENTS = 4096, /* all are in memory at once */
    FEWEST_TRIALS = 3,
    MOST_TRIALS = 24
};

typedef struct trying {
    rtk_context *context;
    rtk_clip_plan *plan;
    uint32_t trial_count;
} trying;

/* The first batch has the anchors, and each of the others a segment. */
typedef struct trial {
    bool is_sound; /* it meets every goal and keeps every hold: no saving makes up for that */
    float bits;
    rtk_track_plan track;
    int32_t anchors[MOST_SEGMENTS + 1][4];
    rtk_piece pieces[MOST_SEGMENTS];
    rtk_lane_values adopted[MOST_SEGMENTS + 1];
} trial;

static uint32_t count_trials(const rtk_clip_plan *plan) {
    uint32_t segment_count = plan->segmentation.segment_count;
    if (!rtk_pays_for_widths(plan) || segment_count > MOST_SEGMENTS ||
        (size_t)plan->motion->node_count * segment_count > MOST_NODE_SEGMENTS) {
        return 0;
    }
    uint32_t pieces = 0;
    for (uint32_t i = 0; i < plan->motion->node_count * RTK_PROPERTIES; i++) {
        pieces +=
            rtk_is_moving(&plan->nodes[i / RTK_PROPERTIES].tracks[i % RTK_PROPERTIES]) ? segment_count : 0;
    }
    uint32_t count = pieces ? plan->tuning.trial_pieces / pieces : 0;
    return count < MOST_TRIALS ? count : MOST_TRIALS;
}

bool rtk_has_time_for_trials(const rtk_clip_plan *plan) {
    return count_trials(plan) >= FEWEST_TRIALS;
}

/* A Kronecker sequence, which spreads any number of trials evenly. Trial 0 changes nothing. */
static void scatter_steps(uint32_t number, rtk_coarsest_steps *steps) {
    static const uint16_t strides[4] = {53685, 43978, 36025, 27146}; /* irrational shares of 2^16 */
    for (int c = 0; c < 4; c++) {
        uint16_t place = (uint16_t)(number * strides[c] + 0x8000U);
        steps->octaves[c] += SCATTER * ((float)place * 0x1p-15F - 1);
    }
}

static float anchor_bits(const rtk_track_plan *track, uint32_t count) {
    float widths = 0;
    for (uint32_t c = 0; c < track->channel_count; c++) {
        float largest = 0;
        for (uint32_t anchor = 0; anchor < count; anchor++) {
            largest = rtk_greater(fabsf((float)track->anchors[anchor][c]), largest);
        }
        widths += rtk_rough_log2(1 + 2 * largest);
    }
    return ANCHOR_BIT_SHARE * widths * (float)count;
}

static float price_of_error(const rtk_track_plan *track) {
    if (track->property != RTK_ROTATION) {
        return PRICE_OF_A_VECTOR;
    }
    return track->heirs ? PRICE_OF_A_PARENT + PRICE_AN_HEIR * (float)track->heirs : 0;
}

static void run_trial(const rtk_anchor_task *task, trial *result) {
    rtk_key_batch *batches = task->batches;
    uint32_t segment_count = batches->plan->segmentation.segment_count;
    result->is_sound = rtk_fit_track_anchors(task);
    result->bits = anchor_bits(batches->track, segment_count + 1);
    result->track = *batches->track;
    memcpy(result->anchors, result->track.anchors, (segment_count + 1) * sizeof *result->anchors);
    for (uint32_t segment = 0; segment < segment_count; segment++) {
        rtk_key_batch *batch = &batches[1 + segment];
        result->is_sound &= rtk_fit_piece(batch, segment);
        result->bits += 8 * (float)rtk_piece_bytes(batch, segment);
        result->pieces[segment] = *rtk_piece_of(batch, segment);
    }
    float price = price_of_error(batches->track);
    for (uint32_t i = 0; i <= segment_count; i++) {
        result->adopted[i] = batches[i].adopted;
        result->bits += price > 0 ? price * rtk_goal_usage(&batches[i].goal, &batches[i].adopted) : 0;
    }
}

static void keep_trial(const trial *kept, rtk_key_batch *batches) {
    uint32_t segment_count = batches->plan->segmentation.segment_count;
    *batches->track = kept->track;
    memcpy(kept->track.anchors, kept->anchors, (segment_count + 1) * sizeof *kept->anchors);
    for (uint32_t segment = 0; segment < segment_count; segment++) {
        *rtk_piece_of(&batches[1 + segment], segment) = kept->pieces[segment];
    }
    for (uint32_t i = 0; i <= segment_count; i++) {
        rtk_key_batch_adopt(&batches[i], &kept->adopted[i]);
    }
}

static bool fit_track(rtk_key_batch *batches, void *user) {
    const trying *job = user;
    rtk_anchor_task estimate;
    if (!rtk_start_anchor_task(job->context, job->plan, batches, &estimate)) {
        return false;
    }
    trial best;
    run_trial(&estimate, &best);
    for (uint32_t number = 1; number < job->trial_count && !batches->track->has_half_turns; number++) {
        rtk_anchor_task task = estimate;
        scatter_steps(number, &task.steps);
        trial tried;
        run_trial(&task, &tried);
        if (tried.is_sound && (!best.is_sound || tried.bits < best.bits)) {
            best = tried;
        }
    }
    keep_trial(&best, batches);
    return rtk_keep_going(job->context);
}

bool rtk_fit_by_trials(rtk_context *context, rtk_clip_plan *plan) {
    trying job = {context, plan, count_trials(plan)};
    size_t count = plan->segmentation.segment_count + (size_t)1;
    rtk_key_batch *batches = rtk_arena_allocate(context, &plan->arena, count, sizeof *batches);
    if (!batches) {
        return false;
    }
    bool done = rtk_prepare_anchor_batches(context, plan, batches) &&
                rtk_prepare_segment_batches(context, plan, batches + 1) &&
                rtk_key_batches_fit(batches, count, fit_track, &job);
    for (size_t i = 0; i < count; i++) {
        rtk_key_batch_release(context, &batches[i]);
    }
    return done;
}
