#include "bake/world_pose.h"

rtk_poser *rtk_posers_make(rtk_context *context, rtk_arena *arena, const rtk_rig *rig, size_t clip,
                           size_t count) {
    rtk_poser *posers = rtk_arena_allocate(context, arena, count, sizeof *posers);
    for (size_t i = 0; posers && i < count; i++) {
        posers[i] = (rtk_poser){.rig = rig, .clip = clip};
        posers[i].scene_matrices =
            rtk_arena_allocate(context, arena, rig->scene->nodes.count, sizeof(rtk_affine));
        posers[i].scratch = rtk_arena_allocate(context, arena, rig->scene->scratch_size, 1);
        if (!posers[i].scene_matrices || !posers[i].scratch) {
            return NULL;
        }
    }
    return posers;
}

/* With a little room to spare, so that sums of such lengths are floats too. */
static bool fits_floats(const rtk_affine *m) {
    double squares = rtk_dvec3_dot(m->origin, m->origin);
    for (int i = 0; i < 3; i++) {
        squares += rtk_dvec3_dot(m->axes[i], m->axes[i]);
    }
    return squares < 1e74;
}

static bool fail_not_finite(rtk_context *context, const rtk_poser *poser, double time, uint32_t node) {
    const char *name = poser->rig->names[node];
    const char *cause =
        "the world matrix is NaN, infinite or too large for floats; mend the transform of the node "
        "or of its parents";
    if (poser->clip == RTK_REST_POSE) {
        return rtk_fail(context, RTK_ERROR_NOT_FINITE, "node '%s' at rest: %s", name, cause);
    }
    return rtk_fail(context, RTK_ERROR_NOT_FINITE, "clip '%s', node '%s' at %g s: %s",
                    poser->rig->scene->clips.items[poser->clip].name, name, time, cause);
}

bool rtk_pose_at(rtk_context *context, const rtk_poser *poser, double time, rtk_world_node *pose) {
    const rtk_rig *rig = poser->rig;
    rig->scene->evaluate(rig->scene, poser->clip, time, poser->scratch, poser->scene_matrices);
    if (poser->amend) {
        poser->amend(poser, time);
    }
    for (uint32_t i = 0; i < rig->node_count; i++) {
        rtk_world_node *node = &pose[i];
        node->matrix = rtk_axis_change_apply(&rig->axes, &poser->scene_matrices[rig->scene_nodes[i]]);
        if (!fits_floats(&node->matrix)) {
            return fail_not_finite(context, poser, time, i);
        }
        node->kind = rtk_dquat_from_axes(node->matrix.axes, rig->method, &node->rotation);
    }
    return true;
}
