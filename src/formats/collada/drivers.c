#include "formats/collada/drivers.h"

#include "formats/collada/motion.h"

#include <string.h>

/* A <rotate> is an axis and then the angle. */
#define ANGLE_SLOT 3

static double degrees_at(const void *curve, size_t key) {
    const rtk_dae_curve *angles = curve;
    return rtk_dae_key_value(angles, key, angles->width - 1);
}

static bool push(rtk_context *context, const rtk_dae_motion *motion, const rtk_dae_curve *curve, size_t node,
                 rtk_driver_list *drivers) {
    const char *kind = motion->transforms.items[curve->transform].kind->name;
    if (!curve->keys.moves || strcmp(kind, "translate") == 0) {
        return true;
    }
    bool is_angle = strcmp(kind, "rotate") == 0 && curve->slots[curve->width - 1] == ANGLE_SLOT;
    /* Instances share their curves, so a small file can ask for many. */
    return rtk_within_limit(context, RTK_LIMIT_NODE_FRAMES, (double)drivers->count,
                            "the curves of all nodes") &&
           RTK_PUSH(
               context, NULL, drivers,
               (rtk_driver){.node = (uint32_t)node,
                            .times = curve->keys.times,
                            .key_count = curve->keys.count,
                            .is_rotation = strcmp(kind, "scale") != 0 && strcmp(kind, "skew") != 0,
                            .is_extrapolated = curve->before != RTK_DAE_HOLD || curve->after != RTK_DAE_HOLD,
                            .curve = curve,
                            .degrees = is_angle ? degrees_at : NULL});
}

static size_t first_binding(const rtk_dae_bindings *bindings, size_t transform) {
    size_t low = 0;
    for (size_t high = bindings->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (bindings->items[middle].transform < transform) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

bool rtk_dae_list_drivers(rtk_context *context, const rtk_scene *scene, size_t clip,
                          rtk_driver_list *drivers) {
    const rtk_dae_motion *motion = scene->motion;
    const rtk_dae_bindings *bindings = &motion->clips.items[clip].transforms;
    bool ok = true;
    for (size_t node = 0; ok && node < scene->nodes.count; node++) {
        const rtk_dae_stack *stack = &motion->stacks.items[motion->stack_of_node.items[node]];
        size_t end = first_binding(bindings, stack->end);
        for (size_t i = first_binding(bindings, stack->first); ok && i < end; i++) {
            ok = push(context, motion, &motion->curves.items[bindings->items[i].curve], node, drivers);
        }
    }
    return ok;
}
