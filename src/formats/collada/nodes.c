/* Places the nodes of the scene, depth first. Each <instance_node> places its subtree once more. */
#include "formats/collada/reader.h"
#include "formats/collada/words.h"

#include <stdio.h>

/* An element whose children are being placed. */
typedef struct level {
    rtk_dae_element *holder, *next_child;
    int32_t node;
} level;

typedef RTK_LIST(level) level_list;

void rtk_dae_check_affine(rtk_dae_reader *reader, const rtk_dae_element *place, rtk_dae_element *node,
                          size_t slot, double value) {
    bool is_blank_corner =
        slot == 15 && value == 0; /* as ColladaMax writes, whose matrices have three rows */
    if (slot >= 12 && fabs(value - (slot == 15)) > 1e-4 && !is_blank_corner) {
        rtk_dae_warn(
            reader, place, node, RTK_DAE_ABOUT_PROJECTION,
            "the last row of its matrix is not 0 0 0 1, and is ignored; if it holds the translation, "
            "the exporter wrote columns where COLLADA has rows");
    }
}

static bool add_transform(rtk_dae_reader *reader, rtk_dae_element *node, rtk_dae_element *element) {
    rtk_context *context = reader->context;
    const rtk_dae_kind *kind = rtk_dae_kind_of(element->name, element->sid);
    if (!kind) {
        return true;
    }
    if (!rtk_dae_require_numbers(context, element, rtk_dae_name_of(node))) {
        return false;
    }
    if (element->count != kind->value_count) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "line %zu: the <%s> of '%s' holds %zu numbers instead of %zu; export the file again",
                        element->line, element->name, rtk_dae_name_of(node), element->count,
                        kind->value_count);
    }
    for (size_t i = 0; i < element->count; i++) {
        rtk_dae_check_affine(reader, element, node, i, element->numbers[i]);
    }
    element->slot = reader->motion->transforms.count + 1;
    return RTK_PUSH(context, &reader->scene->arena, &reader->motion->transforms,
                    (rtk_dae_transform){kind, element->numbers}) &&
           rtk_dae_push(context, &reader->document.arena, &reader->owners, node);
}

/* Recent versions of Blender write a "decomposed" transform back to front. */
static bool is_reversed_by_blender(const rtk_dae_reader *reader, const rtk_dae_element *node) {
    static const char *const blender_sids[] = {"scale", "rotationZ", "rotationY", "rotationX", "location"};
    const rtk_dae_element *child = node->first_child;
    for (size_t i = 0; i < RTK_COUNT_OF(blender_sids); i++, child = child->next) {
        if (!child || !child->sid || strcmp(child->sid, blender_sids[i]) != 0) {
            return false;
        }
    }
    return reader->is_from_blender;
}

/* Exchanges the first and the fifth child, so that the node is scaled first and moved last, as in Blender. */
static void restore_blender_order(rtk_dae_reader *reader, rtk_dae_element *node) {
    rtk_dae_element *scale = node->first_child;
    rtk_dae_element *first_rotation = scale->next;
    rtk_dae_element *last_rotation = first_rotation->next->next;
    rtk_dae_element *location = last_rotation->next;
    scale->next = location->next;
    last_rotation->next = scale;
    location->next = first_rotation;
    node->first_child = location;
    const char *type = rtk_dae_attribute_of(node, "type");
    if (type && strcmp(type, "JOINT") == 0) {
        rtk_dae_warn(reader, node, node, RTK_DAE_ABOUT_EXPORTER,
                     "Blender's decomposed export writes curves for bones that may not give their poses; "
                     "export with the transform type Matrix");
    }
}

static bool add_stack(rtk_dae_reader *reader, rtk_dae_element *node) {
    rtk_dae_motion *motion = reader->motion;
    rtk_dae_stack stack = {.first = motion->transforms.count};
    for (rtk_dae_element *child = node->first_child; child; child = child->next) {
        if (!add_transform(reader, node, child)) {
            return false;
        }
    }
    stack.end = motion->transforms.count;
    node->slot = motion->stacks.count + 1;
    return RTK_PUSH(reader->context, &reader->scene->arena, &motion->stacks, stack);
}

