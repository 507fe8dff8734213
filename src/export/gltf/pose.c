#include "export/gltf/pose.h"

#include "export/opened_clip.h"
#include "export/view_axes.h"

#include <stdio.h>

static rtk_dvec3 in_view(const rtk_dvec3 axes[3], const float vector[3]) {
    rtk_dvec3 v = rtk_dvec3_load(vector);
    return (rtk_dvec3){rtk_dvec3_dot(axes[0], v), rtk_dvec3_dot(axes[1], v), rtk_dvec3_dot(axes[2], v)};
}

/* Changes the basis on both sides, so that no root gains a turn or a scale. */
static rtk_placement read_node(const rtk_gltf_poser *poser, uint32_t node) {
    const rtk_coordinates *from = &poser->kind.coordinates;
    const rtk_dvec3 *axes = poser->view_axes;
    const float *rotation = poser->pose.rotations[node];
    rtk_dvec3 turn =
        rtk_dvec3_scale(in_view(axes, rotation), from->handedness == RTK_HANDEDNESS_LEFT ? -1 : 1);
    rtk_dvec3 signs = in_view(axes, (const float[]){1, 1, 1});
    return (rtk_placement){rtk_dquat_normalize((rtk_dquat){turn.x, turn.y, turn.z, rotation[3]}),
                           rtk_dvec3_scale(in_view(axes, poser->pose.translations[node]),
                                           from->metres_per_unit / poser->kind.metres_per_output_unit),
                           rtk_dvec3_mul(in_view(axes, poser->pose.scales[node]), signs)};
}

/* Where the parent's scale is zero, no value makes a difference. */
static rtk_dvec3 divide(rtk_dvec3 v, rtk_dvec3 scale, double otherwise) {
    return (rtk_dvec3){scale.x != 0 ? v.x / scale.x : otherwise, scale.y != 0 ? v.y / scale.y : otherwise,
                       scale.z != 0 ? v.z / scale.z : otherwise};
}

static rtk_placement relative_to(const rtk_placement *parent, const rtk_placement *world) {
    rtk_dquat back = rtk_dquat_conjugate(parent->rotation);
    rtk_dvec3 offset = rtk_dquat_rotate(back, rtk_dvec3_sub(world->position, parent->position));
    return (rtk_placement){rtk_dquat_mul(back, world->rotation), divide(offset, parent->scale, 0),
                           divide(world->scale, parent->scale, 1)};
}

static int count_sign_changes(rtk_dvec3 scale, const float before[3]) {
    return (scale.x * before[0] < 0) + (scale.y * before[1] < 0) + (scale.z * before[2] < 0);
}

/* A half turn about one axis and negated scales along the two others leave a matrix as it is. Of the four
 * forms, the one nearest to the key before blends from it without a spin. */
static rtk_placement with_signs_of(const rtk_placement *local, const rtk_transform *before) {
    rtk_placement best = *local;
    int fewest = count_sign_changes(local->scale, before->scale);
    rtk_dquat held = rtk_dquat_load(before->rotation);
    bool was_flat = before->scale[0] == 0 || before->scale[1] == 0 || before->scale[2] == 0;
    bool is_flat = local->scale.x == 0 || local->scale.y == 0 || local->scale.z == 0;
    for (int axis = 0; axis < 3 && (fewest > 0 || was_flat || is_flat); axis++) {
        rtk_dvec3 along = RTK_AFFINE_IDENTITY.axes[axis];
        rtk_dvec3 signs = rtk_dvec3_sub(rtk_dvec3_scale(along, 2), (rtk_dvec3){1, 1, 1});
        const rtk_placement form = {rtk_dquat_mul(local->rotation, (rtk_dquat){along.x, along.y, along.z, 0}),
                                    local->position, rtk_dvec3_mul(local->scale, signs)};
        int changes = count_sign_changes(form.scale, before->scale);
        bool is_nearer = fabs(rtk_dquat_dot(form.rotation, held)) > fabs(rtk_dquat_dot(best.rotation, held));
        if (changes < fewest || (changes == fewest && is_nearer)) {
            best = form;
            fewest = changes;
        }
    }
    return best;
}

