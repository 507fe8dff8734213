/* A rate that is raised for one node's sake samples all the others between their frames too, where a baked
 * node's Euler flip would show as a swing. So there a baked node's matrix, relative to its parent, is
 * replaced by a blend of the two on its frames. Its descendants are carried along, and keep their own motion.
 */
#include "bake/shorter_way.h"

#include "bake/timeline.h"
#include "math/basis.h"
#include "scene/key_search.h"
#include "scene/matrix_blend.h"

/* A matrix whose determinant is a smaller share of its size cubed loses too many digits in its inverse. */
#define LEAST_VOLUME 1e-6

typedef struct frame_blend {
    const rtk_clip_keying *keying;
    rtk_time_list steps; /* rising */
    uint8_t *keyings;
    double times[2];     /* of the blend that is at hand */
    rtk_affine *ends[2]; /* relative to the parents, for the baked nodes */
    rtk_affine *carried; /* from a node's world matrix in the source to its new one */
} frame_blend;

static bool invert(const rtk_affine *m, rtk_affine *inverse) {
    rtk_basis axes = {m->axes[0], m->axes[1], m->axes[2]};
    rtk_basis rows = rtk_basis_cofactors(axes);
    double determinant = rtk_dvec3_dot(axes.x, rows.x);
    double squares = rtk_basis_dot(axes, axes);
    if (!(fabs(determinant) > LEAST_VOLUME * squares * sqrt(squares))) {
        return false;
    }
    rows = rtk_basis_scale(rows, 1 / determinant);
    *inverse = (rtk_affine){
        {{rows.x.x, rows.y.x, rows.z.x}, {rows.x.y, rows.y.y, rows.z.y}, {rows.x.z, rows.y.z, rows.z.z}},
        {0, 0, 0}};
    inverse->origin = rtk_dvec3_scale(rtk_affine_direction(inverse, m->origin), -1);
    return true;
}

/* The frames on both sides of `time`, or a step where one is nearer: nothing blends across a jump. */
static void find_times(const frame_blend *self, double frame, double time, double times[2]) {
    times[0] = rtk_keying_time_of(self->keying, frame);
    times[1] = rtk_keying_time_of(self->keying, frame + 1);
    if (!self->steps.count) {
        return;
    }
    const double *steps = self->steps.items;
    size_t next = rtk_key_before(steps, self->steps.count, time);
    if (steps[next] <= time + RTK_TIME_SLACK) {
        times[0] = fmax(times[0], steps[next++]);
    }
    if (next < self->steps.count && steps[next] <= times[1] + RTK_TIME_SLACK) {
        times[1] = steps[next] - RTK_BEFORE_STEP;
    }
}

static void evaluate_end(const rtk_poser *poser, frame_blend *self, size_t end) {
    const rtk_scene *scene = poser->rig->scene;
    rtk_affine *matrices = self->ends[end];
    scene->evaluate(scene, poser->clip, self->times[end], poser->scratch, matrices);
    for (size_t node = scene->nodes.count; node-- > 0;) {
        int32_t parent = scene->nodes.items[node].parent;
        rtk_affine inverse;
        if (self->keyings[node] != RTK_KEYING_BAKED || parent < 0) {
            continue;
        }
        if (invert(&matrices[parent], &inverse)) {
            matrices[node] = rtk_affine_mul(&inverse, &matrices[node]);
        } else {
            self->keyings[node] = RTK_KEYING_NONE;
        }
    }
}

static void blend_baked_nodes(const rtk_scene *scene, const frame_blend *self, double share,
                              rtk_affine *world) {
    for (size_t node = 0; node < scene->nodes.count; node++) {
        int32_t parent = scene->nodes.items[node].parent;
        rtk_affine inverse;
        if (self->keyings[node] == RTK_KEYING_BAKED && invert(&world[node], &inverse)) {
            rtk_affine local = rtk_affine_blend(&self->ends[0][node], &self->ends[1][node], share);
            world[node] = parent < 0 ? local : rtk_affine_mul(&world[parent], &local);
            self->carried[node] = rtk_affine_mul(&world[node], &inverse);
        } else {
            self->carried[node] = parent < 0 ? RTK_AFFINE_IDENTITY : self->carried[parent];
            world[node] = rtk_affine_mul(&self->carried[node], &world[node]);
        }
    }
}

static void take_shorter_way(const rtk_poser *poser, double time) {
    frame_blend *self = poser->amendment;
    double frame = rtk_keying_frame_at(self->keying, time);
    double times[2];
    find_times(self, frame, time, times);
    if (time <= times[0] + RTK_TIME_SLACK || time >= times[1]) {
        return;
    }
    if (times[0] != self->times[0] || times[1] != self->times[1]) {
        rtk_keying_after_frame(self->keying, frame, self->keyings);
        for (size_t end = 0; end < 2; end++) {
            self->times[end] = times[end];
            evaluate_end(poser, self, end);
        }
    }
    blend_baked_nodes(poser->rig->scene, self, (time - times[0]) / (times[1] - times[0]),
                      poser->scene_matrices);
}

static bool list_steps(rtk_context *context, rtk_arena *arena, const rtk_clip_keying *keying,
                       rtk_time_list *steps) {
    const rtk_scene *scene = keying->scene;
    rtk_time_list listed = {0};
    bool done = !scene->list_steps || scene->list_steps(context, scene, keying->clip, &listed);
    rtk_time_list_sort(&listed);
    for (size_t i = 0; done && i < listed.count; i++) {
        done = RTK_PUSH(context, arena, steps, listed.items[i]);
    }
    rtk_release(context, listed.items);
    return done;
}

bool rtk_posers_take_shorter_way(rtk_context *context, rtk_arena *arena, const rtk_clip_keying *keying,
                                 rtk_poser *posers, size_t count) {
    size_t nodes = keying->scene->nodes.count;
    rtk_time_list steps = {0};
    frame_blend *blends = rtk_arena_allocate(context, arena, count, sizeof *blends);
    if (!blends || !list_steps(context, arena, keying, &steps)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        rtk_affine *matrices = rtk_arena_allocate(context, arena, 3 * nodes, sizeof *matrices);
        uint8_t *keyings = rtk_arena_allocate(context, arena, nodes, sizeof *keyings);
        if (!matrices || !keyings) {
            return false;
        }
        blends[i] =
            (frame_blend){keying, steps, keyings, {0, 0}, {matrices, matrices + nodes}, matrices + 2 * nodes};
        posers[i].amend = take_shorter_way;
        posers[i].amendment = &blends[i];
    }
    return true;
}
