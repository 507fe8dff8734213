/* Each curve node's layer, curves and default values. */
#include "formats/fbx/reader.h"

static const char *const axis_names[] = {"d|X", "d|Y", "d|Z"};

static size_t input_named(rtk_fbx_text name) {
    size_t input = 0;
    while (input < RTK_FBX_SCALAR_INPUT && !rtk_fbx_is(name, axis_names[input]) &&
           !rtk_fbx_is(name, axis_names[input] + strlen("d|"))) {
        input++;
    }
    return input;
}

static void link_to_layer(rtk_fbx_reader *reader, const rtk_fbx_connection *connection) {
    rtk_fbx_curve_node *curve_node = &reader->curve_nodes[connection->source->index];
    if (!curve_node->layer) {
        curve_node->layer = connection->target;
    } else if (curve_node->layer != connection->target) {
        curve_node->is_in_several_layers = true;
    }
}

static void read_defaults(const rtk_fbx_document *document, const rtk_fbx_record *curve_node,
                          rtk_fbx_property *defaults) {
    for (const rtk_fbx_record *record = rtk_fbx_first_property(curve_node); record; record = record->next) {
        rtk_fbx_property property = rtk_fbx_read_property(document, record);
        if (rtk_fbx_starts_with(property.name, "d|")) {
            defaults[input_named(property.name)] = property;
        }
    }
}

static rtk_fbx_property legacy_default(const rtk_fbx_document *document, const rtk_fbx_record *channel) {
    const rtk_fbx_record *record = rtk_fbx_child(channel, "Default");
    rtk_fbx_value values[2]; /* a second comes of a decimal comma */
    size_t count = rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    return (rtk_fbx_property){.record = record,
                              .name = rtk_fbx_text_of("Default"),
                              .count = rtk_fbx_is_number(&values[0]) ? count : 0,
                              .numbers = {values[0].real}};
}

static void read_legacy_defaults(const rtk_fbx_document *document, const rtk_fbx_record *channel,
                                 rtk_fbx_property *defaults) {
    defaults[RTK_FBX_SCALAR_INPUT] = legacy_default(document, channel);
    for (const rtk_fbx_record *axis = channel->children; axis; axis = axis->next) {
        if (rtk_fbx_is(axis->name, "Channel")) {
            rtk_fbx_value name;
            rtk_fbx_values(document, axis, &name, 1);
            defaults[input_named(name.text)] = legacy_default(document, axis);
        }
    }
}

void rtk_fbx_read_curve_nodes(rtk_fbx_reader *reader) {
    const rtk_fbx_graph *graph = &reader->graph;
    for (size_t i = 0; i < graph->connection_count; i++) {
        const rtk_fbx_connection *connection = &graph->connections[i];
        if (rtk_fbx_connects(connection, RTK_FBX_CURVE_NODE, RTK_FBX_LAYER) &&
            !connection->target_property.length) {
            link_to_layer(reader, connection);
        } else if (rtk_fbx_connects(connection, RTK_FBX_CURVE, RTK_FBX_CURVE_NODE) ||
                   rtk_fbx_connects(connection, RTK_FBX_MISSING, RTK_FBX_CURVE_NODE)) {
            reader->curve_nodes[connection->target->index].inputs[input_named(connection->target_property)] =
                connection->source;
        }
    }
    for (size_t i = 0; i < graph->objects[RTK_FBX_CURVE_NODE].count; i++) {
        const rtk_fbx_record *record = graph->objects[RTK_FBX_CURVE_NODE].items[i].record;
        (rtk_fbx_is_legacy(&reader->document) ? read_legacy_defaults : read_defaults)(
            &reader->document, record, reader->curve_nodes[i].defaults);
    }
}
