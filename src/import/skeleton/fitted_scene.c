#include "import/skeleton/fitted_scene.h"

#include "import/skeleton/bone_frames.h"
#include "scene/drivers.h"
#include "scene/warnings.h"

#include <stdlib.h>
#include <string.h>

/* Far more than the helper nodes between two bones of any rig. */
#define MOST_FOLDED_NODES 32

static void evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world) {
    const rtk_fitted_scene *self = scene->motion;
    const rtk_skeleton *skeleton = self->skeleton;
    if (clip == RTK_REST_POSE) {
        memcpy(world, skeleton->rest_world, scene->nodes.count * sizeof *world);
        return;
    }
    rtk_affine *theirs = (void *)((char *)scratch + self->matrices_offset);
    self->source->evaluate(self->source, clip, time, scratch, theirs);
    for (size_t node = 0; node < scene->nodes.count; node++) {
        int32_t matched = self->match.in_source[node];
        int32_t parent = scene->nodes.items[node].parent;
        if (matched >= 0) {
            world[node] = rtk_axis_change_apply(&self->change, &theirs[matched]);
        } else if (parent >= 0) {
            world[node] = rtk_affine_mul(&world[parent], &skeleton->rest_local[node]);
        } else {
            world[node] = skeleton->rest_world[node];
        }
    }
}

static const rtk_scene *source_of(const rtk_scene *scene) {
    return ((const rtk_fitted_scene *)scene->motion)->source;
}

static bool list_steps(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps) {
    return source_of(scene)->list_steps(context, source_of(scene), clip, steps);
}

static int compare_drivers(const void *a, const void *b) {
    uint32_t nodes[] = {((const rtk_driver *)a)->node, ((const rtk_driver *)b)->node};
    return (nodes[0] > nodes[1]) - (nodes[0] < nodes[1]);
}

/* `theirs` is sorted by node. */
static bool pass_on_drivers(rtk_context *context, const rtk_driver_list *theirs, uint32_t from, uint32_t to,
                            rtk_driver_list *ours) {
    const rtk_driver *driver =
        bsearch(&(rtk_driver){.node = from}, theirs->items, theirs->count, sizeof *driver, compare_drivers);
    while (driver && driver > theirs->items && driver[-1].node == from) {
        driver--;
    }
    for (; driver && driver < theirs->items + theirs->count && driver->node == from; driver++) {
        if (!RTK_PUSH(context, NULL, ours, *driver)) {
            return false;
        }
        ours->items[ours->count - 1].node = to;
    }
    return true;
}

/* A node's track also holds the motion of the source's nodes that lie between it and its parent here. */
static bool list_drivers(rtk_context *context, const rtk_scene *scene, size_t clip,
                         rtk_driver_list *drivers) {
    const rtk_fitted_scene *self = scene->motion;
    rtk_driver_list theirs = {0};
    bool done = self->source->list_drivers(context, self->source, clip, &theirs);
    if (done && theirs.count) {
        qsort(theirs.items, theirs.count, sizeof *theirs.items, compare_drivers);
    }
    for (uint32_t node = 0; done && theirs.count && node < scene->nodes.count; node++) {
        int32_t parent = scene->nodes.items[node].parent;
        while (parent >= 0 && self->match.in_source[parent] < 0) {
            parent = scene->nodes.items[parent].parent;
        }
        int32_t end = parent < 0 ? -1 : self->match.in_source[parent];
        int32_t at = self->match.in_source[node];
        for (int folded = 0; done && at >= 0 && at != end && folded < MOST_FOLDED_NODES; folded++) {
            done = pass_on_drivers(context, &theirs, (uint32_t)at, node, drivers);
            at = self->source->nodes.items[at].parent;
        }
    }
    rtk_release(context, theirs.items);
    return done;
}

static void evaluate_floats(const rtk_scene *scene, size_t clip, double time, void *scratch, double *values) {
    source_of(scene)->evaluate_floats(source_of(scene), clip, time, scratch, values);
}

static bool list_float_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                             rtk_time_list *steps) {
    return source_of(scene)->list_float_steps(context, source_of(scene), clip, steps);
}

/* A float is named after its node, which the skeleton may spell with another namespace. */
static bool add_float(rtk_context *context, rtk_arena *arena, rtk_fitted_scene *self, rtk_scene_float value) {
    const char *old_node = value.node < 0 ? "" : self->source->nodes.items[value.node].name;
    value.node = value.node < 0 ? -1 : self->match.in_skeleton[value.node];
    if (value.node >= 0 && strncmp(value.name, old_node, strlen(old_node)) == 0) {
        const char *node = self->rig.names[value.node];
        const char *own = value.name + strlen(old_node);
        size_t lengths[] = {strlen(node), strlen(own)};
        char *name = rtk_arena_allocate(context, arena, lengths[0] + lengths[1] + 1, 1);
        if (!name) {
            return false;
        }
        memcpy(name, node, lengths[0]);
        memcpy(name + lengths[0], own, lengths[1]);
        value.name = name;
    }
    return RTK_PUSH(context, arena, &self->scene.floats, value);
}

static bool check_shared_nodes(rtk_context *context, rtk_scene *source, const rtk_fitted_scene *self) {
    bool *is_matched = rtk_arena_allocate(context, &source->arena, source->nodes.count, sizeof *is_matched);
    if (!is_matched) {
        return false;
    }
    bool any = false;
    for (size_t node = 0; node < source->nodes.count; node++) {
        is_matched[node] = self->match.in_skeleton[node] >= 0;
        any |= is_matched[node];
    }
    if (!any) {
        return rtk_fail(
            context, RTK_ERROR_MISMATCH,
            "it shares no node with the skeleton: it has such as '%s', and the skeleton '%s'; nodes "
            "match by name, or without their namespaces if no two are then alike",
            source->nodes.items[source->nodes.count / 2].name, self->rig.names[self->rig.node_count / 2]);
    }
    return rtk_scene_say_warnings(context, source, is_matched);
}

bool rtk_fit_scene(rtk_context *context, const rtk_skeleton *skeleton, rtk_scene *source,
                   rtk_fitted_scene *fitted) {
    size_t offset = (source->scratch_size / sizeof(rtk_affine) + 1) * sizeof(rtk_affine);
    *fitted =
        (rtk_fitted_scene){.scene = {.nodes = skeleton->scene.nodes,
                                     .clips = source->clips,
                                     .coordinates = skeleton->scene.coordinates,
                                     .stated_rate = source->stated_rate,
                                     .motion = fitted,
                                     .scratch_size = offset + source->nodes.count * sizeof(rtk_affine),
                                     .evaluate = evaluate,
                                     .list_steps = source->list_steps ? list_steps : NULL,
                                     .list_drivers = source->list_drivers ? list_drivers : NULL,
                                     .evaluate_floats = source->evaluate_floats ? evaluate_floats : NULL,
                                     .list_float_steps = source->list_float_steps ? list_float_steps : NULL},
                           .rig = skeleton->rig,
                           .skeleton = skeleton,
                           .source = source,
                           .matrices_offset = offset};
    fitted->rig.scene = &fitted->scene;
    bool done = rtk_match_names(context, &source->arena, skeleton->scene.nodes.items,
                                skeleton->scene.nodes.count, source, &fitted->match) &&
                check_shared_nodes(context, source, fitted) &&
                rtk_find_bone_frames(context, skeleton, source, &fitted->match, &fitted->change);
    for (size_t i = 0; done && i < source->floats.count; i++) {
        done = add_float(context, &source->arena, fitted, source->floats.items[i]);
    }
    return done;
}
