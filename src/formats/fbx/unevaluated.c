/* Warnings for what moves a node in the authoring tool but is not evaluated here. */
#include "formats/fbx/reader.h"

/* In the term's own unit: keys that were clamped to a limit may pass it by rounding. */
#define LIMIT_TOLERANCE 0.01

static void warn_of_axis(const rtk_fbx_reader *reader, const rtk_fbx_object *object,
                         const rtk_fbx_channel *channel, size_t axis) {
    const rtk_fbx_model *model = &reader->models[object->index];
    const rtk_fbx_curve *curve = channel->curves[axis];
    const char *term = rtk_fbx_term_name(channel->term);
    if (curve && model->muted_axes[channel->term] >> axis & 1U) {
        rtk_fbx_warn(reader, (int32_t)channel->node,
                     "%s %c of node '%.*s' is muted, but its curve is played; delete the curve or unmute it",
                     term, "XYZ"[axis], RTK_FBX_SHOW(object->name));
    }
    double lowest = curve ? curve->lowest : channel->constants[axis];
    double highest = curve ? curve->highest : channel->constants[axis];
    if (channel->layer->blend != RTK_FBX_ADDITIVE &&
        (lowest < model->least[channel->term][axis] - LIMIT_TOLERANCE ||
         highest > model->most[channel->term][axis] + LIMIT_TOLERANCE)) {
        rtk_fbx_warn(
            reader, (int32_t)channel->node,
            "%s %c of node '%.*s' has keys beyond its limits, which are not applied; " RTK_FBX_BAKE_IT, term,
            "XYZ"[axis], RTK_FBX_SHOW(object->name));
    }
}

bool rtk_fbx_skips_frames(const rtk_fbx_reader *reader, const rtk_fbx_curve *curve) {
    double rate = reader->scene->stated_rate;
    for (size_t key = 1; curve && key < curve->keys.count; key++) {
        bool is_next_frame = rate > 0 && (curve->keys.times[key] - curve->keys.times[key - 1]) * rate < 1.5;
        if (!is_next_frame && curve->values[key] != curve->values[key - 1]) {
            return true;
        }
    }
    return false;
}

static bool is_always_at_full_weight(const rtk_fbx_layer *layer) {
    return (layer->weight_curve ? layer->weight_curve->lowest : layer->weight) > 99.99;
}

void rtk_fbx_warn_of_unapplied_weight(const rtk_fbx_reader *reader, const rtk_fbx_curve_label *label,
                                      const rtk_fbx_object *layer) {
    const rtk_fbx_layer *settings = reader->layers[layer->index].layer;
    if (settings->blend == RTK_FBX_OVERRIDE && !is_always_at_full_weight(settings)) {
        rtk_fbx_warn(reader, label->node,
                     RTK_FBX_LABEL_FORMAT
                     " is in the base or plain override layer '%.*s', whose weight is not "
                     "applied; " RTK_FBX_BAKE_IT,
                     RTK_FBX_SHOW_LABEL(label), RTK_FBX_SHOW(layer->name));
    }
}

void rtk_fbx_warn_of_channel(const rtk_fbx_reader *reader, const rtk_fbx_object *model,
                             const rtk_fbx_object *layer, const rtk_fbx_channel *channel) {
    const rtk_fbx_curve_label label = {rtk_fbx_term_name(channel->term), "", model->name,
                                       (int32_t)channel->node};
    rtk_fbx_warn_of_unapplied_weight(reader, &label, layer);
    for (size_t axis = 0; axis < 3 && channel->term <= RTK_FBX_SCALING; axis++) {
        warn_of_axis(reader, model, channel, axis);
    }
    if (channel->term == RTK_FBX_ROTATION && reader->models[model->index].interpolates_quaternions &&
        (rtk_fbx_skips_frames(reader, channel->curves[0]) ||
         rtk_fbx_skips_frames(reader, channel->curves[1]) ||
         rtk_fbx_skips_frames(reader, channel->curves[2]))) {
        rtk_fbx_warn(reader, (int32_t)channel->node,
                     "node '%.*s' asks for quaternion interpolation, but its Euler angles are interpolated; "
                     "resample it as Euler curves when exporting",
                     RTK_FBX_SHOW(model->name));
    }
}

/* The node's value of a property that says how its terms combine; -1 for any other property. */
static int transform_mode(const rtk_fbx_node *node, rtk_fbx_text property) {
    if (rtk_fbx_is(property, "RotationOrder") && node->has_rotation_space) {
        return (int)node->order;
    }
    if (rtk_fbx_is(property, "RotationActive")) {
        return node->has_rotation_space;
    }
    return rtk_fbx_is(property, "InheritType") ? (int)node->inheritance : -1;
}

