/* Puts the models into the scene: parents first, and otherwise in the file's order. */
#include "formats/fbx/reader.h"

typedef struct tree_entry {
    const rtk_fbx_object *parent, *dropped_parent;
    const rtk_fbx_object *waiting_child; /* the way back down from a climb */
    bool has_missing_target, is_visited, is_added;
} tree_entry;

static void find_parents(const rtk_fbx_reader *reader, tree_entry *entries) {
    for (size_t i = 0; i < reader->graph.connection_count; i++) {
        const rtk_fbx_connection *connection = &reader->graph.connections[i];
        const rtk_fbx_object *child = connection->source;
        const rtk_fbx_object *parent = connection->target;
        if (child->kind != RTK_FBX_MODEL || connection->source_property.length ||
            connection->target_property.length) {
            continue;
        }
        entries[child->index].has_missing_target |= parent->kind == RTK_FBX_MISSING;
        if (parent->kind != RTK_FBX_MODEL) {
            continue;
        }
        const rtk_fbx_object *other = entries[child->index].parent;
        if (other && other != parent) {
            entries[child->index].dropped_parent = other->index > parent->index ? parent : other;
        }
        entries[child->index].parent = other && other->index > parent->index ? other : parent;
    }
}

static bool add_with_ancestors(rtk_fbx_reader *reader, tree_entry *entries, const rtk_fbx_object *model) {
    const rtk_fbx_object *top = NULL;
    for (; model && !entries[model->index].is_added; model = entries[model->index].parent) {
        if (entries[model->index].is_visited) {
            return rtk_fail(reader->context, RTK_ERROR_MALFORMED,
                            "%s: node '%.*s' is its own ancestor, so the parents form a "
                            "cycle; " RTK_FBX_EXPORT_AGAIN,
                            rtk_fbx_place_of(&reader->document, model->record->name.start).text,
                            RTK_FBX_SHOW(model->name));
        }
        entries[model->index].is_visited = true;
        entries[model->index].waiting_child = top;
        top = model;
    }
    for (; top; top = entries[top->index].waiting_child) {
        const rtk_fbx_object *parent = entries[top->index].parent;
        if (!parent && entries[top->index].has_missing_target) {
            rtk_fbx_warn(
                reader, (int32_t)reader->scene->nodes.count,
                "the parent of node '%.*s' is not in the file, so it becomes a root; export its parents too",
                RTK_FBX_SHOW(top->name));
        }
        if (parent && entries[top->index].dropped_parent) {
            rtk_fbx_warn(
                reader, (int32_t)reader->scene->nodes.count,
                "node '%.*s' is instanced under both '%.*s' and '%.*s', and only the later in the file "
                "is kept as its parent; convert the instances to copies",
                RTK_FBX_SHOW(top->name), RTK_FBX_SHOW(entries[top->index].dropped_parent->name),
                RTK_FBX_SHOW(parent->name));
        }
        entries[top->index].is_added = true;
        reader->models[top->index].node = (uint32_t)reader->scene->nodes.count;
        if (!rtk_scene_add_node(reader->context, reader->scene, top->name.start, top->name.length,
                                parent ? (int32_t)reader->models[parent->index].node : -1)) {
            return false;
        }
    }
    return true;
}

bool rtk_fbx_read_nodes(rtk_fbx_reader *reader) {
    const rtk_fbx_graph *graph = &reader->graph;
    tree_entry *entries = rtk_fbx_allocate_for_each(&reader->document, graph, RTK_FBX_MODEL, sizeof *entries);
    if (!entries) {
        return false;
    }
    find_parents(reader, entries);
    for (size_t i = 0; i < graph->objects[RTK_FBX_MODEL].count; i++) {
        if (!add_with_ancestors(reader, entries, &graph->objects[RTK_FBX_MODEL].items[i])) {
            return false;
        }
    }
    return rtk_fbx_read_transforms(reader);
}