static bool store(const rtk_placement *local, rtk_transform *out) {
    rtk_dquat q = rtk_dquat_align(local->rotation, rtk_dquat_load(out->rotation));
    rtk_dvec3 t = local->position;
    rtk_dvec3 s = local->scale;
    *out = (rtk_transform){{(float)q.x, (float)q.y, (float)q.z, (float)q.w},
                           {(float)t.x, (float)t.y, (float)t.z},
                           {(float)s.x, (float)s.y, (float)s.z}};
    return isfinite(q.w + rtk_dvec3_length(rtk_dvec3_load(out->translation)) +
                    rtk_dvec3_length(rtk_dvec3_load(out->scale)));
}

static bool add_stretch_nodes(rtk_gltf_poser *poser, uint32_t node) {
    rtk_gltf_tree *tree = poser->tree;
    const char *name = tree->nodes.items[node].name;
    int32_t stretch = rtk_gltf_tree_add(tree, (int32_t)node, name, " stretch");
    if (stretch < 0 || rtk_gltf_tree_add(tree, stretch, name, " stretched") < 0) {
        return false;
    }
    tree->nodes.items[node].stretch = stretch;
    tree->nodes.items[stretch + 1].reach = tree->nodes.items[node].reach;
    poser->locals[stretch] = poser->locals[stretch + 1] = RTK_GLTF_IDENTITY;
    return true;
}

/* Only vertices show a stretch, so a mismatch that is mended here, or that nothing shows, is forgotten. */
static bool stretch_vertices(rtk_gltf_poser *poser, uint32_t node, double axes_before) {
    const rtk_gltf_node *own = &poser->tree->nodes.items[node];
    bool is_met = true;
    if (own->reach > 0 && own->stretch < 0 && poser->placed[node].gap > 0 &&
        !add_stretch_nodes(poser, node)) {
        return false;
    }
    int32_t first = poser->tree->nodes.items[node].stretch;
    if (first >= 0) {
        rtk_placement stretch;
        rtk_placement back = {rtk_dquat_load(poser->locals[first + 1].rotation), {0, 0, 0}, {1, 1, 1}};
        is_met = rtk_gltf_find_stretch(&poser->placed[node], &stretch, &back.rotation);
        if (!store(&stretch, &poser->locals[first]) || !store(&back, &poser->locals[first + 1])) {
            return false;
        }
    }
    poser->mismatches[node].axes = is_met ? axes_before : poser->mismatches[node].axes;
    return true;
}

static bool convert_node(rtk_gltf_poser *poser, uint32_t node, bool has_trs, bool follows_key) {
    const rtk_gltf_placed world = {RTK_PLACEMENT_IDENTITY, RTK_AFFINE_IDENTITY, RTK_AFFINE_IDENTITY, 0,
                                   false};
    const rtk_gltf_node *listed = &poser->tree->nodes.items[node];
    const rtk_gltf_placed *parent = listed->parent < 0 ? &world : &poser->placed[listed->parent];
    rtk_gltf_placed *own = &poser->placed[node];

    rtk_placement local = own->wanted = read_node(poser, node);
    bool is_world = poser->kind.is_world;
    if (is_world) {
        local = relative_to(&parent->wanted, &own->wanted);
    }
    if (is_world && !has_trs) {
        local.position = rtk_dvec3_load(listed->rest.translation);
    }
    if (!is_world || !has_trs) {
        own->wanted = (rtk_placement){rtk_dquat_mul(parent->wanted.rotation, local.rotation),
                                      rtk_placement_point(&parent->wanted, local.position),
                                      rtk_dvec3_mul(parent->wanted.scale, local.scale)};
    }
    double axes_before = poser->mismatches[node].axes;
    rtk_gltf_place(parent, poser->exact ? &poser->exact[node] : NULL, &local, own, &poser->mismatches[node]);
    local = follows_key ? with_signs_of(&local, &poser->locals[node]) : local;
    return store(&local, &poser->locals[node]) &&
           (!poser->kind.may_stretch || stretch_vertices(poser, node, axes_before));
}

static bool convert_nodes(rtk_gltf_poser *poser, bool has_trs, bool follows_key) {
    for (uint32_t node = 0; node < poser->node_count; node++) {
        if (!convert_node(poser, node, has_trs, follows_key)) {
            return rtk_fail(poser->tree->context, RTK_ERROR_NOT_FINITE,
                            "node '%s': its transform is beyond glTF's floats; check its scale and the unit",
                            poser->tree->nodes.items[node].name);
        }
    }
    return true;
}

