#include "encode/scalars_writer.h"

#include <float.h>
#include <math.h>

/* The most units that a value may be from 0. Floats then round it by a sixteenth of a unit. */
#define MOST_UNITS 0x1p20
/* Close enough that rounding restores a whole number. */
#define WHOLE_UNIT 0.375

typedef struct scalar_range {
    float unit, low, high;
    bool is_whole;
} scalar_range;

static scalar_range range_of(const rtk_scalar_source *source, size_t key_count) {
    scalar_range range = {.low = FLT_MAX, .high = -FLT_MAX};
    for (size_t key = 0; key < key_count; key++) {
        range.low = fminf(range.low, *rtk_channel_key(&source->keys, key));
        range.high = fmaxf(range.high, *rtk_channel_key(&source->keys, key));
    }
    double finest = fmax(fmaxf(-range.low, range.high) / MOST_UNITS, FLT_MIN);
    range.unit = (float)fmax(source->bound, finest);
    return range;
}

double rtk_scalar_tolerance(const rtk_scalar_source *source, size_t key_count) {
    return range_of(source, key_count).unit;
}

/* Such as a switch, or the number of a state. */
static bool jumps_between_whole_numbers(const rtk_channel *keys, const rtk_timeline *timeline) {
    for (size_t key = 0; key < timeline->keys.count; key++) {
        float value = *rtk_channel_key(keys, key);
        bool is_blended_into = key > 0 && !timeline->keys.items[key].is_after_step;
        if (value != floorf(value) || fabsf(value) > MOST_UNITS * WHOLE_UNIT ||
            (is_blended_into && value != *rtk_channel_key(keys, key - 1))) {
            return false;
        }
    }
    return true;
}

/* A key at an end of the range aims a unit past it, so that the reader's clamp brings it back exactly. */
static float units_of(float value, const scalar_range *range) {
    int push = range->is_whole ? 0 : (value == range->high) - (value == range->low);
    return (float)((double)value / range->unit + push);
}

/* A node without a parent for each three scalars, which are its translation. */
static bool make_motion(rtk_context *context, const rtk_timeline *timeline, const rtk_scalar_source *sources,
                        const scalar_range *ranges, uint32_t count, rtk_motion *motion) {
    rtk_arena *arena = &motion->arena;
    size_t key_count = motion->key_count = (uint32_t)timeline->keys.count;
    size_t node_count = motion->node_count = (count + 2) / 3;
    int32_t *parents = rtk_arena_allocate(context, arena, node_count, sizeof *parents);
    rtk_transform *rest = rtk_arena_allocate(context, arena, node_count, sizeof *rest);
    bool *is_frame = rtk_arena_allocate(context, arena, key_count, sizeof *is_frame);
    float *units = rtk_arena_allocate(context, arena, key_count, node_count * sizeof(float[3]));
    motion->tracks = rtk_arena_allocate(context, arena, node_count, sizeof *motion->tracks);
    if (!parents || !rest || !is_frame || !units || !motion->tracks) {
        return false;
    }
    for (size_t node = 0; node < node_count; node++) {
        parents[node] = -1;
        rest[node] = (rtk_transform){{0, 0, 0, 1}, {0, 0, 0}, {1, 1, 1}};
        motion->tracks[node] =
            (rtk_track){{rest[node].rotation, 0}, {units + node * key_count * 3, 3}, {rest[node].scale, 0}};
    }
    for (size_t key = 0; key < key_count; key++) {
        is_frame[key] = timeline->keys.items[key].is_frame;
        for (size_t i = 0; i < count; i++) {
            motion->tracks[i / 3].translation.values[key * 3 + i % 3] =
                units_of(*rtk_channel_key(&sources[i].keys, key), &ranges[i]);
        }
    }
    motion->parents = parents;
    motion->rest = rest;
    motion->is_frame = timeline->map.step_count ? is_frame : NULL;
    return true;
}

static bool compress_scalars(rtk_context *context, const rtk_compress_job *clip, rtk_motion *motion,
                             const scalar_range *ranges, uint32_t count, rtk_buffer *out) {
    rtk_bound *bounds = rtk_arena_allocate(context, &motion->arena, motion->node_count, sizeof *bounds);
    const char **names = rtk_arena_allocate(context, &motion->arena, motion->node_count, sizeof *names);
    if (!bounds || !names) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        /* A value is rounded to a float on its way in, and again on its way out. */
        double left = 1 - 2 * FLT_EPSILON * fmaxf(-ranges[i].low, ranges[i].high) / ranges[i].unit;
        bounds[i / 3] =
            (rtk_bound){.precision = i % 3 ? fmin(bounds[i / 3].precision, left) : left, .shell = 1};
        names[i / 3] = "floats or root motion";
    }
    const rtk_compress_job job = {.motion = motion,
                                  .bounds = bounds,
                                  .profile = clip->profile,
                                  .has_trs = true,
                                  .effort = clip->effort,
                                  .clip_name = clip->clip_name,
                                  .node_names = names,
                                  .metres_per_unit = 1};
    rtk_measurement measurement;
    return rtk_compress(context, &job, out, &measurement, NULL);
}

bool rtk_write_scalars(rtk_context *context, const rtk_compress_job *clip, const rtk_timeline *timeline,
                       const rtk_scalar_source *sources, uint32_t count, rtk_buffer *out) {
    bool is_raw = clip->profile == RTK_PROFILE_RAW;
    rtk_motion motion = {0};
    scalar_range *ranges = rtk_arena_allocate(context, &motion.arena, count, sizeof *ranges);
    for (uint32_t i = 0; ranges && i < count; i++) {
        scalar_range *range = &ranges[i];
        *range = range_of(&sources[i], timeline->keys.count);
        range->is_whole = !is_raw && jumps_between_whole_numbers(&sources[i].keys, timeline);
        range->unit = is_raw ? 1 : range->is_whole ? (float)WHOLE_UNIT : range->unit;
        rtk_buffer_write_f32(out, range->unit);
        rtk_buffer_write_f32(out, range->low);
        rtk_buffer_write_f32(out, range->high);
        rtk_buffer_write_u8(out, range->is_whole);
    }
    for (size_t key = 0; is_raw && key < timeline->keys.count; key++) {
        for (uint32_t i = 0; i < count; i++) {
            rtk_buffer_write_f32(out, *rtk_channel_key(&sources[i].keys, key));
        }
    }
    bool done = ranges && !out->failed &&
                (is_raw || (make_motion(context, timeline, sources, ranges, count, &motion) &&
                            compress_scalars(context, clip, &motion, ranges, count, out)));
    rtk_arena_release(context, &motion.arena);
    return done;
}