static bool place(rtk_dae_reader *reader, level_list *levels, const rtk_dae_element *site,
                  rtk_dae_element *node) {
    rtk_context *context = reader->context;
    rtk_scene *scene = reader->scene;
    if (node->visit) {
        return rtk_fail(
            context, RTK_ERROR_MALFORMED,
            "line %zu: <instance_node> makes '%s' its own descendant, a cycle; remove that instance",
            site->line, rtk_dae_name_of(node));
    }
    node->visit = 1;
    node->scene_node = node->slot ? node->scene_node : (uint32_t)scene->nodes.count;
    if (is_reversed_by_blender(reader, node)) {
        restore_blender_order(reader, node);
    }
    char numbered[32];
    (void)snprintf(numbered, sizeof numbered, "node%zu", scene->nodes.count);
    const char *name = rtk_dae_label(node);
    name = name ? name : numbered;
    level inside = {node, node->first_child, (int32_t)scene->nodes.count};
    return rtk_dae_spend(reader, strlen(name), 1) &&
           rtk_scene_add_node(context, scene, name, strlen(name), levels->items[levels->count - 1].node) &&
           (node->slot || add_stack(reader, node)) &&
           RTK_PUSH(context, &scene->arena, &reader->motion->stack_of_node, node->slot - 1) &&
           rtk_dae_push(context, &reader->document.arena, &reader->placed, node) &&
           RTK_PUSH(context, NULL, levels, inside);
}

static bool place_child(rtk_dae_reader *reader, level_list *levels, rtk_dae_element *child) {
    if (!rtk_dae_is(child, "instance_node")) {
        return !rtk_dae_is(child, "node") || place(reader, levels, child, child);
    }
    rtk_dae_element *node = rtk_dae_follow(&reader->document, child, "url", "node");
    const char *url = rtk_dae_attribute_of(child, "url");
    if (!node) {
        rtk_dae_warn(reader, child, child->parent, RTK_DAE_ABOUT_INSTANCES,
                     "its <instance_node> '%s' is not in this document, and is left out; export with "
                     "references merged into one file",
                     url ? url : "");
    }
    return rtk_dae_spend(reader, url ? strlen(url) : 0, 1) && (!node || place(reader, levels, child, node));
}

static bool place_all(rtk_dae_reader *reader, rtk_dae_element *visual_scene) {
    level_list levels = {0};
    bool is_fine =
        RTK_PUSH(reader->context, NULL, &levels, (level){visual_scene, visual_scene->first_child, -1});
    while (is_fine && levels.count) {
        level *top = &levels.items[levels.count - 1];
        rtk_dae_element *child = top->next_child;
        if (child) {
            top->next_child = child->next;
            is_fine = rtk_dae_spend(reader, 1, sizeof *child) && place_child(reader, &levels, child);
        } else {
            top->holder->visit = 0;
            levels.count--;
        }
    }
    rtk_release(reader->context, levels.items);
    return is_fine;
}

static rtk_dae_element *first_visual_scene(const rtk_dae_element *root, size_t *count) {
    rtk_dae_element *first = NULL;
    for (rtk_dae_element *at = root->first_child; at; at = rtk_dae_following(at, root)) {
        if (rtk_dae_is(at, "visual_scene") && ++*count == 1) {
            first = at;
        }
    }
    return first;
}

bool rtk_dae_read_nodes(rtk_dae_reader *reader) {
    const rtk_dae_element *root = reader->document.root;
    const rtk_dae_element *instance = rtk_dae_child(rtk_dae_child(root, "scene"), "instance_visual_scene");
    const char *url = rtk_dae_attribute_of(instance, "url");
    rtk_dae_element *visual_scene = rtk_dae_follow(&reader->document, instance, "url", "visual_scene");
    if (!visual_scene) {
        size_t count = 0;
        visual_scene = first_visual_scene(root, &count);
        if (!visual_scene) {
            return !url ||
                   rtk_fail(reader->context, RTK_ERROR_UNSUPPORTED,
                            "line %zu: the scene '%s' is not in this document; export with references "
                            "merged into one file",
                            instance->line, url);
        }
        if (url || count > 1) {
            rtk_dae_warn(reader, visual_scene, NULL, RTK_DAE_ABOUT_INSTANCES,
                         "<scene> names no <visual_scene> of this document, so the first, '%s', was taken",
                         rtk_dae_name_of(visual_scene));
        }
    }
    reader->has_instances = rtk_dae_descendant(visual_scene, "instance_node") != NULL;
    rtk_dae_read_rate(reader, root);
    rtk_dae_read_rate(reader, visual_scene);
    return place_all(reader, visual_scene);
}
