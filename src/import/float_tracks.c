#include "import/float_tracks.h"

#include "bake/float_keys.h"
#include "encode/scalars_writer.h"
#include "import/mismatch.h"
#include "runtime/float_tracks.h"

/* How far playback between frames may stray from a curve, in precisions. */
#define TWEEN_PRECISIONS 5

/* The floats that both the scene and the table have, as the file stores them. */
typedef struct baked_floats {
    rtk_arena arena;
    size_t count;
    uint32_t *in_scene, *in_table;
    rtk_float_keys keys;
} baked_floats;

static bool choose_floats(rtk_context *context, const rtk_float_job *job, baked_floats *self) {
    const rtk_named_floats *kept = &job->table->kept;
    size_t most = kept->count ? job->scene->floats.count : 0;
    self->in_scene = rtk_arena_allocate(context, &self->arena, most, sizeof *self->in_scene);
    self->in_table = rtk_arena_allocate(context, &self->arena, most, sizeof *self->in_table);
    bool *is_taken = rtk_arena_allocate(context, &self->arena, kept->count, sizeof *is_taken);
    if (!self->in_scene || !self->in_table || !is_taken) {
        return false;
    }
    for (size_t i = 0, hint = 0; i < most; i++) {
        const rtk_named_float *found = rtk_named_floats_find(kept, job->scene->floats.items[i].name, &hint);
        if (found && !is_taken[found - kept->items]) {
            is_taken[found - kept->items] = true;
            self->in_scene[self->count] = (uint32_t)i;
            self->in_table[self->count++] = (uint32_t)(found - kept->items);
        }
    }
    return true;
}

static void subtract_reference(const rtk_float_job *job, baked_floats *self) {
    rtk_float_keys *keys = &self->keys;
    for (size_t i = 0, hint = 0; i < self->count; i++) {
        const rtk_named_float *rest = &job->table->kept.items[self->in_table[i]];
        const rtk_named_float *other = rtk_named_floats_find(&job->reference->floats, rest->name, &hint);
        float reference =
            job->reference->kind == RTK_ADDITIVE_FIRST ? keys->values[i] : (other ? other : rest)->value;
        for (size_t key = 0; key < keys->timeline.keys.count; key++) {
            keys->values[key * self->count + i] -= reference;
        }
        keys->spans[i].low -= reference;
        keys->spans[i].high -= reference;
    }
}

static bool bake(rtk_context *context, const rtk_float_job *job, const rtk_float_goal *goal,
                 baked_floats *self) {
    if (!choose_floats(context, job, self) ||
        (self->count &&
         !rtk_bake_floats(context, job->scene, job->clip, self->in_scene, self->count, goal, &self->keys))) {
        return false;
    }
    if (job->reference->kind) {
        subtract_reference(job, self);
    }
    return true;
}

static void release(const rtk_context *context, baked_floats *self) {
    rtk_float_keys_release(context, &self->keys);
    rtk_arena_release(context, &self->arena);
}

static rtk_scalar_source source_of(const baked_floats *self, size_t index, double precision) {
    return (rtk_scalar_source){{self->keys.values + index, self->count},
                               precision * self->keys.spans[index].extent};
}

static bool moves(const rtk_float_job *job, const baked_floats *self, size_t index) {
    return self->keys.spans[index].low < self->keys.spans[index].high && job->pose->motion->key_count > 1;
}

static float value_when_left_out(const rtk_float_job *job, size_t table_index) {
    return job->reference->kind ? 0 : job->table->kept.items[table_index].value;
}

static uint32_t write_constants(const rtk_float_job *job, const baked_floats *self, rtk_buffer *out) {
    uint32_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (!moves(job, self, i) && self->keys.values[i] != value_when_left_out(job, self->in_table[i])) {
            rtk_buffer_write_u32(out, self->in_table[i]);
            rtk_buffer_write_f32(out, self->keys.values[i]);
            count++;
        }
    }
    return count;
}

static bool write_section(rtk_context *context, const rtk_float_job *job, baked_floats *self, float precision,
                          rtk_container_writer *writer) {
    const rtk_timeline *timeline = &self->keys.timeline;
    rtk_buffer *out = &writer->out;
    rtk_scalar_source *sources = rtk_arena_allocate(context, &self->arena, self->count, sizeof *sources);
    rtk_section_begin(writer, RTK_TAG_FLOATS);
    size_t head = out->size;
    rtk_buffer_write_f64(out, timeline->rate);
    rtk_buffer_write_u32(out, timeline->map.frame_count);
    rtk_buffer_write_u32(out, 0);
    rtk_buffer_write_f32(out, precision);
    rtk_buffer_extend(out, RTK_FLOATS_HEAD_BYTES - RTK_FLOATS_CONSTANT_COUNT);
    uint32_t constant_count = write_constants(job, self, out);
    uint32_t moving_count = 0;
    for (size_t i = 0; sources && i < self->count; i++) {
        if (moves(job, self, i)) {
            rtk_buffer_write_u32(out, self->in_table[i]);
            sources[moving_count++] = source_of(self, i, precision);
        }
    }
    if (!sources || out->failed) {
        return false;
    }
    if (!constant_count && !moving_count) {
        out->size = writer->section_start;
        return true;
    }
    rtk_buffer_patch_u32(out, head + RTK_FLOATS_CONSTANT_COUNT, constant_count);
    rtk_buffer_patch_u32(out, head + RTK_FLOATS_MOVING_COUNT, moving_count);
    if (moving_count) {
        rtk_buffer_patch_u32(out, head + RTK_FLOATS_STEP_COUNT, timeline->map.step_count);
        rtk_buffer_write(out, timeline->map.steps, (size_t)timeline->map.step_count * RTK_STEP_BYTES);
    }
    return (!moving_count || rtk_write_scalars(context, job->pose, timeline, sources, moving_count, out)) &&
           rtk_section_end(writer);
}