static bool find_mode_change(rtk_fbx_reader *reader, const rtk_fbx_connection *connection, bool *changes) {
    const rtk_fbx_node *node = &reader->motion->nodes[reader->models[connection->target->index].node];
    int mode = transform_mode(node, connection->target_property);
    const rtk_fbx_curve_node *curve_node = &reader->curve_nodes[connection->source->index];
    rtk_fbx_curve_label label = {"a setting", "", connection->target->name,
                                 rtk_fbx_node_of(reader, connection->target)};
    const rtk_fbx_curve *curve = NULL;
    bool ok =
        mode < 0 || rtk_fbx_read_curve(reader, curve_node->inputs[RTK_FBX_SCALAR_INPUT], &label, &curve);
    *changes = curve && (curve->keys.moves || curve->values[0] != (float)mode);
    return ok;
}

static bool check_model_input(rtk_fbx_reader *reader, const rtk_fbx_connection *connection) {
    rtk_fbx_text property = connection->target_property;
    rtk_fbx_text node = connection->target->name;
    rtk_fbx_object_kind source = connection->source->kind;
    bool is_term = rtk_fbx_term_named(property) != RTK_FBX_TERM_COUNT;
    bool changes_mode = false;
    if (source == RTK_FBX_CURVE_NODE && !find_mode_change(reader, connection, &changes_mode)) {
        return false;
    }
    if (source == RTK_FBX_MODEL && rtk_fbx_is(property, "LookAtProperty")) {
        rtk_fbx_warn(reader, rtk_fbx_node_of(reader, connection->target),
                     "node '%.*s' looks at '%.*s', which is not evaluated; " RTK_FBX_BAKE_IT,
                     RTK_FBX_SHOW(node), RTK_FBX_SHOW(connection->source->name));
    } else if (is_term && source == RTK_FBX_MISSING) {
        rtk_fbx_warn(
            reader, rtk_fbx_node_of(reader, connection->target),
            "%.*s of node '%.*s' is driven by an object that is not in the file; " RTK_FBX_EXPORT_AGAIN,
            RTK_FBX_SHOW(property), RTK_FBX_SHOW(node));
    } else if (is_term && (connection->source_property.length || source == RTK_FBX_CURVE)) {
        rtk_fbx_warn(
            reader, rtk_fbx_node_of(reader, connection->target),
            "%.*s of node '%.*s' is wired directly to '%.*s', which is not evaluated; " RTK_FBX_BAKE_IT,
            RTK_FBX_SHOW(property), RTK_FBX_SHOW(node), RTK_FBX_SHOW(connection->source->name));
    } else if (changes_mode) {
        rtk_fbx_warn(reader, rtk_fbx_node_of(reader, connection->target),
                     "%.*s of node '%.*s' is animated, which is not evaluated; " RTK_FBX_BAKE_IT,
                     RTK_FBX_SHOW(property), RTK_FBX_SHOW(node));
    }
    return true;
}

static bool warn_of_loose_curves(rtk_fbx_reader *reader) {
    const rtk_fbx_graph *graph = &reader->graph;
    bool *has_target = rtk_fbx_allocate_for_each(&reader->document, graph, RTK_FBX_CURVE_NODE, sizeof(bool));
    if (!has_target) {
        return false;
    }
    for (size_t i = 0; i < graph->connection_count; i++) {
        const rtk_fbx_connection *connection = &graph->connections[i];
        if (connection->source->kind == RTK_FBX_CURVE_NODE && connection->target_property.length &&
            connection->target->kind != RTK_FBX_MISSING) {
            has_target[connection->source->index] = true;
        }
    }
    for (size_t i = 0; i < graph->objects[RTK_FBX_CURVE_NODE].count; i++) {
        rtk_fbx_text name = graph->objects[RTK_FBX_CURVE_NODE].items[i].name;
        bool is_for_transform = rtk_fbx_is(name, "T") || rtk_fbx_is(name, "R") || rtk_fbx_is(name, "S") ||
                                rtk_fbx_term_named(name) != RTK_FBX_TERM_COUNT;
        const rtk_fbx_object *layer = reader->curve_nodes[i].layer;
        if (!has_target[i] && is_for_transform && layer && rtk_fbx_has_curves(&reader->curve_nodes[i])) {
            rtk_fbx_warn(
                reader, RTK_NO_NODE,
                "the curves '%.*s' in layer '%.*s' drive no node of this file, and are left out; export "
                "their node too",
                RTK_FBX_SHOW(name), RTK_FBX_SHOW(layer->name));
        }
    }
    return true;
}

bool rtk_fbx_warn_of_unevaluated(rtk_fbx_reader *reader) {
    for (size_t i = 0; i < reader->graph.connection_count; i++) {
        const rtk_fbx_connection *connection = &reader->graph.connections[i];
        if (connection->target->kind == RTK_FBX_MODEL && !check_model_input(reader, connection)) {
            return false;
        }
    }
    return warn_of_loose_curves(reader) && rtk_fbx_warn_of_constraints(reader);
}
