/* All the tracks of a bundle.
 *
 * Each stage runs over many batches before the next starts: short chains of dependent operations overlap
 * better than long ones. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_POSE_H
#define RTK_RUNTIME_PACKED_KERNEL_POSE_H

#include "runtime/packed/kernel/constants.h"
#include "runtime/packed/kernel/node.h"
#include "runtime/packed/kernel/plain_keys.h"

#define RUN_TRACKS 64 /* go through the stages together */

/* Eight copies of a batch's code would be too many. */
#if VEC_LANES == 1
#define BATCH_LOOP RTK_ROLLED
#else
#define BATCH_LOOP RTK_UNROLLED
#endif

/* Moving tracks of one property, from the start of a group on. */
typedef struct track_run {
    size_t first, count, fourths;
    bool is_rotation;
} track_run;

/* What passes from stage to stage. */
typedef struct run_values {
    vec_quat batches[RUN_TRACKS / VEC_LANES];
    const uint8_t *records[RUN_TRACKS];
} run_values;

VEC_INLINE void sum_run(rtk_cursor *cursor, track_run run, const vec_weights *weights, run_values *values) {
    for (size_t i = 0; i < run.count; i += VEC_LANES) {
        batch_records batch = {cursor->codes + run.first + i, cursor->records, run.count - i, 0,
                               values->records + i};
        vec_quat *sums = &values->batches[i / VEC_LANES];
        /* The usual batches get their own copies of the code, with their sizes as constants. */
        if (RTK_UNLIKELY(run.fourths > i)) {
            batch.fourths = run.fourths - i;
            *sums = sum_batch(&batch, weights);
        } else if (run.is_rotation && batch.count >= VEC_LANES) {
            batch.count = VEC_LANES;
            *sums = sum_batch(&batch, weights);
        } else {
            *sums = sum_batch(&batch, weights);
        }
        cursor->records = batch.next;
    }
}

/* Turns a batch's sums into channels. */
VEC_INLINE void read_batch(const rtk_row rows[4], batch_place place, const uint8_t *scale_codes,
                           float progress, vec_quat *batch) {
    vec_f32 scales = read_powers(scale_codes, -RTK_DST_BITS);
    batch->x = read_row(&rows[0], place, vec_mul(batch->x, scales), vec_splat(progress));
    batch->y = read_row(&rows[1], place, vec_mul(batch->y, scales), vec_splat(progress));
    batch->z = read_row(&rows[2], place, vec_mul(batch->z, scales), vec_splat(progress));
    if (place.fourths) {
        vec_f32 stored = read_row(&rows[3], place, vec_mul(batch->w, scales), vec_splat(progress));
        batch->w = vec_select(first_lanes(place.fourths), stored, fourth_of(batch->x, batch->y, batch->z));
    } else if (place.is_rotation) {
        batch->w = fourth_of(batch->x, batch->y, batch->z);
    }
}

/* Moves `next` past the group's rows. */
VEC_INLINE void read_group(rtk_row *next, batch_place group, const uint8_t *scale_codes, float progress,
                           vec_quat *batches) {
    rtk_row rows[4];
    take_rows(next, group, rows);
    BATCH_LOOP
    for (size_t lane = 0; lane < RTK_GROUP_TRACKS; lane += VEC_LANES) {
        if (lane > 0 && lane >= group.count) {
            break;
        }
        read_batch(rows, batch_within(group, lane), scale_codes + lane, progress, &batches[lane / VEC_LANES]);
    }
}

/* Moves the cursor's row past the run. */
VEC_INLINE void read_run(rtk_cursor *cursor, track_run run, const rtk_moment *moment, run_values *values) {
    const uint8_t *scale_codes = cursor->segment_scales + run.first;
    const float progress = moment->progress;
    for (size_t i = 0; i < run.count; i += RTK_GROUP_TRACKS) {
        batch_place group = {0, count_within(run.count, i, RTK_GROUP_TRACKS),
                             count_within(run.fourths, i, RTK_GROUP_TRACKS), run.is_rotation};
        vec_quat *batches = &values->batches[i / VEC_LANES];
        const rtk_row row = cursor->row;
        if (run.is_rotation && run.count - i >= RTK_GROUP_TRACKS && run.fourths <= i) {
            read_group(&cursor->row, (batch_place){0, RTK_GROUP_TRACKS, 0, true}, scale_codes + i, progress,
                       batches);
        } else {
            read_group(&cursor->row, group, scale_codes + i, progress, batches);
        }
        if (RTK_UNLIKELY(plain_lanes_of(cursor->codes + run.first + i, group.count))) {
            const plain_group plain = {row, group, scale_codes + i, cursor->codes + run.first + i,
                                       values->records + i};
            read_plain_group(&plain, moment, batches);
        }
    }
}

