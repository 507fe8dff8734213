/* An error in a node moves all that hangs below it, the more the longer the lever. Nodes are reduced from the
 * roots down. At each key, a node first measures how much of the bound its ancestors' real errors have used,
 * and each of its channels then takes a share of what is left, so the bound holds by construction. Errors
 * seldom line up, so with n moving channels still to come on the longest way down, the share is 1 / sqrt(n)
 * and not 1 / n. */
#include "export/gltf/budget.h"

#include "math/linear.h"

/* Of a node and all below it. `span` and `reach` are in its own space. */
typedef struct subtree {
    double precision, shell; /* the tightest, and the largest */
    double span;             /* to the farthest node */
    double reach;            /* to the farthest vertex */
    uint32_t moving_below;   /* channels, on the way down that has most */
    bool moves[RTK_GLTF_NODE_PATHS];
} subtree;

/* A node in the world at one key. */
typedef struct state {
    rtk_affine exact, played;
    double used; /* the most by which any point of the subtree can be off so far */
    double size; /* of the longest axis */
} state;

typedef struct budget {
    rtk_context *context;
    rtk_arena *arena;
    const rtk_gltf_keys *keys;
    size_t key_count;
    subtree *subtrees;
    state **states; /* one array a node, while its children need it */
    double *tolerances, *levers;
    float *played[RTK_GLTF_NODE_PATHS];
    bool shares_times;
} budget;

const float *rtk_gltf_path_value(const rtk_transform *transform, rtk_gltf_path path) {
    return path == RTK_GLTF_ROTATION ? transform->rotation
           : path == RTK_GLTF_SCALE  ? transform->scale
                                     : transform->translation;
}

static rtk_gltf_curve curve_of(const budget *self, size_t node, rtk_gltf_path path) {
    return (rtk_gltf_curve){.path = path,
                            .width = rtk_gltf_path_width(path),
                            .timeline = self->keys->timeline,
                            .keys = self->keys->channels[node * RTK_GLTF_NODE_PATHS + path],
                            .rest = rtk_gltf_path_value(&self->keys->tree->nodes.items[node].rest, path),
                            .tolerances = self->tolerances,
                            .shares_times = self->shares_times};
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

static double largest_part(const float v[3]) {
    return larger(fabsf(v[0]), larger(fabsf(v[1]), fabsf(v[2])));
}

/* Returns the longest translation or the largest scale, and says whether more than rounding moves it. */
static double survey_channel(const budget *self, size_t node, rtk_gltf_path path, bool *moves) {
    rtk_gltf_curve curve = curve_of(self, node, path);
    double most = 0;
    double range = 0;
    for (size_t key = 0; key < (curve.keys.stride ? self->key_count : 1); key++) {
        const float *value = rtk_channel_key(&curve.keys, key);
        most = larger(most, path == RTK_GLTF_TRANSLATION ? rtk_dvec3_length(rtk_dvec3_load(value))
                                                         : largest_part(value));
        range = larger(range, rtk_gltf_curve_error(&curve, value, curve.keys.values));
    }
    *moves = range > 2e-5 * most;
    return most;
}

static void survey(budget *self) {
    enum {
        CHANNELS_TO_SHARE_TIMES = 8
    };
    const rtk_gltf_tree *tree = self->keys->tree;
    for (size_t node = 0; node < tree->nodes.count; node++) {
        const rtk_bound *bound = &self->keys->bounds[node];
        double shell = larger(bound->shell, bound->max_angle > 0 ? bound->precision / bound->max_angle : 0);
        self->subtrees[node] =
            (subtree){.precision = bound->precision, .shell = shell, .reach = tree->nodes.items[node].reach};
    }
    size_t moving = 0;
    for (size_t node = tree->nodes.count; node-- > 0;) {
        subtree *own = &self->subtrees[node];
        double offset = survey_channel(self, node, RTK_GLTF_TRANSLATION, &own->moves[RTK_GLTF_TRANSLATION]);
        double scale = survey_channel(self, node, RTK_GLTF_SCALE, &own->moves[RTK_GLTF_SCALE]);
        (void)survey_channel(self, node, RTK_GLTF_ROTATION, &own->moves[RTK_GLTF_ROTATION]);
        uint32_t own_moving = (uint32_t)own->moves[0] + own->moves[1] + own->moves[2];
        moving += own_moving;
        if (tree->nodes.items[node].parent >= 0) {
            subtree *above = &self->subtrees[tree->nodes.items[node].parent];
            above->precision = fmin(above->precision, own->precision);
            above->shell = larger(above->shell, own->shell);
            above->span = larger(above->span, offset + scale * own->span);
            above->reach = larger(above->reach, own->reach > 0 ? offset + scale * own->reach : 0);
            uint32_t through = own->moving_below + own_moving;
            above->moving_below = through > above->moving_below ? through : above->moving_below;
        }
    }
    self->shares_times = moving >= CHANNELS_TO_SHARE_TIMES;
}

/* No less than the most that a matrix stretches any vector, by Wolkowicz and Styan's bound on eigenvalues
 * ("Bounds for eigenvalues using traces"). It is exact for a uniform scale, and 15% over for a small turn. */
static double stretch_bound(const rtk_dvec3 axes[3]) {
    double trace = 0;
    double squares = 0;
    for (int i = 0; i < 3; i++) {
        double own = rtk_dvec3_dot(axes[i], axes[i]);
        double across = rtk_dvec3_dot(axes[i], axes[(i + 1) % 3]);
        trace += own;
        squares += own * own + 2 * across * across;
    }
    double mean = trace / 3;
    return sqrt(mean + sqrt(2 * larger(squares / 3 - mean * mean, 0)));
}

/* How far a point of the subtree can be from the node, in the world. */
static double lever_of(const subtree *below, double size) {
    return larger(below->reach * size, below->span * size + below->shell);
}

static const state *parent_state(const budget *self, int32_t node, size_t key) {
    static const state world = {
        {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}}, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}}, 0, 1};
    int32_t parent = self->keys->tree->nodes.items[node].parent;
    return parent < 0 ? &world : &self->states[parent][key];
}

