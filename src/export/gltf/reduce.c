/* From each kept key, the next is the farthest one to which a blend stays within the tolerance at every key
 * between; a doubling search finds it. Rotations and weights are also tried as 16-bit integers, which core
 * glTF allows, and the smaller result is kept. */
#include "export/gltf/reduce.h"

#include "math/linear.h"

#include <string.h>

static const float QUANTISED_ONE = 32767;
/* The least dot product of two kept rotations: well short of a half turn, at which a blend has no sure way.
 */
static const double LEAST_ALIGNMENT = 0.1;

typedef struct attempt {
    const float *stored; /* at every key, as the file would hold it */
    bool is_quantised, is_stepped;
    uint32_t *kept;
    size_t count;
} attempt;

typedef struct reducer {
    const rtk_gltf_curve *curve;
    const rtk_gltf_key *keys;
    size_t key_count;
    float *value; /* room for one */
} reducer;

typedef struct segment {
    const float *from, *to;
    double start, rate;
    double arc; /* between two rotations, on the sphere */
} segment;

double rtk_gltf_curve_error(const rtk_gltf_curve *curve, const float *a, const float *b) {
    double sum = 0;
    for (size_t i = 0; i < curve->width; i++) {
        double apart = (double)a[i] - b[i];
        sum += curve->path == RTK_GLTF_WEIGHTS ? fabs(apart) * curve->levers[i] : apart * apart;
    }
    return curve->path == RTK_GLTF_WEIGHTS ? sum : sqrt(sum) * (curve->path == RTK_GLTF_ROTATION ? 2 : 1);
}

static bool is_close(const reducer *self, size_t key, const float *value) {
    const rtk_gltf_curve *curve = self->curve;
    return rtk_gltf_curve_error(curve, rtk_channel_key(&curve->keys, key), value) <= curve->tolerances[key];
}

static segment segment_between(const reducer *self, const attempt *tried, size_t first, size_t last) {
    size_t width = self->curve->width;
    segment made = {tried->stored + first * width, tried->stored + last * width, self->keys[first].written, 0,
                    0};
    made.rate = tried->is_stepped || last == first ? 0 : 1 / (self->keys[last].written - made.start);
    if (self->curve->path == RTK_GLTF_ROTATION && last > first + 1) {
        made.arc = rtk_dquat_angle(rtk_dquat_load(made.from), rtk_dquat_load(made.to)) / 2;
    }
    return made;
}

static void blend(const reducer *self, const segment *span, size_t key, float *out) {
    double share = (self->keys[key].written - span->start) * span->rate;
    if (self->curve->path != RTK_GLTF_ROTATION) {
        for (size_t i = 0; i < self->curve->width; i++) {
            out[i] = (float)(span->from[i] + share * ((double)span->to[i] - span->from[i]));
        }
        return;
    }
    bool is_straight = span->arc < 1e-3 || share == 0;
    double from = is_straight ? 1 - share : sin(span->arc * (1 - share));
    double to = is_straight ? share : sin(span->arc * share);
    rtk_dquat_store(rtk_dquat_normalize(rtk_dquat_add(rtk_dquat_scale(rtk_dquat_load(span->from), from),
                                                      rtk_dquat_scale(rtk_dquat_load(span->to), to))),
                    out);
}

static bool fits(const reducer *self, const attempt *tried, size_t first, size_t last) {
    segment span = segment_between(self, tried, first, last);
    if (self->curve->path == RTK_GLTF_ROTATION &&
        rtk_dquat_dot(rtk_dquat_load(span.from), rtk_dquat_load(span.to)) < LEAST_ALIGNMENT) {
        return false;
    }
    size_t inner = last - first - 1;
    for (size_t i = 0; i < inner; i++) {
        size_t key = first + 1 + (i + inner / 2) % inner; /* a misfit shows soonest in the middle */
        blend(self, &span, key, self->value);
        if (!is_close(self, key, self->value)) {
            return false;
        }
    }
    return true;
}

static size_t farthest_fit(const reducer *self, const attempt *tried, size_t first) {
    size_t good = first + 1;
    size_t bad = self->key_count;
    for (size_t stride = 1; good + 1 < bad; stride *= 2) {
        size_t probe = bad < self->key_count ? good + (bad - good) / 2
                       : good + stride < bad ? good + stride
                                             : bad - 1;
        *(fits(self, tried, first, probe) ? &good : &bad) = probe;
    }
    return good;
}

static void choose_blended_keys(const reducer *self, attempt *tried) {
    tried->is_stepped = false;
    tried->kept[0] = 0;
    for (tried->count = 1; tried->kept[tried->count - 1] + (size_t)1 < self->key_count; tried->count++) {
        tried->kept[tried->count] = (uint32_t)farthest_fit(self, tried, tried->kept[tried->count - 1]);
    }
}

/* False if the channel also moves between its steps. */
static bool choose_held_keys(const reducer *self, attempt *tried) {
    tried->is_stepped = true;
    tried->kept[0] = 0;
    tried->count = 1;
    for (size_t key = 1; key < self->key_count; key++) {
        size_t held = tried->kept[tried->count - 1];
        segment span = segment_between(self, tried, held, held);
        blend(self, &span, held, self->value);
        if (!is_close(self, key, self->value)) {
            if (!self->keys[key].ends_step) {
                return false;
            }
            tried->kept[tried->count++] = (uint32_t)key;
        }
    }
    return true;
}

static size_t bytes_of(const reducer *self, const attempt *tried, size_t count) {
    bool has_free_times = count == self->key_count && self->curve->shares_times;
    return count * ((has_free_times ? 0 : sizeof(float)) +
                    self->curve->width * (tried->is_quantised ? sizeof(int16_t) : sizeof(float)));
}

