/* All the tracks of a bundle.
 *
 * Each stage runs over many batches before the next starts: short chains of dependent operations overlap
 * better than long ones. */
#ifndef RTK_RUNTIME_PACKED_KERNEL_POSE_H
#define RTK_RUNTIME_PACKED_KERNEL_POSE_H

#include "runtime/packed/kernel/inverse_dst.h"
#include "runtime/packed/kernel/plain_keys.h"

#define RUN_TRACKS 64 /* go through the stages together */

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

/* How many of the first `count` tracks lie in the `most` from `first` on. */
VEC_INLINE size_t count_within(size_t count, size_t first, size_t most) {
    size_t left = count > first ? count - first : 0;
    return left < most ? left : most;
}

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

/* Turns the sums of the batch that starts at the bundle's moving track `track` into channels. */
VEC_INLINE vec_quat read_batch(const rtk_cursor *cursor, const rtk_row rows[4], batch_place place,
                               size_t track, const uint8_t *const *records, const vec_quat *sums,
                               const rtk_moment *moment) {
    vec_f32 scales = read_powers(cursor->segment_scales + track, -RTK_DST_BITS);
    vec_f32 progress = vec_splat(moment->progress);
    vec_quat channels;
    channels.x = read_row(&rows[0], place, vec_mul(sums->x, scales), progress);
    channels.y = read_row(&rows[1], place, vec_mul(sums->y, scales), progress);
    channels.z = read_row(&rows[2], place, vec_mul(sums->z, scales), progress);
    channels.w = place.is_rotation ? fourth_of(channels.x, channels.y, channels.z) : channels.z;
    if (RTK_UNLIKELY(place.fourths)) {
        vec_f32 stored = read_row(&rows[3], place, vec_mul(sums->w, scales), progress);
        channels.w = vec_select(first_lanes(place.fourths), stored, channels.w);
    }
    if (RTK_UNLIKELY(plain_lanes_of(cursor->codes + track, place.count))) {
        plain_fields fields;
        RTK_UNROLLED
        for (size_t i = 0; i < 8; i++) {
            vec_store(fields.at[i / 2][i % 2], vec_splat(0));
        }
        fetch_fields(cursor->codes + track, records, place, moment, &fields);
        return with_plain_keys(channels, rows, place, cursor->segment_scales + track, cursor->codes + track,
                               &fields, moment);
    }
    return channels;
}

/* The group that starts at the run's track `start`, with `count` tracks. */
VEC_INLINE void read_group(const rtk_bundle *bundle, rtk_cursor *cursor, track_run run, size_t start,
                           size_t count, size_t fourths, const rtk_moment *moment, run_values *values) {
    rtk_row rows[4];
    RTK_UNROLLED
    for (size_t c = 0; c < 4; c++) {
        rows[c] = cursor->row;
        if (c < 3 || fourths) {
            rtk_leave_row(&cursor->row, (uint32_t)(c < 3 ? count : fourths));
        }
    }
#if VEC_LANES == 1
    RTK_ROLLED
#else
    RTK_UNROLLED
#endif
    for (size_t lane = 0; lane < RTK_GROUP_TRACKS; lane += VEC_LANES) {
        if (lane == 0 || lane < count) {
            batch_place place = {lane, VEC_LANES == 1 ? 1 : count_within(count, lane, VEC_LANES),
                                 count_within(fourths, lane, VEC_LANES), run.is_rotation};
            size_t track = run.first + start + lane;
            vec_quat *batch = &values->batches[(start + lane) / VEC_LANES];
            vec_quat channels =
                read_batch(cursor, rows, place, track, values->records + start + lane, batch, moment);
            const uint8_t *centres = bundle->data + bundle->centres;
            *batch = run.is_rotation
                         ? product_of(load_i8_quaternions(centres + track * RTK_CENTRE_BYTES), channels)
                         : channels;
        }
    }
}

