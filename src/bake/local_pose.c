/* A world matrix is a rotation times a stretch: its polar decomposition (Shoemake and Duff, "Matrix Animation
 * and Polar Decomposition", 1992). A track's rotation is the node's polar factor relative to its parent's,
 * its scale the ratio of the two stretches' diagonals, and its translation whatever then lands on the node's
 * world position. So shear is lost, but never moves or turns a descendant. */
#include "bake/local_pose.h"

/* A lost dimension's scale is zero but for rounding, as a share of the largest. */
#define LOST_SCALE 1e-10
/* What a zero scale becomes when a descendant outlives it, as a share of that descendant's. */
#define LIFTED_SCALE 1e-4
/* As a share of the distance from the origin. */
#define POSITION_NOISE 1e-12

static void store_vector(double out[3], rtk_dvec3 v) {
    out[0] = v.x;
    out[1] = v.y;
    out[2] = v.z;
}

static double shear_of(const rtk_dvec3 axes[3]) {
    double worst = 0;
    for (int i = 0; i < 3; i++) {
        rtk_dvec3 a = axes[i];
        rtk_dvec3 b = axes[(i + 1) % 3];
        double dot = rtk_dvec3_dot(a, b);
        double lengths = rtk_dvec3_dot(a, a) * rtk_dvec3_dot(b, b);
        if (dot * dot > worst * lengths && lengths > 0) {
            worst = dot * dot / lengths;
        }
    }
    return sqrt(worst);
}

static void settle_rotation(const rtk_rig *rig, rtk_world_node *world, rtk_local_node *local,
                            uint32_t index) {
    rtk_world_node *node = &world[index];
    int32_t parent = rig->track_parents[index];
    if (node->kind == RTK_MATRIX_COLLAPSED) {
        rtk_dquat held = {local->rotation[0], local->rotation[1], local->rotation[2], local->rotation[3]};
        node->rotation = rtk_dquat_normalize(parent < 0 ? held : rtk_dquat_mul(world[parent].rotation, held));
        return;
    }
    if (node->kind != RTK_MATRIX_FLAT) {
        local->was_mirrored = node->kind == RTK_MATRIX_MIRRORED;
    } else if (local->was_mirrored) { /* a flat matrix could be either, and changing sides is a half turn */
        rtk_dvec3 negated[3];
        for (int i = 0; i < 3; i++) {
            negated[i] = rtk_dvec3_scale(node->matrix.axes[i], -1);
        }
        rtk_dquat_from_axes(negated, rig->method, &node->rotation);
    }
    rtk_dquat q = rtk_dquat_align(rtk_track_rotation(rig, world, index), RTK_DQUAT_IDENTITY);
    store_vector(local->rotation, (rtk_dvec3){q.x, q.y, q.z});
    local->rotation[3] = q.w;
}

/* The diagonal of the stretch. Returns whether any of it is zero. */
static bool find_world_scale(const rtk_world_node *node, double scale[3]) {
    store_vector(scale, rtk_affine_scale_under(&node->matrix, node->rotation));
    if (node->kind == RTK_MATRIX_PROPER || node->kind == RTK_MATRIX_MIRRORED) {
        return false;
    }
    double largest = fmax(fabs(scale[0]), fmax(fabs(scale[1]), fabs(scale[2])));
    for (int i = 0; i < 3; i++) {
        scale[i] = fabs(scale[i]) > largest * LOST_SCALE ? scale[i] : 0;
    }
    return true;
}

/* Along the parent's world axes. Returns the rounding that it may hold. */
static double find_offset(const rtk_world_node *parent, const rtk_world_node *child, double offset[3]) {
    rtk_dvec3 apart = rtk_dvec3_sub(child->matrix.origin, parent->matrix.origin);
    store_vector(offset, rtk_dquat_rotate(rtk_dquat_conjugate(parent->rotation), apart));
    return POSITION_NOISE * (rtk_dvec3_length(parent->matrix.origin) + rtk_dvec3_length(apart));
}

/* An engine multiplies scales down the chain, so nothing below an exact zero could keep its size or place. */
static void lift_zero_scales(const rtk_rig *rig, const rtk_world_node *world, rtk_local_node *local,
                             rtk_node_findings *findings) {
    for (uint32_t node = rig->node_count; node-- > 0;) {
        int32_t parent = rig->track_parents[node];
        if (parent < 0) {
            continue;
        }
        double offset[3];
        double noise = find_offset(&world[parent], &world[node], offset);
        for (int i = 0; i < 3; i++) {
            double below = fmax(fabs(local[node].world_scale[i]), fabs(offset[i]) > noise ? 1 : 0);
            if (local[parent].world_scale[i] == 0 && below > 0) {
                local[parent].world_scale[i] = LIFTED_SCALE * fmax(below, 1);
                findings[parent].has_lifted_scale = true;
            }
        }
    }
}

static void settle_translation_and_scale(const rtk_world_node *parent_world, const double parent_scale[3],
                                         const rtk_world_node *world, rtk_local_node *local) {
    double offset[3];
    double noise = find_offset(parent_world, world, offset);
    local->translation_noise = 0;
    for (int i = 0; i < 3; i++) {
        if (parent_scale[i] != 0) {
            double inverse = 1 / parent_scale[i];
            local->translation[i] = offset[i] * inverse;
            local->scale[i] = local->world_scale[i] * inverse;
            local->translation_noise += fabs(parent_scale[i]) > LIFTED_SCALE ? noise * fabs(inverse) : 0;
        }
    }
}

void rtk_localise_pose(const rtk_rig *rig, rtk_world_node *world, rtk_local_node *local,
                       rtk_node_findings *findings) {
    bool has_zero_scale = false;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        settle_rotation(rig, world, &local[node], node);
        bool is_degenerate = find_world_scale(&world[node], local[node].world_scale);
        has_zero_scale |= is_degenerate;
        rtk_node_findings *seen = &findings[node];
        if (!seen->is_mirrored && !seen->is_unmirrored) {
            seen->starts_flat |= world[node].kind == RTK_MATRIX_FLAT;
            seen->is_first_mirrored = world[node].kind == RTK_MATRIX_MIRRORED;
        }
        double shear = is_degenerate ? 0 : shear_of(world[node].matrix.axes);
        seen->shear = shear > seen->shear ? shear : seen->shear;
        seen->is_collapsed |= world[node].kind == RTK_MATRIX_COLLAPSED;
        seen->is_mirrored |= world[node].kind == RTK_MATRIX_MIRRORED;
        seen->is_unmirrored |= world[node].kind == RTK_MATRIX_PROPER;
    }
    if (has_zero_scale) {
        lift_zero_scales(rig, world, local, findings);
    }
    const rtk_world_node origin = {RTK_AFFINE_IDENTITY, RTK_DQUAT_IDENTITY, RTK_MATRIX_PROPER};
    const double unit_scale[3] = {1, 1, 1};
    for (uint32_t node = 0; node < rig->node_count; node++) {
        int32_t parent = rig->track_parents[node];
        settle_translation_and_scale(parent < 0 ? &origin : &world[parent],
                                     parent < 0 ? unit_scale : local[parent].world_scale, &world[node],
                                     &local[node]);
    }
}
