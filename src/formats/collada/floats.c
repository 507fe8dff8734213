/* A document's floats: the weights of each <morph> that a placed node shows, and the custom properties that
 * channels drive. Maya's and Max's exporters keep such a property in the node's <extra>. Blender writes its
 * channel with an empty path, "node/", and its name only into the animation's id. */
#include "base/number.h"
#include "formats/collada/sampler.h"
#include "formats/collada/source.h"
#include "formats/collada/target.h"
#include "formats/collada/words.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    LONGEST_CHAIN = 8, /* of controllers on controllers */
    LONGEST_NAME = 256
};

static const char blender_name_mark[] = "___"; /* what _[" becomes in an id */

/* The placed node in whose <extra> the element stands, or NULL. */
static rtk_dae_element *node_with_extra(const rtk_dae_element *element) {
    while (element && !rtk_dae_is(element, "extra")) {
        element = element->parent;
    }
    return element && rtk_dae_is(element->parent, "node") && element->parent->slot ? element->parent : NULL;
}

static bool is_weights(const rtk_dae_element *element) {
    const rtk_dae_element *source = rtk_dae_is(element, "source") ? element : element->parent;
    return rtk_dae_is(source, "source") && rtk_dae_is(source->parent, "morph");
}

/* Blender leaves the path empty for a delta transform too, which does move the node. */
static bool is_blender_property(const rtk_dae_element *channel, const rtk_dae_target *target) {
    const char *address = rtk_dae_attribute_of(channel, "target");
    const char *id = channel->parent->id ? channel->parent->id : "";
    return rtk_dae_is(target->head, "node") && target->head->slot && *address &&
           address[strlen(address) - 1] == '/' &&
           (strstr(id, blender_name_mark) || !(strstr(id, "delta_") || strstr(id, "rotation_")));
}

bool rtk_dae_is_float_target(const rtk_dae_element *channel, const rtk_dae_target *target) {
    const rtk_dae_element *element = target->element;
    if (!rtk_dae_attribute_of(channel, "target")) {
        return false;
    }
    if (!element) {
        return is_blender_property(channel, target);
    }
    return is_weights(element) ||
           (node_with_extra(element) && !(element->sid && strcmp(element->sid, "visibility") == 0));
}

/* With a `leader` of SIZE_MAX the float is its own. */
static bool add_float(rtk_dae_reader *reader, const char *name, rtk_scene_float added, size_t leader) {
    rtk_scene *scene = reader->scene;
    return RTK_PUSH(reader->context, &scene->arena, &reader->motion->leader_of_float,
                    leader == SIZE_MAX ? scene->floats.count : leader) &&
           rtk_scene_add_float(reader->context, scene, name, strlen(name), added);
}

static const char *shape_name(const rtk_dae_reader *reader, const char *id) {
    const rtk_dae_element_list *by_id = &reader->document.by_id;
    size_t at = rtk_dae_first_with_id(&reader->document, id);
    const rtk_dae_element *geometry = at < by_id->count ? by_id->items[at] : NULL;
    return geometry && strcmp(geometry->id, id) == 0 ? rtk_dae_name_of(geometry) : id;
}

static bool add_weights(rtk_dae_reader *reader, size_t node, const rtk_dae_element *morph) {
    const rtk_dae_element *targets = rtk_dae_child(morph, "targets");
    const rtk_dae_element *shapes = targets ? rtk_dae_input_of(reader, targets, "MORPH_TARGET") : NULL;
    rtk_dae_element *weights = targets ? rtk_dae_input_of(reader, targets, "MORPH_WEIGHT") : NULL;
    const rtk_dae_element *ids = rtk_dae_child(shapes, "IDREF_array");
    ids = ids ? ids : rtk_dae_child(shapes, "Name_array");
    rtk_dae_element *values = rtk_dae_child(weights, "float_array");
    if (!ids || !ids->text || !weights || !values || !values->numbers ||
        (weights->float_slot && weights->float_count != ids->count)) {
        return true;
    }
    size_t first = reader->scene->floats.count;
    const char *id = ids->text;
    for (size_t i = 0; i < ids->count; i++, id += strlen(id) + 1) {
        rtk_scene_float weight = {.node = (int32_t)node,
                                  .is_blend_weight = true,
                                  .rest = i < values->count ? values->numbers[i] : 0};
        if (!add_float(reader, shape_name(reader, id), weight,
                       weights->float_slot ? weights->float_slot - 1 + i : SIZE_MAX)) {
            return false;
        }
    }
    if (!weights->float_slot) {
        values->float_slot = weights->float_slot = (uint32_t)first + 1;
        values->float_count = weights->float_count = (uint32_t)ids->count;
    }
    return true;
}

