/* From a node's terms to its world matrix. The local matrix is
 *   T * Roffset * Rpivot * Rpre * R * Rpost^-1 * Rpivot^-1 * Soffset * Spivot * S * Spivot^-1
 * which is kept as a rigid transform followed by S, since the inherit types treat the two apart. */
#include "formats/fbx/motion.h"

#define UNIT_SCALE ((rtk_dvec3){1, 1, 1})
#define BIT(term) (1U << (term))
#define ROTATION_SPACE (BIT(RTK_FBX_PRE_ROTATION) | BIT(RTK_FBX_POST_ROTATION))

/* A node's world matrix is `unscaled` times `scale`. */
typedef struct split_world {
    rtk_affine unscaled;
    rtk_dvec3 scale;
    rtk_dvec3 inherited_scale; /* the part of `scale` that comes from ancestors */
} split_world;

/* Works out again what depends on the terms with a bit in `changed`. */
static void update_node(rtk_fbx_node *node, unsigned changed) {
    const rtk_dvec3 *terms = node->terms;
    if (changed & ROTATION_SPACE && node->has_rotation_space) {
        node->pre_rotation = rtk_fbx_from_euler(terms[RTK_FBX_PRE_ROTATION], RTK_FBX_XYZ);
        node->inverse_post_rotation =
            rtk_dquat_conjugate(rtk_fbx_from_euler(terms[RTK_FBX_POST_ROTATION], RTK_FBX_XYZ));
    }
    if (changed & (ROTATION_SPACE | BIT(RTK_FBX_ROTATION))) {
        rtk_dquat own = rtk_fbx_from_euler(terms[RTK_FBX_ROTATION], node->order);
        node->whole_rotation =
            rtk_dquat_mul(node->pre_rotation, rtk_dquat_mul(own, node->inverse_post_rotation));
    }
    rtk_dvec3 pivot = terms[RTK_FBX_ROTATION_PIVOT];
    rtk_dvec3 moved_by_scaling =
        rtk_dvec3_mul(terms[RTK_FBX_SCALING_PIVOT], rtk_dvec3_sub(UNIT_SCALE, terms[RTK_FBX_SCALING]));
    rtk_dvec3 before_turning =
        rtk_dvec3_sub(rtk_dvec3_add(moved_by_scaling, terms[RTK_FBX_SCALING_OFFSET]), pivot);
    rtk_dvec3 after_turning =
        rtk_dvec3_add(rtk_dvec3_add(pivot, terms[RTK_FBX_ROTATION_OFFSET]), terms[RTK_FBX_TRANSLATION]);
    node->unscaled = rtk_affine_from_trs(after_turning, node->whole_rotation, UNIT_SCALE);
    node->unscaled.origin = rtk_affine_point(&node->unscaled, before_turning);
}

void rtk_fbx_prepare_node(rtk_fbx_node *node) {
    node->pre_rotation = node->inverse_post_rotation = RTK_DQUAT_IDENTITY;
    update_node(node, ~0U);
}

static void place_under(const rtk_fbx_node *node, const rtk_affine *parent_world, const split_world *parent,
                        split_world *split) {
    const rtk_affine *frame = node->inheritance == RTK_FBX_INHERIT_MATRIX ? parent_world : &parent->unscaled;
    for (size_t axis = 0; axis < 3; axis++) {
        split->unscaled.axes[axis] = rtk_affine_direction(frame, node->unscaled.axes[axis]);
    }
    split->unscaled.origin = rtk_affine_point(parent_world, node->unscaled.origin);
    split->inherited_scale = node->inheritance == RTK_FBX_INHERIT_MATRIX     ? UNIT_SCALE
                             : node->inheritance == RTK_FBX_INHERIT_NO_SCALE ? parent->inherited_scale
                                                                             : parent->scale;
    split->scale = rtk_dvec3_mul(split->inherited_scale, node->terms[RTK_FBX_SCALING]);
}

static rtk_affine joined(const split_world *split) {
    const rtk_dvec3 *axes = split->unscaled.axes;
    return (rtk_affine){{rtk_dvec3_scale(axes[0], split->scale.x), rtk_dvec3_scale(axes[1], split->scale.y),
                         rtk_dvec3_scale(axes[2], split->scale.z)},
                        split->unscaled.origin};
}

/* Applies the channels of one node, which start at `first`, and returns the index after them. */
static size_t animate_node(const rtk_fbx_track_set *clip, size_t first, double time,
                           rtk_fbx_key_cursor *cursor, rtk_fbx_node *node) {
    unsigned changed = 0;
    size_t next = first;
    for (; next < clip->channels.count && clip->channels.items[next].node == clip->channels.items[first].node;
         next++) {
        const rtk_fbx_channel *channel = &clip->channels.items[next];
        rtk_dvec3 *term = &node->terms[channel->term];
        *term = rtk_fbx_apply_channel(channel, *term, node->order, time, cursor);
        changed |= BIT(channel->term);
    }
    update_node(node, changed);
    return next;
}

size_t rtk_fbx_scratch_size(size_t node_count) {
    return node_count * sizeof(split_world);
}

void rtk_fbx_evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world) {
    static const rtk_fbx_track_set rest = {0};
    const rtk_fbx_motion *motion = scene->motion;
    const rtk_fbx_track_set *played = clip == RTK_REST_POSE ? &rest : &motion->clips[clip].transforms;
    split_world *splits = scratch;
    rtk_fbx_key_cursor cursor = {0};
    size_t channel = 0;
    for (size_t i = 0; i < scene->nodes.count; i++) {
        const rtk_fbx_node *node = &motion->nodes[i];
        rtk_fbx_node animated;
        if (channel < played->channels.count && played->channels.items[channel].node == i) {
            animated = *node;
            channel = animate_node(played, channel, time, &cursor, &animated);
            node = &animated;
        }
        int32_t parent = scene->nodes.items[i].parent;
        if (parent < 0) {
            splits[i] = (split_world){node->unscaled, node->terms[RTK_FBX_SCALING], UNIT_SCALE};
        } else {
            place_under(node, &world[parent], &splits[parent], &splits[i]);
        }
        world[i] = joined(&splits[i]);
    }
}
