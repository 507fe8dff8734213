/* FBX 6 keeps its animation in the Takes section, nested by name:
 *   Take { Model: "Model::Hips" { Channel: "Transform" { Channel: "R" { Channel: "X" { Key: ... } } } } }
 * This presents it as the objects and connections of FBX 7, so that all later steps serve both: a take with
 * one layer, a curve node for each property's Channel, and a curve for each Channel with keys. */
#include "formats/fbx/legacy.h"

typedef struct take_walk {
    const rtk_fbx_document *document;
    rtk_fbx_graph *graph;
    bool only_counts;
} take_walk;

static const rtk_fbx_object *add_object(const take_walk *walk, rtk_fbx_object_kind kind,
                                        const rtk_fbx_record *record, rtk_fbx_text name) {
    size_t index = walk->graph->objects[kind].count++;
    if (walk->only_counts) {
        return NULL;
    }
    rtk_fbx_object *object = &walk->graph->objects[kind].items[index];
    *object = (rtk_fbx_object){.record = record, .kind = kind, .name = name, .index = index};
    return object;
}

static void add_connection(const take_walk *walk, const rtk_fbx_object *source, const rtk_fbx_object *target,
                           rtk_fbx_text property) {
    size_t index = walk->graph->connection_count++;
    if (!walk->only_counts) {
        walk->graph->connections[index] =
            (rtk_fbx_connection){.source = source, .target = target, .target_property = property};
    }
}

static rtk_fbx_value first_value(const take_walk *walk, const rtk_fbx_record *record) {
    rtk_fbx_value value;
    rtk_fbx_values(walk->document, record, &value, 1);
    return value;
}

static void add_curve(const take_walk *walk, const rtk_fbx_record *channel, const rtk_fbx_object *curve_node,
                      rtk_fbx_text input) {
    if (rtk_fbx_child(channel, "Key")) {
        add_connection(walk, add_object(walk, RTK_FBX_CURVE, channel, input), curve_node, input);
    }
}

static void add_property(const take_walk *walk, const rtk_fbx_record *channel, rtk_fbx_text property,
                         const rtk_fbx_object *layer, const rtk_fbx_object *owner) {
    const rtk_fbx_object *curve_node = add_object(walk, RTK_FBX_CURVE_NODE, channel, property);
    add_connection(walk, curve_node, layer, (rtk_fbx_text){0});
    add_connection(walk, curve_node, owner, property);
    add_curve(walk, channel, curve_node, (rtk_fbx_text){0});
    for (const rtk_fbx_record *axis = channel->children; axis; axis = axis->next) {
        if (rtk_fbx_is(axis->name, "Channel")) {
            add_curve(walk, axis, curve_node, first_value(walk, axis).text);
        }
    }
}

static void add_transform(const take_walk *walk, const rtk_fbx_record *transform, const rtk_fbx_object *layer,
                          const rtk_fbx_object *owner) {
    static const char *const properties[][2] = {
        {"T", "Lcl Translation"}, {"R", "Lcl Rotation"}, {"S", "Lcl Scaling"}};
    for (const rtk_fbx_record *channel = transform->children; channel; channel = channel->next) {
        for (size_t i = 0; rtk_fbx_is(channel->name, "Channel") && i < RTK_COUNT_OF(properties); i++) {
            if (rtk_fbx_is(first_value(walk, channel).text, properties[i][0])) {
                add_property(walk, channel, rtk_fbx_text_of(properties[i][1]), layer, owner);
            }
        }
    }
}

static void add_model(const take_walk *walk, const rtk_fbx_record *model, const rtk_fbx_object *layer) {
    rtk_fbx_value id = first_value(walk, model);
    const rtk_fbx_object *owner = walk->only_counts ? NULL : rtk_fbx_find_object(walk->graph, &id);
    for (const rtk_fbx_record *channel = model->children; channel; channel = channel->next) {
        if (!rtk_fbx_is(channel->name, "Channel")) {
            continue;
        }
        rtk_fbx_text name = first_value(walk, channel).text;
        if (rtk_fbx_is(name, "Transform")) {
            add_transform(walk, channel, layer, owner);
        } else {
            add_property(walk, channel, name, layer, owner);
        }
    }
}

static void walk_takes(const take_walk *walk) {
    const rtk_fbx_record *record = rtk_fbx_first_child(rtk_fbx_child(&walk->document->root, "Takes"));
    for (; record; record = record->next) {
        if (!rtk_fbx_is(record->name, "Take")) {
            continue;
        }
        rtk_fbx_text name = first_value(walk, record).text;
        const rtk_fbx_object *take = add_object(walk, RTK_FBX_TAKE, record, name);
        const rtk_fbx_object *layer = add_object(walk, RTK_FBX_LAYER, record, name);
        add_connection(walk, layer, take, (rtk_fbx_text){0});
        for (const rtk_fbx_record *model = record->children; model; model = model->next) {
            if (rtk_fbx_is(model->name, "Model")) {
                add_model(walk, model, layer);
            }
        }
    }
}

void rtk_fbx_count_legacy_takes(const rtk_fbx_document *document, rtk_fbx_graph *counts) {
    walk_takes(&(take_walk){document, counts, true});
}

void rtk_fbx_add_legacy_takes(const rtk_fbx_document *document, rtk_fbx_graph *graph) {
    walk_takes(&(take_walk){document, graph, false});
}
