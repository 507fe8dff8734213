/* Each animation layer's take, blending and weight, and whether it plays. */
#include "formats/fbx/reader.h"

enum {
    WEIGHT,
    MUTE,
    SOLO,
    BLEND_MODE,
    ROTATION_ACCUMULATION,
    SCALE_ACCUMULATION,
    BLEND_BYPASS,
    PROPERTY_COUNT
};

/* BlendModeBypass has a bit for each data type; this one is for vectors of three doubles. */
#define BYPASSES_VECTORS (1U << 14)

static const char *const property_names[PROPERTY_COUNT] = {
    "Weight",         "Mute", "Solo", "BlendMode", "RotationAccumulationMode", "ScaleAccumulationMode",
    "BlendModeBypass"};

typedef struct take_summary {
    size_t layer_count;
    bool has_solo;
} take_summary;

static void link_to_takes(rtk_fbx_reader *reader, take_summary *takes) {
    for (size_t i = 0; i < reader->graph.connection_count; i++) {
        const rtk_fbx_connection *connection = &reader->graph.connections[i];
        if (!rtk_fbx_connects(connection, RTK_FBX_LAYER, RTK_FBX_TAKE)) {
            continue;
        }
        rtk_fbx_layer_entry *entry = &reader->layers[connection->source->index];
        if (!entry->take) {
            entry->take = connection->target;
            entry->height = takes[entry->take->index].layer_count++;
        } else if (entry->take != connection->target) {
            rtk_fbx_warn(
                reader, RTK_NO_NODE,
                "layer '%.*s' of take '%.*s' is also in take '%.*s', where it is left out; " RTK_FBX_BAKE_IT,
                RTK_FBX_SHOW(connection->source->name), RTK_FBX_SHOW(entry->take->name),
                RTK_FBX_SHOW(connection->target->name));
        }
    }
}

static rtk_fbx_blend blend_of(const rtk_fbx_reader *reader, const rtk_fbx_object *object,
                              const rtk_fbx_property *properties) {
    int64_t mode = properties[BLEND_MODE].integer;
    if (mode < RTK_FBX_ADDITIVE || mode > RTK_FBX_OVERRIDE_PASSTHROUGH) {
        rtk_fbx_warn(
            reader, RTK_NO_NODE,
            "layer '%.*s' has the unknown blend mode %lld, and overrides the layers below it; merge the "
            "layers, and export again",
            RTK_FBX_SHOW(object->name), (long long)mode);
        return RTK_FBX_OVERRIDE;
    }
    return (uint64_t)properties[BLEND_BYPASS].integer & BYPASSES_VECTORS ? RTK_FBX_OVERRIDE
                                                                         : (rtk_fbx_blend)mode;
}

static bool read_layer(rtk_fbx_reader *reader, const rtk_fbx_object *object,
                       const rtk_fbx_property *defaults) {
    rtk_fbx_property properties[PROPERTY_COUNT];
    memcpy(properties, defaults, sizeof properties);
    rtk_fbx_collect_properties(&reader->document, object->record, property_names, PROPERTY_COUNT, properties);
    rtk_fbx_layer_entry *entry = &reader->layers[object->index];
    entry->layer = rtk_arena_allocate(reader->context, &reader->scene->arena, 1, sizeof *entry->layer);
    if (!entry->layer || !rtk_fbx_require_numbers(&reader->document, &properties[WEIGHT], 1, object->name)) {
        return false;
    }
    bool is_base = entry->height == 0; /* which has nothing to blend with */
    *entry->layer =
        (rtk_fbx_layer){.blend = is_base ? RTK_FBX_OVERRIDE : blend_of(reader, object, properties),
                        .composes_rotations = properties[ROTATION_ACCUMULATION].integer == 0,
                        .multiplies_scales = properties[SCALE_ACCUMULATION].integer == 0,
                        .weight = rtk_fbx_number_or(&properties[WEIGHT], 100)};
    entry->plays = !properties[MUTE].integer;
    entry->is_solo = properties[SOLO].integer;
    return true;
}

static bool read_weight_curve(rtk_fbx_reader *reader, const rtk_fbx_connection *connection) {
    const rtk_fbx_layer_entry *entry = &reader->layers[connection->target->index];
    const rtk_fbx_object *const *inputs = reader->curve_nodes[connection->source->index].inputs;
    rtk_fbx_curve_label label = {"the weight", "", connection->target->name, RTK_NO_NODE};
    return !entry->plays || rtk_fbx_read_curve(reader, inputs[0] ? inputs[0] : inputs[RTK_FBX_SCALAR_INPUT],
                                               &label, &entry->layer->weight_curve);
}

bool rtk_fbx_read_layers(rtk_fbx_reader *reader) {
    const rtk_fbx_graph *graph = &reader->graph;
    take_summary *takes = rtk_fbx_allocate_for_each(&reader->document, graph, RTK_FBX_TAKE, sizeof *takes);
    if (!takes) {
        return false;
    }
    link_to_takes(reader, takes);
    rtk_fbx_property defaults[PROPERTY_COUNT] = {0};
    rtk_fbx_collect_properties(&reader->document, rtk_fbx_find_template(&reader->document, "AnimationLayer"),
                               property_names, PROPERTY_COUNT, defaults);
    size_t count = graph->objects[RTK_FBX_LAYER].count;
    for (size_t i = 0; i < count; i++) {
        const rtk_fbx_layer_entry *entry = &reader->layers[i];
        if (entry->take && !read_layer(reader, &graph->objects[RTK_FBX_LAYER].items[i], defaults)) {
            return false;
        }
        if (entry->take && entry->is_solo) {
            takes[entry->take->index].has_solo = true;
        }
    }
    for (size_t i = 0; i < count; i++) {
        rtk_fbx_layer_entry *entry = &reader->layers[i];
        if (entry->take && takes[entry->take->index].has_solo && !entry->is_solo) {
            entry->plays = false;
        }
    }
    for (size_t i = 0; i < graph->connection_count; i++) {
        const rtk_fbx_connection *connection = &graph->connections[i];
        if (rtk_fbx_connects(connection, RTK_FBX_CURVE_NODE, RTK_FBX_LAYER) &&
            rtk_fbx_is(connection->target_property, "Weight") && !read_weight_curve(reader, connection)) {
            return false;
        }
    }
    return true;
}