/* A skin may lie over a morph. Blender instances the plain geometry, and leaves its morph unused. */
static const rtk_dae_element *morph_shown_by(const rtk_dae_document *document, const rtk_dae_element *link) {
    const char *attribute = "url";
    for (size_t step = 0; link && step < LONGEST_CHAIN; step++, attribute = "source") {
        const rtk_dae_element *controller = rtk_dae_follow(document, link, attribute, "controller");
        const rtk_dae_element *geometry = rtk_dae_follow(document, link, attribute, "geometry");
        if (!controller) {
            return geometry ? geometry->morph : NULL;
        }
        link = controller->first_child;
        if (rtk_dae_is(link, "morph")) {
            return link;
        }
    }
    return NULL;
}

static bool add_morphs(rtk_dae_reader *reader) {
    const rtk_dae_document *document = &reader->document;
    bool has_morph = false;
    for (rtk_dae_element *at = document->root; at; at = rtk_dae_following(at, document->root)) {
        rtk_dae_element *base =
            rtk_dae_is(at, "morph") ? rtk_dae_follow(document, at, "source", "geometry") : NULL;
        has_morph |= rtk_dae_is(at, "morph");
        if (base) {
            base->morph = at;
        }
    }
    for (size_t node = 0; has_morph && node < reader->placed.count; node++) {
        for (const rtk_dae_element *child = reader->placed.items[node]->first_child; child;
             child = child->next) {
            bool is_mesh = rtk_dae_is(child, "instance_controller") || rtk_dae_is(child, "instance_geometry");
            const rtk_dae_element *morph = is_mesh ? morph_shown_by(document, child) : NULL;
            if (morph && !(rtk_dae_spend_on_walk(reader, morph) && add_weights(reader, node, morph))) {
                return false;
            }
        }
    }
    return true;
}

static void name_blender_property(const rtk_dae_element *channel, char name[LONGEST_NAME]) {
    const char *id = channel->parent->id ? channel->parent->id : "property";
    size_t end = strlen(id);
    while (end > 1 && id[end - 1] == '_') {
        end--;
    }
    size_t start = end;
    size_t mark = strlen(blender_name_mark);
    while (start >= mark && strncmp(id + start - mark, blender_name_mark, mark) != 0) {
        start--;
    }
    start = start >= mark ? start : 0;
    (void)snprintf(name, LONGEST_NAME, "%.*s", (int)(end - start < LONGEST_NAME ? end - start : LONGEST_NAME),
                   id + start);
}

/* The number that a selector such as ".Y" picks from the element's text. */
static double rest_of(const rtk_dae_element *element, const char *selector) {
    const char *text = element && element->text ? element->text : "";
    const char *axis = selector[0] == '.' && selector[1] ? strchr("XYZ", selector[1]) : NULL;
    for (int skipped = axis ? *axis - 'X' : 0; skipped > 0; skipped--) {
        text += strcspn(text, " \t\r\n");
        text += strspn(text, " \t\r\n");
    }
    double value = 0;
    return rtk_parse_number(text, text + strlen(text), &value) ? value : strcmp(text, "true") == 0;
}

/* Adds the property's float when it is first met. Those from `first_custom` on are properties. */
static bool find_property(rtk_dae_reader *reader, const rtk_dae_element *channel,
                          const rtk_dae_target *target, size_t first_custom, size_t *index) {
    const rtk_scene *scene = reader->scene;
    const rtk_dae_element *element = target->element;
    int32_t node = (int32_t)(element ? node_with_extra(element) : target->head)->scene_node;
    char name[LONGEST_NAME];
    if (element) {
        (void)snprintf(name, sizeof name, "%s%s", element->sid ? element->sid : element->name,
                       target->selector);
    } else {
        name_blender_property(channel, name);
    }
    size_t prefix = strlen(scene->nodes.items[node].name) + 1;
    for (*index = first_custom; *index < scene->floats.count; ++*index) {
        const rtk_scene_float *known = &scene->floats.items[*index];
        if (known->node == node && strcmp(known->name + prefix, name) == 0) {
            return rtk_dae_spend(reader, *index - first_custom, 1);
        }
    }
    return rtk_dae_spend(reader, *index - first_custom, 1) &&
           add_float(reader, name,
                     (rtk_scene_float){.node = node, .rest = rest_of(element, target->selector)}, SIZE_MAX);
}

