/* Warnings for what moves a node in the authoring tool but is not evaluated here. */
#include "formats/collada/reader.h"
#include "formats/collada/target.h"
#include "formats/collada/words.h"

static bool changes_coordinates(const rtk_dae_reader *reader, const rtk_dae_element *asset) {
    const rtk_coordinates *usual = &reader->scene->coordinates;
    const rtk_dae_element *up = rtk_dae_child(asset, "up_axis");
    double metres = usual->metres_per_unit;
    rtk_dae_parse_scalar(rtk_dae_attribute_of(rtk_dae_child(asset, "unit"), "meter"), &metres);
    return fabs(metres / usual->metres_per_unit - 1) > 1e-6 ||
           (up && rtk_dae_axis_named(up->text) != usual->up);
}

/* The first node that is placed or moved from within `top`. */
static rtk_dae_element *first_node_in(const rtk_dae_reader *reader, rtk_dae_element *top) {
    for (rtk_dae_element *at = top; at; at = rtk_dae_following(at, top)) {
        if (at->slot && rtk_dae_is(at, "node")) {
            return at;
        }
        if (at->slot && rtk_dae_is(at, "channel")) {
            return rtk_dae_node_of_curve(reader, at->slot - 1);
        }
    }
    return NULL;
}

static bool check_asset(rtk_dae_reader *reader, const rtk_dae_element *asset) {
    if (asset->parent == reader->document.root || !changes_coordinates(reader, asset)) {
        return true;
    }
    bool is_of_source = rtk_dae_is(asset->parent, "source");
    rtk_dae_element *scope = is_of_source ? asset->parent->parent : asset->parent;
    rtk_dae_element *node = first_node_in(reader, scope);
    if (node) {
        rtk_dae_warn(
            reader, asset, node, RTK_DAE_ABOUT_UNITS,
            "the unit or up axis of this <%s> differs from the document's, and is not applied; export "
            "everything with one unit and up axis",
            asset->parent->name);
    }
    return rtk_dae_spend_on_walk(reader, scope);
}

/* Its target is a node's URL, or the path of one of its transforms. */
static bool check_driver(rtk_dae_reader *reader, const rtk_dae_element *driver) {
    const char *address = rtk_dae_attribute_of(driver, "target");
    rtk_dae_target target;
    if (!rtk_dae_resolve(reader, address ? address : "", &target)) {
        return false;
    }
    rtk_dae_element *node = target.element;
    if (node && node->slot) {
        rtk_dae_warn(reader, driver,
                     rtk_dae_is(node, "node") || !rtk_dae_is(node->parent, "node") ? node : node->parent,
                     RTK_DAE_ABOUT_DRIVERS,
                     rtk_dae_is(driver, "instance_rigid_body")
                         ? "a rigid body may move it, which is not evaluated; bake the animation"
                         : "a kinematics joint may move it, which is not evaluated; bake the animation");
    }
    return true;
}

static bool is_one(double scale) {
    return fabs(scale - 1) < 1e-4;
}

static bool is_scale(const rtk_dae_transform *transform) {
    return strcmp(transform->kind->name, "scale") == 0;
}

/* One flag a stack: whether a <scale> of it is ever other than 1. */
static bool *find_scaled_stacks(rtk_dae_reader *reader) {
    const rtk_dae_motion *motion = reader->motion;
    bool *is_scaled =
        rtk_arena_allocate(reader->context, &reader->document.arena, motion->stacks.count, sizeof(bool));
    for (size_t t = 0; is_scaled && t < motion->transforms.count; t++) {
        for (size_t i = 0; is_scale(&motion->transforms.items[t]) && i < 3; i++) {
            is_scaled[reader->owners.items[t]->slot - 1] |= !is_one(motion->transforms.items[t].values[i]);
        }
    }
    for (size_t c = 0; is_scaled && c < motion->curves.count; c++) {
        const rtk_dae_curve *curve = &motion->curves.items[c];
        size_t count =
            is_scale(&motion->transforms.items[curve->transform]) ? curve->keys.count * curve->width : 0;
        for (size_t i = 0; i < count; i++) {
            is_scaled[rtk_dae_node_of_curve(reader, c)->slot - 1] |=
                !is_one(rtk_dae_key_value(curve, i / curve->width, i % curve->width));
        }
    }
    return is_scaled;
}

/* In Maya such a joint does not inherit its parent joint's scale, which COLLADA cannot express. */
static void check_compensation(rtk_dae_reader *reader, const rtk_dae_element *flag, const bool *is_scaled) {
    const rtk_dae_element *extra = flag->parent->parent;
    rtk_dae_element *node = rtk_dae_is(extra, "extra") ? extra->parent : NULL;
    if (!rtk_dae_is(node, "node") || !rtk_dae_is(node->parent, "node") || !node->parent->slot ||
        !flag->text) {
        return;
    }
    const char *parent_type = rtk_dae_attribute_of(node->parent, "type");
    if ((strcmp(flag->text, "1") == 0 || strcmp(flag->text, "true") == 0) && parent_type &&
        strcmp(parent_type, "JOINT") == 0 && is_scaled[node->parent->slot - 1]) {
        rtk_dae_warn(
            reader, flag, node, RTK_DAE_ABOUT_COMPENSATION,
            "Maya's segment scale compensation is not applied, so it inherits its parent's scale; export "
            "with baked transforms, or as FBX");
    }
}

bool rtk_dae_report_unevaluated(rtk_dae_reader *reader) {
    const rtk_dae_element *root = reader->document.root;
    const bool *is_scaled = find_scaled_stacks(reader);
    bool is_fine = is_scaled != NULL;
    for (const rtk_dae_element *at = root->first_child; at && is_fine; at = rtk_dae_following(at, root)) {
        if (rtk_dae_is(at, "asset")) {
            is_fine = check_asset(reader, at);
        } else if (rtk_dae_is(at, "instance_rigid_body") || rtk_dae_is(at, "bind_joint_axis")) {
            is_fine = check_driver(reader, at);
        } else if (rtk_dae_is(at, "segment_scale_compensate")) {
            check_compensation(reader, at, is_scaled);
        }
    }
    return is_fine;
}