static void choose_keys(const reducer *self, attempt *tried) {
    if (choose_held_keys(self, tried)) {
        return;
    }
    choose_blended_keys(self, tried);
    if (bytes_of(self, tried, self->key_count) < bytes_of(self, tried, tried->count)) {
        for (tried->count = 0; tried->count < self->key_count; tried->count++) {
            tried->kept[tried->count] = (uint32_t)tried->count;
        }
    }
}

/* Returns the largest share of a key's tolerance that rounding takes. */
static double quantise(const reducer *self, float *stored) {
    const rtk_gltf_curve *curve = self->curve;
    const attempt rounded = {.stored = stored};
    double worst = 0;
    for (size_t key = 0; key < self->key_count && worst <= 1; key++) {
        const float *exact = rtk_channel_key(&curve->keys, key);
        for (size_t i = 0; i < curve->width; i++) {
            stored[key * curve->width + i] =
                rintf(fminf(fmaxf(exact[i], -1), 1) * QUANTISED_ONE) / QUANTISED_ONE;
        }
        segment span = segment_between(self, &rounded, key, key);
        blend(self, &span, key, self->value);
        double error = rtk_gltf_curve_error(curve, exact, self->value);
        worst = error > worst * curve->tolerances[key] ? error / curve->tolerances[key] : worst;
    }
    return worst;
}

static void play(const reducer *self, const attempt *chosen, float *played) {
    for (size_t i = 0; i < chosen->count; i++) {
        bool is_last = i + 1 == chosen->count;
        segment span = segment_between(self, chosen, chosen->kept[i], chosen->kept[is_last ? i : i + 1]);
        for (size_t key = chosen->kept[i]; key < (is_last ? self->key_count : chosen->kept[i + 1]); key++) {
            blend(self, &span, key, played + key * self->curve->width);
        }
    }
}

static bool keep(rtk_context *context, rtk_arena *arena, const reducer *self, const attempt *chosen,
                 rtk_gltf_sampler *sampler) {
    size_t width = self->curve->width;
    float *times = rtk_arena_allocate(context, arena, chosen->count, sizeof *times);
    void *values = rtk_arena_allocate(context, arena, chosen->count * width,
                                      chosen->is_quantised ? sizeof(int16_t) : sizeof(float));
    for (size_t i = 0; times && values && i < chosen->count; i++) {
        times[i] = self->keys[chosen->kept[i]].written;
        for (size_t part = 0; part < width; part++) {
            float value = chosen->stored[chosen->kept[i] * width + part];
            if (chosen->is_quantised) {
                ((int16_t *)values)[i * width + part] = (int16_t)lrintf(value * QUANTISED_ONE);
            } else {
                ((float *)values)[i * width + part] = value;
            }
        }
    }
    *sampler = (rtk_gltf_sampler){chosen->count, times, values, chosen->is_stepped && chosen->count > 1,
                                  chosen->is_quantised};
    return times && values;
}

static bool stays_near(const reducer *self, const float *value) {
    size_t key = 0;
    while (key < self->key_count && is_close(self, key, value)) {
        key++;
    }
    return key == self->key_count;
}

static bool reduce_moving(rtk_context *context, rtk_arena *scratch, const reducer *self, attempt *chosen) {
    const rtk_gltf_curve *curve = self->curve;
    bool may_quantise = curve->path == RTK_GLTF_ROTATION || curve->path == RTK_GLTF_WEIGHTS;
    float *rounded = rtk_arena_allocate(context, scratch, may_quantise ? self->key_count * curve->width : 0,
                                        sizeof *rounded);
    uint32_t *kept = rtk_arena_allocate(context, scratch, self->key_count, 2 * sizeof *kept);
    if (!rounded || !kept) {
        return false;
    }
    attempt exact = {.stored = curve->keys.values, .kept = kept};
    attempt quantised = {.stored = rounded, .is_quantised = true, .kept = kept + self->key_count};
    double share = may_quantise ? quantise(self, rounded) : INFINITY;
    if (share <= 1) {
        choose_keys(self, &quantised);
    }
    if (share > 0.5) { /* else rounding cannot have cost as many keys as it saves bytes */
        choose_keys(self, &exact);
    }
    bool is_smaller = quantised.count && (!exact.count || bytes_of(self, &quantised, quantised.count) <
                                                              bytes_of(self, &exact, exact.count));
    *chosen = is_smaller ? quantised : exact;
    return true;
}

bool rtk_gltf_reduce(rtk_context *context, rtk_arena *arena, const rtk_gltf_curve *curve,
                     rtk_gltf_sampler *sampler, float *played) {
    rtk_arena scratch = {0};
    const reducer self = {curve, curve->timeline->keys, curve->timeline->count,
                          rtk_arena_allocate(context, &scratch, curve->width, sizeof(float))};
    uint32_t first = 0;
    attempt chosen = {.stored = curve->keys.values, .kept = &first, .count = 1};
    bool is_rest = stays_near(&self, curve->rest);
    chosen.stored = is_rest ? curve->rest : chosen.stored;
    *sampler = (rtk_gltf_sampler){0};
    bool done =
        self.value &&
        (is_rest || ((stays_near(&self, chosen.stored) || reduce_moving(context, &scratch, &self, &chosen)) &&
                     keep(context, arena, &self, &chosen, sampler)));
    if (done && played) {
        play(&self, &chosen, played);
    }
    rtk_arena_release(context, &scratch);
    return done;
}
