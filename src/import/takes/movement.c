#include "import/takes/movement.h"

#include "import/skeleton/relative.h"

/* As a share of an axis, and in metres. Less is the rounding of the exporter's floats. */
#define SMALLEST_TURN 2e-5
#define SMALLEST_SHIFT 5e-6

/* A longer clip is taken to move if its curves do. */
#define MOST_FRAMES_SEARCHED 4096
/* Enough for a message about single nodes, which a still one makes every clip pay for. */
#define MOST_FRAMES_FOR_NODES 64

typedef struct search {
    const rtk_scene *scene;
    size_t clip;
    uint32_t intervals;
    rtk_arena arena;
    rtk_affine *first, *later;
    void *scratch;
} search;

static bool any_moves(const rtk_key_times *curves, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (curves[i].moves) {
            return true;
        }
    }
    return false;
}

bool rtk_floats_move(const rtk_scene_clip *clip) {
    return any_moves(clip->float_curves.items, clip->float_curves.count);
}

static double count_intervals(const rtk_scene_clip *clip) {
    return fmax(ceil((clip->end - clip->start) * clip->rate), 0);
}

static void pose_at(const search *self, uint32_t step, rtk_affine *pose) {
    const rtk_scene_clip *clip = &self->scene->clips.items[self->clip];
    double time = step ? clip->start + (clip->end - clip->start) * step / self->intervals : clip->start;
    self->scene->evaluate(self->scene, self->clip, time, self->scratch, pose);
}

static bool begin(rtk_context *context, search *self, double most_intervals) {
    const rtk_scene *scene = self->scene;
    self->intervals = (uint32_t)fmin(count_intervals(&scene->clips.items[self->clip]), most_intervals);
    self->first = rtk_arena_allocate(context, &self->arena, scene->nodes.count, sizeof(rtk_affine));
    self->later = rtk_arena_allocate(context, &self->arena, scene->nodes.count, sizeof(rtk_affine));
    self->scratch = rtk_arena_allocate(context, &self->arena, scene->scratch_size, 1);
    if (!self->first || !self->later || !self->scratch) {
        return false;
    }
    pose_at(self, 0, self->first);
    return true;
}

/* True for NaN too, so that the bake gets to refuse it. */
static bool differ(const rtk_scene *scene, const rtk_affine *a, const rtk_affine *b) {
    bool is_same =
        rtk_dvec3_length(rtk_dvec3_sub(a->origin, b->origin)) * scene->coordinates.metres_per_unit <=
        SMALLEST_SHIFT;
    for (int i = 0; i < 3; i++) {
        is_same &= rtk_dvec3_length(rtk_dvec3_sub(a->axes[i], b->axes[i])) <=
                   SMALLEST_TURN * rtk_dvec3_length(a->axes[i]);
    }
    return !is_same;
}

bool rtk_find_movement(rtk_context *context, const rtk_scene *scene, size_t clip, bool *moves) {
    const rtk_scene_clip *span = &scene->clips.items[clip];
    bool curves_move = any_moves(span->curves.items, span->curves.count);
    *moves = false;
    if (!curves_move &&
        scene->clips.items[0].curves.count + span->curves.count) { /* a caller's keys have none */
        return true;
    }
    *moves = curves_move && count_intervals(span) > MOST_FRAMES_SEARCHED;
    search self = {.scene = scene, .clip = clip};
    bool done = begin(context, &self, MOST_FRAMES_SEARCHED);
    for (uint32_t step = 1; done && !*moves && step <= self.intervals; step++) {
        pose_at(&self, step, self.later);
        for (size_t node = 0; !*moves && node < scene->nodes.count; node++) {
            *moves = differ(scene, &self.first[node], &self.later[node]);
        }
    }
    rtk_arena_release(context, &self.arena);
    return done;
}

/* Compared in the world, where the tolerances have their units. */
static bool leaves_its_place(const search *self, size_t node) {
    int32_t parent = self->scene->nodes.items[node].parent;
    rtk_affine carried = self->first[node];
    if (parent >= 0) {
        rtk_affine local;
        if (!rtk_affine_relative(&self->first[parent], &self->first[node], &local)) {
            return false;
        }
        carried = rtk_affine_mul(&self->later[parent], &local);
    }
    return differ(self->scene, &carried, &self->later[node]);
}

bool rtk_keep_moving_nodes(rtk_context *context, const rtk_scene *scene, size_t clip, bool *flags) {
    search self = {.scene = scene, .clip = clip};
    bool *moves = rtk_arena_allocate(context, &self.arena, scene->nodes.count, sizeof *moves);
    bool done = moves && begin(context, &self, MOST_FRAMES_FOR_NODES);
    size_t undecided = 0;
    for (size_t node = 0; node < scene->nodes.count; node++) {
        undecided += flags[node];
    }
    for (uint32_t step = 1; done && undecided && step <= self.intervals; step++) {
        pose_at(&self, step, self.later);
        for (size_t node = 0; node < scene->nodes.count; node++) {
            if (flags[node] && !moves[node] && leaves_its_place(&self, node)) {
                moves[node] = true;
                undecided--;
            }
        }
    }
    for (size_t node = 0; done && node < scene->nodes.count; node++) {
        flags[node] = moves[node];
    }
    rtk_arena_release(context, &self.arena);
    return done;
}
