#include "formats/collada/drivers.h"

#include "formats/collada/motion.h"

#include <string.h>

/* A <rotate> is an axis and then the angle. */
#define ANGLE_SLOT 3

static double key_value(const void *curve, size_t key) {
    return rtk_dae_key_value(curve, key, 0);
}

static double value_at(const void *curve, double time) {
    double value;
    rtk_dae_curve_evaluate(curve, time, &value);
    return value;
}

static rtk_driver_kind kind_of(const char *element) {
    if (strcmp(element, "scale") == 0 || strcmp(element, "skew") == 0) {
        return RTK_DRIVER_SCALE;
    }
    return strcmp(element, "translate") == 0 ? RTK_DRIVER_TRANSLATION : RTK_DRIVER_ROTATION;
}

static bool push(rtk_context *context, const rtk_dae_motion *motion, const rtk_dae_curve *curve, size_t node,
                 rtk_driver_list *drivers) {
    if (!curve->keys.moves) {
        return true;
    }
    const char *element = motion->transforms.items[curve->transform].kind->name;
    bool is_angle = strcmp(element, "rotate") == 0 && curve->slots[0] == ANGLE_SLOT;
    bool is_number = curve->width == 1 && (is_angle || strcmp(element, "scale") == 0);
    const rtk_driver driver = {.node = (uint32_t)node,
                               .kind = kind_of(element),
                               .times = curve->keys.times,
                               .key_count = curve->keys.count,
                               .is_extrapolated =
                                   curve->before != RTK_DAE_HOLD || curve->after != RTK_DAE_HOLD,
                               .key_value = is_number ? key_value : NULL,
                               .value_at = is_number ? value_at : NULL,
                               .curve = curve};
    /* Instances share their curves, so a small file can ask for many. */
    return rtk_within_limit(context, RTK_LIMIT_NODE_FRAMES, (double)drivers->count,
                            "the curves of all nodes") &&
           RTK_PUSH(context, NULL, drivers, driver);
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