static rtk_affine matrix_at(const rtk_channel channels[RTK_GLTF_NODE_PATHS], size_t key) {
    return rtk_affine_from_trs(rtk_dvec3_load(rtk_channel_key(&channels[RTK_GLTF_TRANSLATION], key)),
                               rtk_dquat_load(rtk_channel_key(&channels[RTK_GLTF_ROTATION], key)),
                               rtk_dvec3_load(rtk_channel_key(&channels[RTK_GLTF_SCALE], key)));
}

static void inherit_errors(const budget *self, int32_t node, state *states) {
    const subtree *below = &self->subtrees[node];
    for (size_t key = 0; key < self->key_count; key++) {
        const state *parent = parent_state(self, node, key);
        state *own = &states[key];
        rtk_affine local = matrix_at(&self->keys->channels[(size_t)node * RTK_GLTF_NODE_PATHS], key);
        rtk_affine carried = rtk_affine_mul(&parent->played, &local);
        own->exact = rtk_affine_mul(&parent->exact, &local);
        own->size = stretch_bound(own->exact.axes);
        rtk_dvec3 apart[3];
        for (int i = 0; i < 3; i++) {
            apart[i] = rtk_dvec3_sub(carried.axes[i], own->exact.axes[i]);
        }
        double shift = rtk_dvec3_length(rtk_dvec3_sub(carried.origin, own->exact.origin));
        double turn = own->size > 0 ? stretch_bound(apart) / own->size : 0;
        own->used = fmin(parent->used, shift + turn * lever_of(below, own->size));
    }
}

/* The displacement that one unit of the channel's error can cause. */
static double lever_at(const budget *self, int32_t node, const rtk_gltf_curve *curve, size_t key) {
    if (curve->path == RTK_GLTF_TRANSLATION) {
        return larger(parent_state(self, node, key)->size, 1e-6);
    }
    /* Not the node's own size: a slight turn can swing a point into the direction that its parent stretches.
     */
    const rtk_channel *scales = &self->keys->channels[(size_t)node * RTK_GLTF_NODE_PATHS + RTK_GLTF_SCALE];
    double scale = largest_part(rtk_channel_key(scales, key));
    double lever = lever_of(&self->subtrees[node], parent_state(self, node, key)->size * scale);
    return curve->path == RTK_GLTF_ROTATION ? lever : lever / larger(scale, 1e-6);
}

