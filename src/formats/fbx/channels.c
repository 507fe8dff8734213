/* Turns the connections from curve nodes to transform terms into each take's channels. */
#include "formats/fbx/reader.h"

#include <stdlib.h>

typedef struct binding {
    size_t take, height;
    uint32_t node;
    rtk_fbx_term term;
    const rtk_fbx_connection *connection;
} binding;

static int compare_slots(const binding *a, const binding *b) {
    const size_t left[] = {a->take, a->node, a->height, a->term};
    const size_t right[] = {b->take, b->node, b->height, b->term};
    for (size_t i = 0; i < RTK_COUNT_OF(left); i++) {
        if (left[i] != right[i]) {
            return left[i] < right[i] ? -1 : 1;
        }
    }
    return 0;
}

static int compare_bindings(const void *left, const void *right) {
    const binding *a = left;
    const binding *b = right;
    int order = compare_slots(a, b);
    return order ? order : (a->connection > b->connection) - (a->connection < b->connection);
}

static void warn_of_binding(const rtk_fbx_reader *reader, const rtk_fbx_connection *connection,
                            const char *fault) {
    rtk_scene_warn_as(reader->context, reader->scene, fault, rtk_fbx_node_of(reader, connection->target),
                      "%.*s of node '%.*s' has %s; " RTK_FBX_BAKE_IT,
                      RTK_FBX_SHOW(connection->target_property), RTK_FBX_SHOW(connection->target->name),
                      fault);
}

/* Returns whether the connection animates a term in a layer that plays. */
static bool find_binding(const rtk_fbx_reader *reader, const rtk_fbx_connection *connection, binding *found) {
    if (!rtk_fbx_connects(connection, RTK_FBX_CURVE_NODE, RTK_FBX_MODEL) ||
        connection->source_property.length) {
        return false;
    }
    rtk_fbx_term term = rtk_fbx_term_named(connection->target_property);
    if (term == RTK_FBX_TERM_COUNT) {
        return false;
    }
    const rtk_fbx_curve_node *curve_node = &reader->curve_nodes[connection->source->index];
    const rtk_fbx_layer_entry *layer = curve_node->layer ? &reader->layers[curve_node->layer->index] : NULL;
    if (!layer || !layer->take) {
        if (rtk_fbx_has_curves(curve_node)) {
            warn_of_binding(reader, connection, "curves that belong to no take, and are left out");
        }
        return false;
    }
    if (curve_node->is_in_several_layers) {
        warn_of_binding(reader, connection,
                        "curves that several layers share, and only the first plays them");
    }
    if (rtk_fbx_is_curve(curve_node->inputs[RTK_FBX_SCALAR_INPUT])) {
        warn_of_binding(reader, connection, "a curve that is not for X, Y or Z, and is left out");
    }
    *found = (binding){layer->take->index, layer->height, reader->models[connection->target->index].node,
                       term, connection};
    return layer->plays;
}

static bool list_once(rtk_fbx_reader *reader, rtk_fbx_track_set *set, const rtk_fbx_curve *curve,
                      const rtk_fbx_track_set **listed_in) {
    if (!curve || *listed_in == set) {
        return true;
    }
    *listed_in = set;
    return RTK_PUSH(reader->context, &reader->scene->arena, &set->curves, *curve);
}

bool rtk_fbx_list_curve(rtk_fbx_reader *reader, rtk_fbx_track_set *set, const rtk_fbx_object *object) {
    rtk_fbx_curve_entry *entry = rtk_fbx_is_curve(object) ? &reader->curves[object->index] : NULL;
    return !entry || list_once(reader, set, entry->curve, &entry->listed_in);
}

bool rtk_fbx_list_weight_curve(rtk_fbx_reader *reader, rtk_fbx_track_set *set, rtk_fbx_layer_entry *entry) {
    return entry->layer->blend == RTK_FBX_OVERRIDE ||
           list_once(reader, set, entry->layer->weight_curve, &entry->weight_listed_in);
}

/* For an axis that the curve node says nothing about: what leaves the node as it is. */
static double neutral_value(const rtk_fbx_reader *reader, const rtk_fbx_channel *channel, size_t axis) {
    if (channel->layer->blend == RTK_FBX_ADDITIVE) {
        return channel->term == RTK_FBX_SCALING && channel->layer->multiplies_scales;
    }
    rtk_dvec3 term = reader->motion->nodes[channel->node].terms[channel->term];
    return axis == 0 ? term.x : axis == 1 ? term.y : term.z;
}

