/* A node's matrix is the product of its transform elements, after the clip's curves have replaced some of
 * their values. Curves are sorted as the elements are, so one pass over both gives a pose. */
#include "formats/collada/motion.h"

#include "formats/collada/drivers.h"

#include <string.h>

/* The bindings of a clip that have not been applied yet. */
typedef struct playhead {
    const rtk_dae_motion *motion;
    const rtk_dae_bindings *bindings;
    size_t next;
    double time;
} playhead;

static bool has_curve_before(const playhead *head, size_t transform) {
    return head->bindings && head->next < head->bindings->count &&
           head->bindings->items[head->next].transform < transform;
}

static rtk_affine evaluate_transform(playhead *head, size_t index) {
    const rtk_dae_transform *transform = &head->motion->transforms.items[index];
    double values[RTK_DAE_MOST_VALUES];
    memcpy(values, transform->values, transform->kind->value_count * sizeof *values);
    for (; has_curve_before(head, index + 1); head->next++) {
        const rtk_dae_curve *curve = &head->motion->curves.items[head->bindings->items[head->next].curve];
        double driven[RTK_DAE_MOST_VALUES];
        rtk_dae_curve_evaluate(curve, head->time, driven);
        for (size_t i = 0; i < curve->width; i++) {
            values[curve->slots[i]] = driven[i];
        }
    }
    return transform->kind->matrix_of(values);
}

static rtk_affine evaluate_stack(playhead *head, const rtk_dae_stack *stack) {
    rtk_affine product = RTK_AFFINE_IDENTITY;
    for (size_t i = stack->first; i < stack->end; i++) {
        rtk_affine factor = evaluate_transform(head, i);
        product = i == stack->first ? factor : rtk_affine_mul(&product, &factor);
    }
    return product;
}

static void evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world) {
    const rtk_dae_motion *motion = scene->motion;
    playhead head = {motion, clip == RTK_REST_POSE ? NULL : &motion->clips.items[clip].transforms, 0, time};
    rtk_affine *locals = scratch;
    for (size_t i = 0; i < motion->stacks.count; i++) {
        const rtk_dae_stack *stack = &motion->stacks.items[i];
        locals[i] = has_curve_before(&head, stack->end) ? evaluate_stack(&head, stack) : stack->rest;
    }
    for (size_t i = 0; i < scene->nodes.count; i++) {
        world[i] = locals[motion->stack_of_node.items[i]];
    }
    rtk_scene_accumulate(scene, world);
}

static void evaluate_floats(const rtk_scene *scene, size_t clip, double time, void *scratch, double *values) {
    (void)scratch;
    const rtk_dae_motion *motion = scene->motion;
    for (size_t i = 0; i < scene->floats.count; i++) {
        values[i] = scene->floats.items[i].rest;
    }
    for (size_t b = 0; clip != RTK_REST_POSE && b < motion->clips.items[clip].floats.count; b++) {
        const rtk_dae_curve *curve =
            &motion->float_curves.items[motion->clips.items[clip].floats.items[b].curve];
        rtk_dae_curve_evaluate(curve, time, values + curve->transform);
    }
    for (size_t i = 0; i < scene->floats.count; i++) {
        values[i] = values[motion->leader_of_float.items[i]];
    }
}

static bool list_bound_steps(rtk_context *context, const rtk_scene_clip *clip,
                             const rtk_dae_bindings *bindings, const rtk_dae_curve *curves,
                             rtk_time_list *steps) {
    for (size_t i = 0; i < bindings->count; i++) {
        if (!rtk_dae_curve_list_steps(context, &curves[bindings->items[i].curve], clip->start, clip->end,
                                      steps)) {
            return false;
        }
    }
    return true;
}

static bool list_steps(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps) {
    const rtk_dae_motion *motion = scene->motion;
    return list_bound_steps(context, &scene->clips.items[clip], &motion->clips.items[clip].transforms,
                            motion->curves.items, steps);
}

static bool list_float_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                             rtk_time_list *steps) {
    const rtk_dae_motion *motion = scene->motion;
    return list_bound_steps(context, &scene->clips.items[clip], &motion->clips.items[clip].floats,
                            motion->float_curves.items, steps);
}

void rtk_dae_attach_motion(rtk_scene *scene, rtk_dae_motion *motion) {
    playhead at_rest = {.motion = motion};
    for (size_t i = 0; i < motion->stacks.count; i++) {
        motion->stacks.items[i].rest = evaluate_stack(&at_rest, &motion->stacks.items[i]);
    }
    scene->motion = motion;
    scene->scratch_size = motion->stacks.count * sizeof(rtk_affine);
    scene->evaluate = evaluate;
    scene->list_steps = list_steps;
    scene->evaluate_floats = evaluate_floats;
    scene->list_float_steps = list_float_steps;
    scene->list_drivers = rtk_dae_list_drivers;
}