/* Moves the cursor past the run. `out` is the property's array, or NULL. */
VEC_INLINE void sample_run(const rtk_bundle *bundle, rtk_cursor *cursor, track_run run,
                           const rtk_moment *moment, const vec_weights *weights, float *out) {
    run_values values;
    sum_run(cursor, run, weights, &values);
    read_run(cursor, run, moment, &values);
    const uint8_t *centres = bundle->data + bundle->centres + run.first * RTK_CENTRE_BYTES;
    for (size_t i = 0; run.is_rotation && i < run.count; i += VEC_LANES) {
        vec_quat *batch = &values.batches[i / VEC_LANES];
        *batch = product_of(load_i8_quaternions(centres + i * RTK_CENTRE_BYTES), *batch);
    }
    const uint8_t *nodes = bundle->data + bundle->moving_nodes + run.first;
    for (size_t i = 0; out && i < run.count; i += VEC_LANES) {
        vec_quat batch = values.batches[i / VEC_LANES];
        scatter(run.is_rotation ? normalized(batch) : batch, nodes + i, run.count - i,
                run.is_rotation ? 4 : 3, out);
    }
}

RTK_NO_INLINE VEC_FUNCTION void sample_vectors(const rtk_bundle *bundle, const rtk_cursor *start,
                                               size_t first, const rtk_moment *moment, const rtk_pose *pose) {
    rtk_cursor cursor = *start;
    vec_weights weights = weights_at(moment);
    size_t translations_end = first + bundle->counts[RTK_FORM_MOVING_TRANSLATION];
    size_t end = pose->scales ? bundle->moving_count : translations_end;
    while (first < end) {
        bool is_scale = first >= translations_end;
        track_run run = {first, count_within(is_scale ? end : translations_end, first, RUN_TRACKS), 0, false};
        sample_run(bundle, &cursor, run, moment, &weights,
                   (float *)(is_scale ? pose->scales : pose->translations));
        first += run.count;
    }
}

VEC_INLINE void sample_moving(const rtk_bundle *bundle, const rtk_moment *moment, const rtk_pose *pose) {
    rtk_cursor cursor = rtk_cursor_for(bundle, moment);
    vec_weights weights = weights_at(moment);
    size_t fourths = bundle->counts[RTK_FORM_MOVING_ROTATION_4];
    size_t end = fourths + bundle->counts[RTK_FORM_MOVING_ROTATION_3];
    for (size_t first = 0; first < end; first += RUN_TRACKS) {
        track_run run = {first, count_within(end, first, RUN_TRACKS),
                         count_within(fourths, first, RUN_TRACKS), true};
        sample_run(bundle, &cursor, run, moment, &weights, (float *)pose->rotations);
    }
    /* Often only the root travels, and one track is quicker alone than in a batch. */
    if (bundle->moving_count == end + 1 && bundle->counts[RTK_FORM_MOVING_TRANSLATION] &&
        pose->translations) {
        rtk_track_view root = {cursor.row,
                               cursor.records,
                               RTK_TRANSLATION,
                               0,
                               1,
                               3,
                               cursor.codes[end],
                               rtk_power(cursor.segment_scales[end])};
        float channels[4];
        read_track(&root, moment, &weights, channels);
        for (size_t c = 0; c < 3; c++) {
            pose->translations[bundle->data[bundle->moving_nodes + end]][c] = channels[c];
        }
    } else if (bundle->moving_count > end && (pose->translations || pose->scales)) {
        const rtk_cursor copy = cursor; /* so that the original can stay in registers */
        sample_vectors(bundle, &copy, end, moment, pose);
    }
}

VEC_FUNCTION void sample_bundle(const rtk_bundle *bundle, const rtk_moment *moment, const rtk_pose *pose) {
    if (bundle->moving_nodes > RTK_BUNDLE_HEAD_BYTES) {
        sample_constants(bundle, pose);
    }
    if (bundle->moving_count) {
        sample_moving(bundle, moment, pose);
    }
}

#endif
