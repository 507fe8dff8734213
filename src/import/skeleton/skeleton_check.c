#include "import/skeleton/skeleton_check.h"

#include "import/skeleton/skin_reach.h"
#include "import/verify_clip.h"

static bool check_tree(rtk_context *context, const rtk_rig *source, const rtk_rig *stored) {
    if (source->node_count != stored->node_count) {
        return rtk_fail(context, RTK_ERROR_MISMATCH,
                        "it has %u nodes where the .rtk has %u; " RTK_VERIFY_REMEDY,
                        (unsigned)source->node_count, (unsigned)stored->node_count);
    }
    for (uint32_t node = 0; node < source->node_count; node++) {
        if (strcmp(source->names[node], stored->names[node]) != 0 ||
            source->parents[node] != stored->parents[node]) {
            return rtk_fail(
                context, RTK_ERROR_MISMATCH,
                "its node '%s' differs in name or parent from the .rtk's '%s'; " RTK_VERIFY_REMEDY,
                source->names[node], stored->names[node]);
        }
    }
    return true;
}

static bool are_near(const float *a, const float *b, size_t count, double least_length) {
    double apart = 0;
    double length = 0;
    for (size_t i = 0; i < count; i++) {
        apart = hypot(apart, (double)a[i] - b[i]);
        length = hypot(length, a[i]);
    }
    return apart <= 1e-5 * fmax(length, least_length);
}

/* The metric takes unstored channels from the source, so it cannot see that the stored bones are stale. */
bool rtk_check_nodes(rtk_context *context, const rtk_rig *source, const rtk_rig *stored) {
    if (!check_tree(context, source, stored)) {
        return false;
    }
    double centimetre = 0.01 / stored->axes.result.metres_per_unit;
    for (uint32_t node = 0; node < source->node_count; node++) {
        const rtk_transform *a = &source->rest[node];
        const rtk_transform *b = &stored->rest[node];
        if (!are_near(a->translation, b->translation, 3, centimetre) || !are_near(a->scale, b->scale, 3, 0) ||
            rtk_dquat_angle(rtk_dquat_load(a->rotation), rtk_dquat_load(b->rotation)) > 1e-5) {
            return rtk_fail(context, RTK_ERROR_MISMATCH,
                            "node '%s' has another rest pose than in the .rtk; " RTK_VERIFY_REMEDY,
                            source->names[node]);
        }
    }
    return true;
}

bool rtk_check_skin(rtk_context *context, const rtk_rig *source, const rtk_rig *stored) {
    for (uint32_t node = 0; node < source->node_count; node++) {
        if (!are_near(&(float){rtk_skin_reach_of(source, node)}, &(float){rtk_skin_reach_of(stored, node)}, 1,
                      0)) {
            return rtk_fail(context, RTK_ERROR_MISMATCH,
                            "the skin of node '%s' has another reach than in the .rtk; " RTK_VERIFY_REMEDY,
                            source->names[node]);
        }
    }
    return true;
}