bool rtk_write_floats(rtk_context *context, const rtk_float_job *job, double precision, double rate,
                      double max_rate, rtk_container_writer *writer) {
    const rtk_float_goal goal = {rate, max_rate, TWEEN_PRECISIONS * precision};
    baked_floats self = {0};
    bool done = bake(context, job, &goal, &self) &&
                (!self.count || write_section(context, job, &self, (float)precision, writer));
    release(context, &self);
    return done;
}

static bool have_same_keys(const rtk_float_tracks *stored, const rtk_timeline *source) {
    bool same = stored->map.frame_count == source->map.frame_count &&
                stored->map.step_count == source->map.step_count &&
                stored->moving.key_count == source->keys.count;
    for (uint32_t i = 0; same && i < stored->map.step_count; i++) {
        same = fabs(rtk_time_map_step(&stored->map, i).position -
                    rtk_time_map_step(&source->map, i).position) <= RTK_FRAME_SLACK;
    }
    return same;
}

/* `expected` and `tolerances` start as for a float that the source lacks, and `values` as the clip's first.
 */
typedef struct float_comparison {
    float *values, *expected;
    double *tolerances;
} float_comparison;

static bool compare_key(rtk_context *context, const rtk_float_job *job, const float_comparison *with,
                        double time) {
    for (size_t i = 0; i < job->table->kept.count; i++) {
        if (!(fabs((double)with->values[i] - with->expected[i]) <= with->tolerances[i])) {
            return rtk_fail(context, RTK_ERROR_MISMATCH,
                            "clip '%s', float '%s' at %g s: it is %g, but %g in the .rtk; " RTK_VERIFY_REMEDY,
                            job->pose->clip_name, job->table->kept.items[i].name, time,
                            (double)with->expected[i], (double)with->values[i]);
        }
    }
    return true;
}

static bool compare_keys(rtk_context *context, const rtk_float_job *job, const rtk_clip *clip,
                         const rtk_float_tracks *stored, baked_floats *self) {
    size_t count = job->table->kept.count;
    const float_comparison with = {rtk_arena_allocate(context, &self->arena, count, sizeof *with.values),
                                   rtk_arena_allocate(context, &self->arena, count, sizeof *with.expected),
                                   rtk_arena_allocate(context, &self->arena, count, sizeof *with.tolerances)};
    if (!with.values || !with.expected || !with.tolerances) {
        return false;
    }
    const rtk_timeline *timeline = &self->keys.timeline;
    rtk_clip_sample_floats(clip, 0, RTK_WRAP_CLAMP, with.values);
    for (size_t i = 0; i < count; i++) {
        with.expected[i] = value_when_left_out(job, i);
    }
    for (size_t i = 0; i < self->count; i++) {
        rtk_scalar_source source = source_of(self, i, clip->info.float_precision);
        with.tolerances[self->in_table[i]] = rtk_scalar_tolerance(&source, timeline->keys.count);
    }
    bool done = self->count || compare_key(context, job, &with, clip->info.start);
    for (uint32_t key = 0; done && key < timeline->keys.count; key++) {
        for (size_t i = 0; i < self->count; i++) {
            with.expected[self->in_table[i]] = self->keys.values[key * self->count + i];
        }
        if (stored->moving.count) {
            rtk_scalars_sample(clip, &stored->moving, (rtk_key_blend){key, 0}, stored->moving_floats,
                               with.values);
        }
        done = compare_key(context, job, &with, timeline->keys.items[key].time);
    }
    return done;
}

bool rtk_verify_floats(rtk_context *context, const rtk_float_job *job, const rtk_clip *clip) {
    rtk_float_tracks stored = {0};
    bool has_keys = rtk_float_tracks_of(clip, &stored) && stored.moving.count;
    const rtk_float_goal goal = {.rate = has_keys ? stored.rate : clip->info.rate};
    baked_floats self = {0};
    bool done =
        bake(context, job, &goal, &self) &&
        (!has_keys || have_same_keys(&stored, &self.keys.timeline) ||
         rtk_fail(
             context, RTK_ERROR_MISMATCH,
             "clip '%s': its floats are missing, or jump at other times than in the .rtk; " RTK_VERIFY_REMEDY,
             clip->info.name)) &&
        compare_keys(context, job, clip, &stored, &self);
    release(context, &self);
    return done;
}
