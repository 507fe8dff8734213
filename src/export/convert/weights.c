#include "export/convert/weights.h"

#include "bake/float_keys.h"

#include <string.h>

/* Of a full shape: the most by which a weight strays, however little it moves. */
static const double LOOSEST_WEIGHT = 0.005;

/* By name, with its place to tell namesakes apart; or by place alone. */
static const rtk_scene_float *find_driver(const rtk_scene *scene, int32_t node,
                                          const rtk_model_shape *shape) {
    const rtk_scene_float *by_name = NULL;
    const rtk_scene_float *by_place = NULL;
    size_t place = 0;
    for (size_t i = 0; node >= 0 && i < scene->floats.count; i++) {
        const rtk_scene_float *own = &scene->floats.items[i];
        if (own->node != node || !own->is_blend_weight) {
            continue;
        }
        by_place = place++ == shape->channel ? own : by_place;
        size_t start = strlen(scene->nodes.items[node].name) + 1;
        if (strlen(own->name) >= start && shape->channel_name &&
            strcmp(own->name + start, shape->channel_name) == 0 && (!by_name || own == by_place)) {
            by_name = own;
        }
    }
    return by_name ? by_name : by_place;
}

/* `stages` are the shapes of one channel. */
static bool find_stops(const rtk_gltf_tree *tree, const rtk_model_shape *stages, size_t stage_count,
                       size_t stage, rtk_morph_target *target) {
    double *stops = rtk_arena_allocate(tree->context, tree->arena, stage_count + 1, sizeof *stops);
    for (size_t i = 0; stops && i < stage_count; i++) {
        double stop = stages[i].full_weight;
        size_t at = i + 1;
        for (; at > 0 && stops[at - 1] > stop; at--) {
            stops[at] = stops[at - 1];
        }
        stops[at] = stop;
        target->own_stop = i == stage ? at : target->own_stop + (i > stage && at <= target->own_stop);
    }
    target->stops = stops;
    target->stop_count = stage_count + 1;
    return stops != NULL;
}

/* Beyond the first and the last stop, the nearest stretch carries on. */
static float weight_of(const rtk_morph_target *target, double value) {
    size_t above = 1;
    while (above + 1 < target->stop_count && value > target->stops[above]) {
        above++;
    }
    double width = target->stops[above] - target->stops[above - 1];
    double share = width > 0 ? (value - target->stops[above - 1]) / width : 1;
    return (float)fmin(fmax(target->own_stop == above       ? share
                            : target->own_stop + 1 == above ? 1 - share
                                                            : 0,
                            -1e9),
                       1e9);
}

static bool describe_target(const rtk_gltf_tree *tree, const rtk_scene *scene, int32_t node,
                            const rtk_model_shape *shape, size_t stage_count, rtk_morph_target *target) {
    const rtk_scene_float *driver = find_driver(scene, node, shape);
    const char *name = stage_count > 1 ? shape->name : shape->channel_name;
    if (driver) {
        target->float_name =
            rtk_arena_copy_text(tree->context, tree->arena, driver->name, strlen(driver->name));
        target->rest = driver->rest;
        for (const rtk_scene_float *other = scene->floats.items; other < driver; other++) {
            target->namesakes_before += strcmp(other->name, driver->name) == 0;
        }
        size_t start = strlen(scene->nodes.items[node].name) + 1;
        name = stage_count == 1 && target->float_name && strlen(driver->name) > start
                   ? target->float_name + start
                   : name;
    }
    target->name = name;
    return !driver || target->float_name;
}

bool rtk_morphs_add(rtk_morphs *morphs, const rtk_scene *scene, int32_t node, const rtk_model_shape *shapes,
                    const double *travels, size_t count) {
    const rtk_gltf_tree *tree = morphs->animations->poser->tree;
    const rtk_morph morph = {rtk_arena_allocate(tree->context, tree->arena, count, sizeof(rtk_morph_target)),
                             travels};
    const rtk_gltf_morph weights = {-1, count,
                                    rtk_arena_allocate(tree->context, tree->arena, count, sizeof(float))};
    bool done = morph.targets && weights.rest;
    for (size_t first = 0, end = 0; done && first < count; first = end) {
        while (end < count && shapes[end].channel == shapes[first].channel) {
            end++;
        }
        for (size_t i = first; done && i < end; i++) {
            done = describe_target(tree, scene, node, &shapes[i], end - first, &morph.targets[i]) &&
                   find_stops(tree, shapes + first, end - first, i - first, &morph.targets[i]);
            weights.rest[i] = done ? weight_of(&morph.targets[i], morph.targets[i].rest) : 0;
        }
    }
    return done && RTK_PUSH(tree->context, tree->arena, &morphs->list, morph) &&
           RTK_PUSH(tree->context, tree->arena, &morphs->animations->morphs, weights);
}

/* One morph in one clip. */
typedef struct animator {
    rtk_context *context;
    rtk_arena scratch;
    const rtk_morph *morph;
    size_t count;
    RTK_LIST(uint32_t) chosen; /* of the scene's floats */
    size_t *columns;           /* for each target, its float among those; SIZE_MAX: it stays at rest */
    rtk_float_keys baked;
    RTK_LIST(rtk_gltf_key) keys;
} animator;