bool rtk_gltf_convert_pose(rtk_gltf_poser *poser, bool has_trs) {
    return convert_nodes(poser, has_trs, true);
}

bool rtk_gltf_poser_init(rtk_gltf_poser *poser, rtk_gltf_tree *tree, const rtk_gltf_pose_kind *kind) {
    rtk_context *context = tree->context;
    size_t count = tree->nodes.count;
    *poser = (rtk_gltf_poser){.tree = tree, .node_count = (uint32_t)count, .kind = *kind};
    rtk_view_axes(&kind->coordinates, poser->view_axes);
    poser->locals =
        rtk_arena_allocate(context, tree->arena, (kind->may_stretch ? 3 : 1) * count, sizeof *poser->locals);
    poser->placed = rtk_arena_allocate(context, tree->arena, count, sizeof *poser->placed);
    poser->mismatches = rtk_arena_allocate(context, tree->arena, count, sizeof *poser->mismatches);
    poser->findings.is_counted = rtk_arena_allocate(context, tree->arena, count, sizeof(bool));
    return poser->locals && poser->placed && poser->mismatches && poser->findings.is_counted &&
           rtk_arena_make_pose(context, tree->arena, poser->node_count, &poser->pose);
}

bool rtk_gltf_convert_rest(rtk_gltf_poser *poser) {
    if (!convert_nodes(poser, true, false)) {
        return false;
    }
    for (size_t node = 0; node < poser->tree->nodes.count; node++) {
        poser->tree->nodes.items[node].rest = poser->locals[node];
    }
    rtk_gltf_note_mismatches(poser, NULL);
    return true;
}

void rtk_gltf_poser_rewind(rtk_gltf_poser *poser) {
    for (size_t node = 0; node < poser->tree->nodes.count; node++) {
        poser->locals[node] = poser->tree->nodes.items[node].rest;
    }
}

void rtk_gltf_note_mismatches(rtk_gltf_poser *poser, const rtk_clip_info *clip) {
    /* Compression leaves a uniform scale slightly uneven. */
    bool is_lossy = clip && clip->profile != RTK_PROFILE_RAW && clip->shell > 0;
    double allowed_share = is_lossy ? 2 * clip->precision / clip->shell : 0;
    double allowed_offset = clip ? clip->precision : RTK_DEFAULT_PRECISION;
    rtk_gltf_mismatch *worst = &poser->findings.worst;
    for (uint32_t node = 0; node < poser->node_count; node++) {
        rtk_gltf_mismatch own = poser->mismatches[node];
        poser->mismatches[node] = (rtk_gltf_mismatch){0};
        own.offset *= poser->kind.metres_per_output_unit;
        if (own.axes <= allowed_share && own.offset <= allowed_offset) {
            continue;
        }
        if (!poser->findings.count) {
            poser->findings.first_node = poser->tree->nodes.items[node].name;
            poser->findings.first_clip = clip ? clip->name : NULL;
        }
        poser->findings.count += !poser->findings.is_counted[node];
        poser->findings.is_counted[node] = true;
        *worst = (rtk_gltf_mismatch){fmax(worst->axes, own.axes), fmax(worst->angle, own.angle),
                                     fmax(worst->offset, own.offset > allowed_offset ? own.offset : 0)};
    }
}

void rtk_gltf_warn_of_mismatches(const rtk_gltf_poser *poser) {
    const rtk_gltf_mismatch *worst = &poser->findings.worst;
    const char *clip = poser->findings.first_clip;
    if (poser->findings.count == 0) {
        return;
    }
    char rest[128] = "though world rotations and positions are kept";
    if (worst->angle > 1e-4 || worst->offset > 0) {
        (void)snprintf(rest, sizeof rest, "world rotations by %.3g degrees and positions by %.3g mm",
                       worst->angle / RTK_RADIANS_PER_DEGREE, 1000 * worst->offset);
    }
    rtk_warn(
        poser->tree->context,
        "%s%s%s: glTF cannot express the pose of node '%s' (%u in all) below a non-uniform or zero scale: "
        "its stretch differs by up to %.3g%%, %s; give its parents a uniform scale",
        clip ? "clip '" : "rest pose", clip ? clip : "", clip ? "'" : "", poser->findings.first_node,
        poser->findings.count, 100 * worst->axes, rest);
}