static bool read_axis(rtk_fbx_reader *reader, const rtk_fbx_connection *connection, size_t axis,
                      rtk_fbx_track_set *clip, rtk_fbx_channel *channel) {
    static const char *const axis_names[] = {" X", " Y", " Z"};
    const rtk_fbx_curve_node *curve_node = &reader->curve_nodes[connection->source->index];
    const rtk_fbx_object *input = curve_node->inputs[axis];
    rtk_fbx_curve_label label = {rtk_fbx_term_name(channel->term), axis_names[axis], connection->target->name,
                                 (int32_t)channel->node};
    const rtk_fbx_curve *curve;
    if (!rtk_fbx_read_curve(reader, input, &label, &curve)) {
        return false;
    }
    if (!curve) {
        const rtk_fbx_property *stated = &curve_node->defaults[axis];
        channel->constants[axis] = rtk_fbx_number_or(stated, neutral_value(reader, channel, axis));
        return rtk_fbx_require_numbers(&reader->document, stated, 1, label.owner);
    }
    channel->constants[axis] = curve->values[0];
    channel->curves[axis] = curve->keys.moves ? curve : NULL;
    return rtk_fbx_list_curve(reader, clip, input);
}

/* Exporters often key every axis of every node, and most of those only repeat the node's own value. */
static bool changes_nothing(const rtk_fbx_reader *reader, const binding *bound,
                            const rtk_fbx_channel *channel) {
    for (size_t axis = 0; axis < 3; axis++) {
        if (channel->curves[axis] || channel->constants[axis] != neutral_value(reader, channel, axis)) {
            return false;
        }
    }
    return bound->height == 0;
}

static bool read_channel(rtk_fbx_reader *reader, const binding *bound, rtk_fbx_track_set *clip,
                         rtk_fbx_channel *channel) {
    const rtk_fbx_connection *connection = bound->connection;
    const rtk_fbx_object *layer = reader->curve_nodes[connection->source->index].layer;
    rtk_fbx_layer_entry *entry = &reader->layers[layer->index];
    *channel = (rtk_fbx_channel){.node = bound->node, .term = bound->term, .layer = entry->layer};
    for (size_t axis = 0; axis < 3; axis++) {
        if (!read_axis(reader, connection, axis, clip, channel)) {
            return false;
        }
    }
    rtk_fbx_warn_of_channel(reader, connection->target, layer, channel);
    return rtk_fbx_list_weight_curve(reader, clip, entry);
}

static bool read_bindings(rtk_fbx_reader *reader, const binding *bindings, size_t count,
                          rtk_fbx_clip *takes) {
    rtk_fbx_channel *channel =
        rtk_arena_allocate(reader->context, &reader->scene->arena, count, sizeof *channel);
    if (!channel) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const binding *bound = &bindings[i];
        if (i > 0 && compare_slots(bound - 1, bound) == 0) {
            if (bound[-1].connection->source != bound->connection->source) {
                warn_of_binding(reader, bound->connection,
                                "two sets of curves in one layer, and the first plays");
            }
            continue;
        }
        rtk_fbx_track_set *clip = &takes[bound->take].transforms;
        if (!read_channel(reader, bound, clip, channel)) {
            return false;
        }
        if (!changes_nothing(reader, bound, channel)) {
            clip->channels.items = clip->channels.count++ ? clip->channels.items : channel;
            channel++;
        }
    }
    return true;
}

bool rtk_fbx_read_channels(rtk_fbx_reader *reader, rtk_fbx_clip *takes) {
    const rtk_fbx_graph *graph = &reader->graph;
    binding *bindings = rtk_allocate_unzeroed(reader->context, graph->connection_count, sizeof *bindings);
    if (!bindings) {
        return false;
    }
    size_t count = 0;
    for (size_t i = 0; i < graph->connection_count; i++) {
        count += find_binding(reader, &graph->connections[i], &bindings[count]);
    }
    qsort(bindings, count, sizeof *bindings, compare_bindings);
    bool ok = read_bindings(reader, bindings, count, takes);
    rtk_release(reader->context, bindings);
    return ok;
}
