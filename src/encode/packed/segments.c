/* Each track in each segment becomes a straight line, DST coefficients or plain keys: the first of these that
 * serves. Once the anchors are fixed, segments are independent, so threads share them out, in chunks whose
 * size depends only on the clip. */
#include "encode/packed/segments.h"

#include "encode/packed/bit_allocation.h"
#include "encode/packed/channels.h"
#include "encode/packed/half_turns.h"
#include "encode/packed/rate_distortion.h"
#include "encode/packed/survey.h"
#include "platform/threads.h"

typedef struct segmenting {
    const rtk_clip_plan *plan;
    const rtk_bundle_list *bundles;
    rtk_key_batch *batches; /* one a worker */
    rtk_allocation_index index;
    rtk_allocation_table table;
} segmenting;

/* Bit j: no motion from the segment's key j - 1 to its key j. The first and the last of these intervals
 * belong to its neighbours. */
typedef uint32_t stillness;

typedef struct node_work {
    rtk_piece pieces[RTK_PROPERTIES];
    uint8_t last_scales[RTK_PROPERTIES]; /* in the chunk so far, or 0 */
    stillness still;                     /* of its rotation and its ancestors' */
} node_work;

typedef struct rtk_segment_work {
    uint32_t segment, first_key, span;
    node_work *nodes;
    const segmenting *job;
} segment_work;

/* From `key` to the next. A key beside a half turn is drawn away from the others, so it joins no hold. */
static bool is_still(const rtk_motion *motion, const rtk_track_plan *track, uint32_t key) {
    if (!rtk_is_moving(track)) {
        return true;
    }
    const rtk_channel *source = rtk_source_of(motion, track);
    return rtk_keys_match(track->property, rtk_channel_key(source, key), rtk_channel_key(source, key + 1),
                          1) &&
           !(track->has_half_turns && (rtk_is_guarded(motion, source, key, track->tolerance) ||
                                       rtk_is_guarded(motion, source, key + 1, track->tolerance)));
}

static stillness find_stillness(const rtk_motion *motion, const rtk_track_plan *track,
                                const segment_work *work) {
    stillness still = 0;
    for (uint32_t j = !work->first_key; j <= work->span + 1 && work->first_key + j < motion->key_count; j++) {
        still |= (uint32_t)is_still(motion, track, work->first_key + j - 1) << j;
    }
    return still;
}

/* Sines would ripple through a hold. A lone repeated key is too short to show that. */
static bool has_hold(stillness still) {
    return (still & still >> 1) != 0;
}

static rtk_piece_task task_of(rtk_key_batch *batch, const segment_work *work) {
    const rtk_track_plan *track = batch->track;
    rtk_piece_task task = {.batch = batch,
                           .span = work->span,
                           .from = track->anchors[work->segment],
                           .to = track->anchors[work->segment + 1]};
    for (uint32_t c = 0; c < track->channel_count; c++) {
        float step = task.quantiser_steps[c] = rtk_quantiser_step(track->property, track->quantisers[c]);
        float sum = 0;
        for (uint32_t l = 0; l < batch->key_count; l++) {
            sum += batch->goal.tightness.channels[c][l];
        }
        task.weights[c] = batch->key_count ? sum * step * step / (float)batch->key_count : 1;
    }
    return task;
}

static bool fit_dst(const rtk_piece_task *task, const segment_work *work, uint8_t last_scale,
                    rtk_piece *piece) {
    rtk_spectrum spectrum;
    rtk_transform_segment(task, &spectrum);
    return rtk_pays_for_widths(task->batch->plan)
               ? rtk_fit_smallest_allocation(&work->job->table, &spectrum, piece)
               : rtk_fit_fewest_bits(&spectrum, last_scale, piece);
}

/* A rotation may have to leave its hold, to take back the error of a translation above it that moves. */
static bool fit_piece(rtk_key_batch *batch, const segment_work *work) {
    const rtk_track_plan *track = batch->track;
    node_work *own = &work->nodes[track->node];
    rtk_piece *piece = &own->pieces[track->property];
    const rtk_piece_task task = task_of(batch, work);
    stillness still =
        track->property == RTK_ROTATION ? own->still : find_stillness(batch->plan->motion, track, work);
    bool is_held = has_hold(still);
    bool is_level = memcmp(task.from, task.to, sizeof(int32_t[4])) == 0;
    bool is_even = rtk_blends_evenly(batch->plan, track, work->segment);
    if (is_even && (!is_held || is_level) && rtk_fit_straight_line(&task, piece)) {
        return true;
    }
    uint8_t *last_scale = &own->last_scales[track->property];
    bool is_kept = is_held && rtk_fit_plain_keys(&task, still >> 1 & ((1U << work->span) - 1), piece);
    bool is_met = is_kept || (is_even && fit_dst(&task, work, *last_scale, piece)) ||
                  rtk_fit_plain_keys(&task, 0, piece);
    *last_scale = piece->segment_scale;
    return is_held ? is_kept : is_met;
}

/* The final measurement judges a piece that misses its goal. */
static bool fit_track(rtk_key_batch *batch, void *user) {
    fit_piece(batch, user);
    return true;
}

static void start_segment(rtk_key_batch *batch, segment_work *work) {
    const rtk_motion *motion = batch->plan->motion;
    work->first_key = rtk_anchor_key(&batch->plan->segmentation, work->segment);
    work->span = rtk_segment_span(&batch->plan->segmentation, work->segment);
    for (uint32_t node = 0; node < motion->node_count; node++) {
        int32_t parent = motion->parents[node];
        stillness still = parent < 0 ? UINT32_MAX : work->nodes[parent].still;
        work->nodes[node].still =
            still ? still & find_stillness(motion, &batch->plan->nodes[node].tracks[RTK_ROTATION], work) : 0;
    }
    batch->key_count = work->span - 1;
    for (uint32_t l = 0; l < batch->key_count; l++) {
        batch->keys[l] = work->first_key + l + 1;
    }
}