static bool choose_floats(animator *self, const rtk_scene *scene) {
    for (size_t i = 0; i < self->count; i++) {
        const rtk_morph_target *target = &self->morph->targets[i];
        size_t skipped = 0;
        self->columns[i] = SIZE_MAX;
        for (uint32_t index = 0; target->float_name && index < scene->floats.count; index++) {
            const rtk_scene_float *own = &scene->floats.items[index];
            if (strcmp(own->name, target->float_name) != 0 || skipped++ != target->namesakes_before) {
                continue;
            }
            bool is_listed = self->chosen.count && self->chosen.items[self->chosen.count - 1] == index;
            if (!is_listed && (!rtk_scene_float_is_usable(self->context, own) ||
                               !RTK_PUSH(self->context, &self->scratch, &self->chosen, index))) {
                return false;
            }
            self->columns[i] = self->chosen.count - 1;
        }
    }
    return true;
}

static double value_at(const animator *self, size_t target, double position) {
    size_t column = self->columns[target];
    if (column == SIZE_MAX) {
        return self->morph->targets[target].rest;
    }
    size_t key = (size_t)position;
    const float *value = self->baked.values + key * self->baked.count + column;
    return position > (double)key ? *value + (position - (double)key) * (value[self->baked.count] - *value)
                                  : *value;
}

/* The share of the way from one key to the next at which a weight first passes an inner stop after `done`. */
static double next_corner(const animator *self, const rtk_gltf_key *from, const rtk_gltf_key *to,
                          double done) {
    double first = 1;
    for (size_t i = 0; i < self->count && !to->ends_step; i++) {
        const rtk_morph_target *target = &self->morph->targets[i];
        for (size_t stop = 1; stop + 1 < target->stop_count; stop++) {
            double start = value_at(self, i, from->position);
            double change = value_at(self, i, to->position) - start;
            double share = change != 0 ? (target->stops[stop] - start) / change : 1;
            first = share > done && share < first ? share : first;
        }
    }
    return first;
}

/* The targets' weights turn a corner where the channel's passes an in-between, so each such time is a key. */
static bool list_keys(animator *self) {
    static const float least_gap = 0.0005F; /* seconds, as for a step */
    rtk_gltf_timeline frames;
    bool done = rtk_gltf_timeline_of_bake(self->context, &self->scratch, &self->baked.timeline, &frames) &&
                RTK_PUSH(self->context, &self->scratch, &self->keys, frames.keys[0]);
    for (size_t i = 1; done && i < frames.count; i++) {
        const rtk_gltf_key *from = &frames.keys[i - 1];
        const rtk_gltf_key *to = &frames.keys[i];
        double share = next_corner(self, from, to, 0);
        while (done && share < 1) {
            double time = from->time + share * (to->time - from->time);
            const rtk_gltf_key corner = {time, from->position + share * (to->position - from->position),
                                         (float)time, false};
            bool has_room = corner.written - self->keys.items[self->keys.count - 1].written >= least_gap &&
                            to->written - corner.written >= least_gap;
            done = !has_room || RTK_PUSH(self->context, &self->scratch, &self->keys, corner);
            share = next_corner(self, from, to, share);
        }
        done = done && RTK_PUSH(self->context, &self->scratch, &self->keys, *to);
    }
    return done;
}

static bool reduce_weights(animator *self, rtk_arena *arena, const float *rest, double precision,
                           rtk_gltf_sampler *sampler) {
    size_t key_count = self->keys.count;
    float *values =
        rtk_arena_allocate(self->context, &self->scratch, key_count, self->count * sizeof *values);
    double *tolerances = rtk_arena_allocate(self->context, &self->scratch, key_count, sizeof *tolerances);
    double *levers = rtk_arena_allocate(self->context, &self->scratch, self->count, sizeof *levers);
    if (!values || !tolerances || !levers) {
        return false;
    }
    for (size_t i = 0; i < self->count; i++) {
        levers[i] = fmax(self->morph->travels[i], precision / LOOSEST_WEIGHT);
        for (size_t key = 0; key < key_count; key++) {
            values[key * self->count + i] =
                weight_of(&self->morph->targets[i], value_at(self, i, self->keys.items[key].position));
            tolerances[key] = precision;
        }
    }
    const rtk_gltf_curve curve = {.path = RTK_GLTF_WEIGHTS,
                                  .width = self->count,
                                  .timeline = &(rtk_gltf_timeline){self->keys.items, key_count},
                                  .keys = {values, self->count},
                                  .rest = rest,
                                  .tolerances = tolerances,
                                  .levers = levers};
    return rtk_gltf_reduce(self->context, arena, &curve, sampler, NULL);
}

bool rtk_morphs_animate(const rtk_morphs *morphs, const rtk_scene *scene, size_t clip,
                        const rtk_clip_info *info, double precision, double max_rate,
                        rtk_gltf_animation *animation) {
    const rtk_gltf_tree *tree = morphs->animations->poser->tree;
    bool done = true;
    for (size_t i = 0; done && i < morphs->list.count; i++) {
        const rtk_gltf_morph *weights = &morphs->animations->morphs.items[i];
        animator self = {.context = tree->context, .morph = &morphs->list.items[i], .count = weights->count};
        rtk_float_goal goal = {info->rate, max_rate, RTK_DEFAULT_FLOAT_PRECISION};
        self.columns = rtk_arena_allocate(self.context, &self.scratch, self.count, sizeof *self.columns);
        done = self.columns && choose_floats(&self, scene) &&
               (!self.chosen.count ||
                (rtk_bake_floats(self.context, scene, clip, self.chosen.items, self.chosen.count, &goal,
                                 &self.baked) &&
                 list_keys(&self) &&
                 reduce_weights(&self, tree->arena, weights->rest, precision, &animation->weights[i])));
        rtk_float_keys_release(self.context, &self.baked);
        rtk_arena_release(self.context, &self.scratch);
    }
    return done;
}