static bool add_curve(rtk_dae_reader *reader, rtk_dae_element *channel, size_t first, size_t count) {
    rtk_scene_float *floats = reader->scene->floats.items + first;
    const rtk_dae_kind kind = {.name = "channel", .value_count = count};
    rtk_dae_sampling sampling = {.reader = reader,
                                 .sampler = rtk_dae_follow(&reader->document, channel, "source", "sampler"),
                                 .node = reader->placed.items[floats->node],
                                 .kind = &kind,
                                 .curve = {.transform = first, .width = count == 1}};
    if (!sampling.sampler || rtk_dae_is_driven(sampling.sampler) || count >= RTK_DAE_MOST_VALUES) {
        rtk_dae_warn(reader, channel, NULL, RTK_DAE_ABOUT_DRIVERS, "%s, and is left out; bake the animation",
                     count >= RTK_DAE_MOST_VALUES ? "one channel drives 16 or more weights at once"
                                                  : "its channel has no keys in time");
        return rtk_dae_spend_on_walk(reader, sampling.sampler);
    }
    if (!rtk_dae_read_sampler(&sampling) || !sampling.curve.keys.count) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        floats[i].is_animated |=
            sampling.curve.keys.moves || rtk_dae_key_value(&sampling.curve, 0, i) != floats[i].rest;
    }
    channel->float_slot = (uint32_t)reader->motion->float_curves.count + 1;
    return RTK_PUSH(reader->context, &reader->scene->arena, &reader->motion->float_curves, sampling.curve);
}

/* What is wrong with the curve is kept with its floats, and does not stop the import. */
static bool add_curve_aside(rtk_dae_reader *reader, rtk_dae_element *channel, size_t first, size_t count) {
    rtk_context *context = reader->context;
    rtk_context aside;
    rtk_float_context_init(context, &aside);
    reader->context = &aside;
    reader->is_reading_float = true;
    (void)add_curve(reader, channel, first, count);
    reader->is_reading_float = false;
    reader->context = context;
    bool ok = true;
    for (size_t i = first; ok && i < first + count; i++) {
        ok =
            rtk_float_context_finish(context, &aside, &reader->scene->arena, &reader->scene->floats.items[i]);
    }
    return ok;
}

static bool read_channel(rtk_dae_reader *reader, rtk_dae_element *channel, size_t first_custom) {
    rtk_dae_target target;
    if (!rtk_dae_resolve(reader, rtk_dae_attribute_of(channel, "target"), &target)) {
        return false;
    }
    if (!target.element || !is_weights(target.element)) {
        size_t index;
        return find_property(reader, channel, &target, first_custom, &index) &&
               add_curve_aside(reader, channel, index, 1);
    }
    size_t count = target.element->float_count; /* 0 if no placed node shows the morph */
    size_t index = *target.selector == '(' ? strtoul(target.selector + 1, NULL, 10) : 0;
    return index >= count || add_curve_aside(reader, channel, target.element->float_slot - 1 + index,
                                             *target.selector ? 1 : count);
}

bool rtk_dae_read_floats(rtk_dae_reader *reader) {
    rtk_scene *scene = reader->scene;
    double allowance = reader->allowance;
    reader->shared_times = NULL; /* settling a float's key times must not move a transform's */
    bool ok = add_morphs(reader);
    size_t first_custom = scene->floats.count;
    for (size_t i = 0; ok && i < reader->float_channels.count; i++) {
        ok = rtk_keep_going(reader->context) &&
             read_channel(reader, reader->float_channels.items[i], first_custom);
    }
    for (size_t i = 0; ok && i < scene->floats.count; i++) {
        rtk_scene_float *own = &scene->floats.items[i];
        rtk_scene_float copy = scene->floats.items[reader->motion->leader_of_float.items[i]];
        copy.name = own->name;
        copy.node = own->node;
        *own = copy;
    }
    reader->allowance = allowance;
    return ok;
}