static bool reduce_channel(const budget *self, int32_t node, rtk_gltf_path path, state *states,
                           rtk_gltf_sampler *sampler) {
    /* Of the bound: what players lose to rounding in floats. */
    static const double reserve = 0.02;
    const subtree *below = &self->subtrees[node];
    rtk_gltf_curve curve = curve_of(self, (size_t)node, path);
    uint32_t to_come = below->moving_below + 1;
    for (size_t later = path + 1; later < RTK_GLTF_NODE_PATHS; later++) {
        to_come += below->moves[later];
    }
    double share = 1 / sqrt(to_come);
    for (size_t key = 0; key < self->key_count; key++) {
        self->levers[key] = lever_at(self, node, &curve, key);
        self->tolerances[key] =
            share * larger((1 - reserve) * below->precision - states[key].used, 0) / self->levers[key];
    }
    if (!rtk_gltf_reduce(self->context, self->arena, &curve, sampler, self->played[path])) {
        return false;
    }
    for (size_t key = 0; key < self->key_count; key++) {
        states[key].used +=
            self->levers[key] * rtk_gltf_curve_error(&curve, rtk_channel_key(&curve.keys, key),
                                                     self->played[path] + key * curve.width);
    }
    return true;
}

static void release_states(const budget *self, size_t node) {
    rtk_release(self->context, self->states[node]);
    self->states[node] = NULL;
}

static bool reduce_node(const budget *self, int32_t node, rtk_gltf_sampler samplers[RTK_GLTF_NODE_PATHS]) {
    const rtk_gltf_node *own = &self->keys->tree->nodes.items[node];
    state *states = self->states[node] =
        rtk_allocate_unzeroed(self->context, self->key_count, sizeof *states);
    if (!states || !rtk_keep_going(self->context)) {
        return false;
    }
    inherit_errors(self, node, states);
    rtk_channel played[RTK_GLTF_NODE_PATHS];
    for (rtk_gltf_path path = 0; path <= RTK_GLTF_SCALE; path++) {
        played[path] = (rtk_channel){self->played[path], rtk_gltf_path_width(path)};
        if (!reduce_channel(self, node, path, states, &samplers[path])) {
            return false;
        }
    }
    for (size_t key = 0; own->first_child >= 0 && key < self->key_count; key++) {
        rtk_affine local = matrix_at(played, key);
        states[key].played = rtk_affine_mul(&parent_state(self, node, key)->played, &local);
    }
    if (own->first_child < 0) {
        release_states(self, (size_t)node);
    }
    if (own->parent >= 0 && own->next_sibling < 0) {
        release_states(self, (size_t)own->parent);
    }
    return true;
}

bool rtk_gltf_reduce_tree(rtk_arena *arena, const rtk_gltf_keys *keys, rtk_gltf_sampler *samplers) {
    const rtk_gltf_tree *tree = keys->tree;
    rtk_context *context = tree->context;
    rtk_arena scratch = {0};
    budget self = {.context = context, .arena = arena, .keys = keys, .key_count = keys->timeline->count};
    self.subtrees = rtk_arena_allocate(context, &scratch, tree->nodes.count, sizeof *self.subtrees);
    self.states = rtk_arena_allocate(context, &scratch, tree->nodes.count, sizeof(state *));
    self.tolerances = rtk_arena_allocate(context, &scratch, self.key_count, sizeof *self.tolerances);
    self.levers = rtk_arena_allocate(context, &scratch, self.key_count, sizeof *self.levers);
    bool done = self.subtrees && self.states && self.tolerances && self.levers;
    for (size_t path = 0; done && path < RTK_GLTF_NODE_PATHS; path++) {
        self.played[path] = rtk_arena_allocate(context, &scratch, self.key_count, 4 * sizeof(float));
        done = self.played[path] != NULL;
    }
    if (done) {
        survey(&self);
    }
    for (int32_t node = tree->first_root; done && node >= 0; node = rtk_gltf_tree_next(tree, node)) {
        done = reduce_node(&self, node, &samplers[(size_t)node * RTK_GLTF_NODE_PATHS]);
    }
    for (size_t node = 0; self.states && node < tree->nodes.count; node++) {
        release_states(&self, node);
    }
    rtk_arena_release(context, &scratch);
    return done;
}
