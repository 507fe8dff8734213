/* Constraints are not evaluated, so each active one gets a warning that names the nodes it moves. */
#include "formats/fbx/reader.h"

typedef struct constraint_state {
    bool is_active, has_source, is_reported;
} constraint_state;

static bool is_character(const rtk_fbx_object *constraint) {
    return rtk_fbx_is(constraint->subclass, "Character");
}

static void find_active(const rtk_fbx_reader *reader, constraint_state *states) {
    static const char *const names[] = {"Active"};
    const rtk_fbx_graph *graph = &reader->graph;
    for (size_t i = 0; i < graph->connection_count; i++) {
        const rtk_fbx_connection *connection = &graph->connections[i];
        if (connection->target->kind == RTK_FBX_CONSTRAINT &&
            rtk_fbx_is(connection->target_property, "SourceObject")) {
            states[connection->target->index].has_source = true;
        }
    }
    rtk_fbx_property by_default = {0};
    rtk_fbx_collect_properties(&reader->document, rtk_fbx_find_template(&reader->document, "Constraint"),
                               names, 1, &by_default);
    for (size_t i = 0; i < graph->objects[RTK_FBX_CONSTRAINT].count; i++) {
        const rtk_fbx_object *constraint = &graph->objects[RTK_FBX_CONSTRAINT].items[i];
        rtk_fbx_property active = by_default;
        rtk_fbx_collect_properties(&reader->document, constraint->record, names, 1, &active);
        /* A HumanIK character without a source only labels its bones. */
        states[i].is_active =
            rtk_fbx_integer_or(&active, 1) && (!is_character(constraint) || states[i].has_source);
    }
}

static bool is_moved_by(rtk_fbx_text role) {
    return rtk_fbx_starts_with(role, "Constrained ") || rtk_fbx_is(role, "First Joint") ||
           rtk_fbx_is(role, "HipsLink");
}

bool rtk_fbx_warn_of_constraints(rtk_fbx_reader *reader) {
    const rtk_fbx_graph *graph = &reader->graph;
    constraint_state *states =
        rtk_fbx_allocate_for_each(&reader->document, graph, RTK_FBX_CONSTRAINT, sizeof *states);
    if (!states) {
        return false;
    }
    find_active(reader, states);
    for (size_t i = 0; i < graph->connection_count; i++) {
        const rtk_fbx_connection *connection = &graph->connections[i];
        const rtk_fbx_object *constraint = connection->target;
        if (rtk_fbx_connects(connection, RTK_FBX_MODEL, RTK_FBX_CONSTRAINT) &&
            states[constraint->index].is_active && is_moved_by(connection->target_property)) {
            states[constraint->index].is_reported = true;
            rtk_fbx_warn(reader, rtk_fbx_node_of(reader, connection->source),
                         "node '%.*s' is moved by the constraint '%.*s' (%.*s), which is not "
                         "evaluated; " RTK_FBX_BAKE_IT ", and leave constraints out",
                         RTK_FBX_SHOW(connection->source->name), RTK_FBX_SHOW(constraint->name),
                         RTK_FBX_SHOW(constraint->subclass));
        }
    }
    for (size_t i = 0; i < graph->objects[RTK_FBX_CONSTRAINT].count; i++) {
        const rtk_fbx_object *constraint = &graph->objects[RTK_FBX_CONSTRAINT].items[i];
        if (states[i].is_active && !states[i].is_reported) {
            rtk_fbx_warn(reader, RTK_NO_NODE,
                         "the constraint '%.*s' (%.*s) is not evaluated, and may move nodes; " RTK_FBX_BAKE_IT
                         ", and leave constraints out",
                         RTK_FBX_SHOW(constraint->name), RTK_FBX_SHOW(constraint->subclass));
        }
    }
    return true;
}