static void write_segment(const rtk_bundle_plan *bundle, const segment_work *work, rtk_buffer *out) {
    size_t segment_scales = out->size;
    size_t codes = segment_scales + bundle->moving_count;
    rtk_buffer_extend(out, (size_t)2 * bundle->moving_count);
    for (uint32_t i = 0; i < bundle->moving_count; i++) {
        const rtk_track_plan *track = bundle->moving[i];
        const rtk_piece *piece = &work->nodes[track->node].pieces[track->property];
        uint8_t code = rtk_piece_code(&work->job->index, piece);
        uint8_t *bytes =
            rtk_buffer_extend(out, (size_t)track->channel_count * rtk_record_bytes[code] + sizeof(uint64_t));
        if (!bytes) {
            return;
        }
        rtk_piece_write(bytes, code, track->channel_count, piece);
        out->size -= sizeof(uint64_t);
        out->data[segment_scales + i] = piece->segment_scale;
        out->data[codes + i] = code;
    }
}

static bool write_bundles(rtk_context *context, const rtk_bundle_list *bundles, size_t chunk,
                          const segment_work *work) {
    for (const rtk_bundle_plan *bundle = bundles->items; bundle < bundles->items + bundles->count; bundle++) {
        rtk_buffer *out = &bundle->chunks[chunk];
        size_t start = out->size;
        out->context = context;
        write_segment(bundle, work, out);
        if (out->failed) {
            return false;
        }
        bundle->segment_sizes[work->segment] = (uint32_t)(out->size - start);
    }
    return true;
}

static bool fit_chunk(rtk_context *context, void *shared, size_t chunk, uint32_t worker) {
    const segmenting *job = shared;
    rtk_key_batch *batch = &job->batches[worker];
    segment_work work = {.job = job,
                         .nodes = rtk_allocate(context, job->plan->motion->node_count, sizeof *work.nodes)};
    bool done = work.nodes && rtk_key_batch_prepare(context, job->plan, batch);
    size_t first = chunk * job->bundles->segments_a_chunk;
    for (size_t i = 0;
         done && i < job->bundles->segments_a_chunk && first + i < job->plan->segmentation.segment_count;
         i++) {
        work.segment = (uint32_t)(first + i);
        start_segment(batch, &work);
        rtk_key_batches_fit(batch, 1, fit_track, &work);
        done = write_bundles(context, job->bundles, chunk, &work);
    }
    rtk_release(context, work.nodes);
    return done;
}

static segmenting *start_segmenting(rtk_context *context, rtk_clip_plan *plan) {
    segmenting *job = rtk_arena_allocate(context, &plan->arena, 1, sizeof *job);
    if (job) {
        job->plan = plan;
        rtk_allocation_index_build(&job->index);
        rtk_allocation_table_build(&job->table);
    }
    return job;
}

bool rtk_prepare_segment_batches(rtk_context *context, rtk_clip_plan *plan, rtk_key_batch *batches) {
    uint32_t count = plan->segmentation.segment_count;
    const segmenting *job = start_segmenting(context, plan);
    plan->segments = rtk_arena_allocate(context, &plan->arena, count, sizeof *plan->segments);
    if (!job || !plan->segments) {
        return false;
    }
    for (uint32_t segment = 0; segment < count; segment++) {
        node_work *nodes = rtk_arena_allocate(context, &plan->arena, plan->motion->node_count, sizeof *nodes);
        if (!nodes || !rtk_key_batch_prepare(context, plan, &batches[segment])) {
            return false;
        }
        plan->segments[segment] = (segment_work){.segment = segment, .nodes = nodes, .job = job};
        start_segment(&batches[segment], &plan->segments[segment]);
    }
    return true;
}

bool rtk_fit_piece(rtk_key_batch *batch, uint32_t segment) {
    return fit_piece(batch, &batch->plan->segments[segment]);
}

rtk_piece *rtk_piece_of(const rtk_key_batch *batch, uint32_t segment) {
    return &batch->plan->segments[segment].nodes[batch->track->node].pieces[batch->track->property];
}

uint32_t rtk_piece_bytes(const rtk_key_batch *batch, uint32_t segment) {
    uint8_t code = rtk_piece_code(&batch->plan->segments[segment].job->index, rtk_piece_of(batch, segment));
    return batch->track->channel_count * rtk_record_bytes[code];
}

static bool write_fitted_segments(rtk_context *context, const rtk_clip_plan *plan,
                                  const rtk_bundle_list *bundles) {
    bool done = true;
    for (uint32_t segment = 0; done && segment < plan->segmentation.segment_count; segment++) {
        done = write_bundles(context, bundles, segment / bundles->segments_a_chunk, &plan->segments[segment]);
    }
    return done;
}

bool rtk_fit_segments(rtk_context *context, rtk_clip_plan *plan, const rtk_bundle_list *bundles) {
    if (plan->segments) {
        return write_fitted_segments(context, plan, bundles);
    }
    uint32_t worker_count = rtk_worker_count(context);
    segmenting *job = start_segmenting(context, plan);
    rtk_key_batch *batches = rtk_arena_allocate(context, &plan->arena, worker_count, sizeof *batches);
    if (!job || !batches) {
        return false;
    }
    job->bundles = bundles;
    job->batches = batches;
    bool done = rtk_parallel_for(context, bundles->chunk_count, fit_chunk, job);
    for (uint32_t i = 0; i < worker_count; i++) {
        rtk_key_batch_release(context, &batches[i]);
    }
    return done;
}