/* Moves the cursor past the run. `out` is the property's array, or NULL. */
VEC_INLINE void sample_run(const rtk_bundle *bundle, rtk_cursor *cursor, track_run run,
                           const rtk_moment *moment, run_values *values, float *out) {
    vec_weights weights = weights_at(moment);
    sum_run(cursor, run, &weights, values);
    for (size_t i = 0; i < run.count; i += RTK_GROUP_TRACKS) {
        if (run.is_rotation && run.count - i >= RTK_GROUP_TRACKS && run.fourths <= i) {
            read_group(bundle, cursor, run, i, RTK_GROUP_TRACKS, 0, moment, values);
        } else {
            read_group(bundle, cursor, run, i, count_within(run.count, i, RTK_GROUP_TRACKS),
                       count_within(run.fourths, i, RTK_GROUP_TRACKS), moment, values);
        }
    }
    const uint8_t *nodes = bundle->data + bundle->moving_nodes + run.first;
    for (size_t i = 0; out && i < run.count; i += VEC_LANES) {
        vec_quat batch = values->batches[i / VEC_LANES];
        scatter(run.is_rotation ? normalized(batch) : batch, nodes + i, run.count - i,
                run.is_rotation ? 4 : 3, out);
    }
}

VEC_INLINE void sample_moving(const rtk_bundle *bundle, const rtk_moment *moment, const rtk_pose *pose) {
    run_values values;
    rtk_cursor cursor = rtk_cursor_for(bundle, moment);
    size_t fourths = bundle->counts[RTK_FORM_MOVING_ROTATION_4];
    size_t end = fourths + bundle->counts[RTK_FORM_MOVING_ROTATION_3];
    for (size_t first = 0; first < end; first += RUN_TRACKS) {
        track_run run = {first, count_within(end, first, RUN_TRACKS),
                         count_within(fourths, first, RUN_TRACKS), true};
        sample_run(bundle, &cursor, run, moment, &values, (float *)pose->rotations);
    }
    size_t translations_end = end + bundle->counts[RTK_FORM_MOVING_TRANSLATION];
    size_t wanted_end = pose->scales ? bundle->moving_count : pose->translations ? translations_end : end;
    for (size_t first = end; first < wanted_end;) {
        bool is_scale = first >= translations_end;
        track_run run = {first, count_within(is_scale ? wanted_end : translations_end, first, RUN_TRACKS), 0,
                         false};
        sample_run(bundle, &cursor, run, moment, &values,
                   (float *)(is_scale ? pose->scales : pose->translations));
        first += run.count;
    }
}

/* Constants that are floats already. Returns the end of `values`. */
VEC_INLINE const uint8_t *copy_constants(const uint8_t *values, const uint8_t *nodes, size_t count,
                                         size_t size, float *out) {
    for (size_t i = 0; out && i < count; i++) {
        memcpy(out + nodes[i] * size, values + i * size * sizeof(float), size * sizeof(float));
    }
    return values + count * size * sizeof(float);
}

VEC_INLINE void sample_constants(const rtk_bundle *bundle, const rtk_pose *pose) {
    const uint8_t *counts = bundle->counts;
    const uint8_t *nodes = bundle->data + RTK_BUNDLE_HEAD_BYTES;
    const uint8_t *values = bundle->data + bundle->constants;
    float *rotations = (float *)pose->rotations;
    size_t count = counts[RTK_FORM_ROTATION_I8];
    for (size_t i = 0; i < count; i += VEC_LANES) {
        scatter(normalized(load_i8_quaternions(values + 4 * i)), nodes + i, count - i, 4, rotations);
    }
    nodes += count;
    values += count * rtk_form_bytes(RTK_FORM_ROTATION_I8);
    count = counts[RTK_FORM_ROTATION_I16];
    for (size_t i = 0; i < count; i += VEC_LANES) {
        scatter(normalized(load_i16_quaternions(values + 8 * i, count - i)), nodes + i, count - i, 4,
                rotations);
    }
    nodes += count;
    values += count * rtk_form_bytes(RTK_FORM_ROTATION_I16);
    values = copy_constants(values, nodes, counts[RTK_FORM_ROTATION_F32], 4, rotations);
    nodes += counts[RTK_FORM_ROTATION_F32];
    values = copy_constants(values, nodes, counts[RTK_FORM_TRANSLATION_F32], 3, (float *)pose->translations);
    nodes += counts[RTK_FORM_TRANSLATION_F32];
    copy_constants(values, nodes, counts[RTK_FORM_SCALE_F32], 3, (float *)pose->scales);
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
