#include "formats/fbx/objects.h"

#include <stdlib.h>

typedef struct identifier {
    int64_t id;
    const rtk_fbx_object *object;
} identifier;

/* Sorted by id, and then by place in the file. */
typedef struct identifier_table {
    identifier *items;
    size_t count;
    int64_t root_id;
} identifier_table;

static rtk_fbx_object_kind kind_of(const rtk_fbx_document *document, const rtk_fbx_record *record) {
    static const char *const names[] = {
        [RTK_FBX_MODEL] = "Model",          [RTK_FBX_TAKE] = "AnimationStack",
        [RTK_FBX_LAYER] = "AnimationLayer", [RTK_FBX_CURVE_NODE] = "AnimationCurveNode",
        [RTK_FBX_CURVE] = "AnimationCurve", [RTK_FBX_CONSTRAINT] = "Constraint",
        [RTK_FBX_GEOMETRY] = "Geometry"};
    for (size_t kind = RTK_FBX_MODEL; kind < RTK_COUNT_OF(names); kind++) {
        if (rtk_fbx_is(record->name, names[kind])) {
            return (rtk_fbx_object_kind)kind;
        }
    }
    if (!rtk_fbx_is(record->name, "Deformer")) {
        return RTK_FBX_UNRELATED;
    }
    rtk_fbx_value values[3]; /* id, name, subclass */
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    return rtk_fbx_is(values[2].text, "BlendShape")          ? RTK_FBX_BLEND_DEFORMER
           : rtk_fbx_is(values[2].text, "BlendShapeChannel") ? RTK_FBX_BLEND_CHANNEL
                                                             : RTK_FBX_UNRELATED;
}

static bool can_move_a_node(rtk_fbx_object_kind kind) {
    return kind != RTK_FBX_UNRELATED && !rtk_fbx_is_mesh_part(kind);
}

static size_t find_pair(rtk_fbx_text text, char first, char second) {
    for (size_t i = 0; i + 1 < text.length; i++) {
        if (text.start[i] == first && text.start[i + 1] == second) {
            return i;
        }
    }
    return SIZE_MAX;
}

/* Binary files write "name\0\1Class", and ASCII ones "Class::name". */
static rtk_fbx_text without_class(rtk_fbx_text text) {
    size_t at = find_pair(text, '\0', '\1');
    if (at != SIZE_MAX) {
        return (rtk_fbx_text){text.start, at};
    }
    at = find_pair(text, ':', ':');
    return at == SIZE_MAX ? text : (rtk_fbx_text){text.start + at + 2, text.length - at - 2};
}

/* ASCII files have these three escapes, and none for the ampersand. */
static bool unescape(rtk_fbx_document *document, rtk_fbx_text *name) {
    static const struct {
        const char *written;
        char meant;
    } escapes[] = {{"&quot;", '"'}, {"&cr;", '\r'}, {"&lf;", '\n'}};
    if (document->is_binary || !name->length || !memchr(name->start, '&', name->length)) {
        return true;
    }
    char *plain = rtk_arena_allocate(document->context, &document->arena, name->length, 1);
    size_t length = 0;
    for (size_t at = 0; plain && at < name->length; length++) {
        rtk_fbx_text rest = {name->start + at, name->length - at};
        plain[length] = name->start[at++];
        for (size_t i = 0; i < RTK_COUNT_OF(escapes); i++) {
            if (rtk_fbx_starts_with(rest, escapes[i].written)) {
                plain[length] = escapes[i].meant;
                at += strlen(escapes[i].written) - 1;
            }
        }
    }
    *name = (rtk_fbx_text){plain, length};
    return plain != NULL;
}

static bool add_object(rtk_fbx_document *document, rtk_fbx_graph *graph, identifier_table *table,
                       const rtk_fbx_record *record) {
    rtk_fbx_value values[3]; /* id, name, subclass */
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    rtk_fbx_object_kind kind = kind_of(document, record);
    if (!rtk_fbx_is_number(&values[0])) {
        return !can_move_a_node(kind) ||
               rtk_fail(document->context, RTK_ERROR_MALFORMED,
                        "%s: this %.*s has no identifier, which FBX 7 requires; " RTK_FBX_EXPORT_AGAIN,
                        rtk_fbx_place_of(document, record->name.start).text, RTK_FBX_SHOW(record->name));
    }
    size_t index = graph->objects[kind].count++;
    rtk_fbx_object *object = &graph->objects[kind].items[index];
    *object = (rtk_fbx_object){record, kind, without_class(values[1].text), values[2].text, index};
    table->items[table->count++] = (identifier){values[0].integer, object};
    return unescape(document, &object->name);
}

static int compare_identifiers(const void *left, const void *right) {
    const identifier *a = left;
    const identifier *b = right;
    if (a->id != b->id) {
        return a->id < b->id ? -1 : 1;
    }
    const char *a_place = a->object->record->name.start;
    const char *b_place = b->object->record->name.start;
    return (a_place > b_place) - (a_place < b_place);
}

static void warn_of_shared_identifiers(rtk_context *context, const identifier_table *table) {
    for (size_t i = 1; i < table->count; i++) {
        const rtk_fbx_object *object = table->items[i].object;
        if (table->items[i].id == table->items[i - 1].id && can_move_a_node(object->kind)) {
            rtk_warn(context,
                     "%.*s '%.*s' has the identifier %lld of an earlier object, which gets all its "
                     "connections; " RTK_FBX_EXPORT_AGAIN,
                     RTK_FBX_SHOW(object->record->name), RTK_FBX_SHOW(object->name),
                     (long long)table->items[i].id);
        }
    }
}

static bool read_objects(rtk_fbx_document *document, rtk_fbx_graph *graph, identifier_table *table) {
    rtk_context *context = document->context;
    const rtk_fbx_record *first = rtk_fbx_first_child(rtk_fbx_child(&document->root, "Objects"));
    size_t counts[RTK_FBX_KIND_COUNT] = {0};
    size_t total = 0;
    for (const rtk_fbx_record *record = first; record; record = record->next, total++) {
        counts[kind_of(document, record)]++;
    }
    if (!rtk_within_limit(context, RTK_LIMIT_NODES, (double)counts[RTK_FBX_MODEL], "the node tree")) {
        return false;
    }
    rtk_fbx_object *objects = rtk_arena_allocate(context, &document->arena, total, sizeof *objects);
    table->items = rtk_arena_allocate(context, &document->arena, total, sizeof *table->items);
    if (!objects || !table->items) {
        return false;
    }
    for (size_t kind = 0; kind < RTK_FBX_KIND_COUNT; objects += counts[kind++]) {
        graph->objects[kind].items = objects;
    }
    for (const rtk_fbx_record *record = first; record; record = record->next) {
        if (!add_object(document, graph, table, record)) {
            return false;
        }
    }
    qsort(table->items, table->count, sizeof *table->items, compare_identifiers);
    warn_of_shared_identifiers(context, table);
    return true;
}

static const rtk_fbx_object *find_object(const identifier_table *table, int64_t id) {
    static const rtk_fbx_object scene_root = {.kind = RTK_FBX_UNRELATED};
    static const rtk_fbx_object missing = {.kind = RTK_FBX_MISSING};
    if (id == table->root_id) {
        return &scene_root;
    }
    size_t low = 0;
    for (size_t high = table->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (table->items[middle].id < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < table->count && table->items[low].id == id ? table->items[low].object : &missing;
}

/* C: "OP", source, target, "property". Each of the two letters tells whether a property follows that end. */
static bool add_connection(const rtk_fbx_document *document, rtk_fbx_graph *graph,
                           const identifier_table *table, const rtk_fbx_record *record) {
    rtk_fbx_value values[5];
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    rtk_fbx_text type = values[0].text;
    bool from_property = rtk_fbx_starts_with(type, "P");
    const rtk_fbx_value *source = &values[1];
    const rtk_fbx_value *target = &values[from_property ? 3 : 2];
    if (type.length != 2 || !rtk_fbx_is_number(source) || !rtk_fbx_is_number(target)) {
        return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                        "%s: this connection lacks its type or one of its two ends; " RTK_FBX_EXPORT_AGAIN,
                        rtk_fbx_place_of(document, record->name.start).text);
    }
    graph->connections[graph->connection_count++] =
        (rtk_fbx_connection){.source = find_object(table, source->integer),
                             .target = find_object(table, target->integer),
                             .source_property = from_property ? source[1].text : (rtk_fbx_text){0},
                             .target_property = type.start[1] == 'P' ? target[1].text : (rtk_fbx_text){0}};
    return true;
}

static bool read_connections(rtk_fbx_document *document, rtk_fbx_graph *graph,
                             const identifier_table *table) {
    const rtk_fbx_record *first = rtk_fbx_first_child(rtk_fbx_child(&document->root, "Connections"));
    size_t count = 0;
    for (const rtk_fbx_record *record = first; record; record = record->next) {
        count++;
    }
    graph->connections =
        rtk_arena_allocate(document->context, &document->arena, count, sizeof *graph->connections);
    bool ok = graph->connections != NULL;
    for (const rtk_fbx_record *record = first; ok && record; record = record->next) {
        ok = add_connection(document, graph, table, record);
    }
    return ok;
}

bool rtk_fbx_read_graph(rtk_fbx_document *document, rtk_fbx_graph *graph) {
    *graph = (rtk_fbx_graph){0};
    const rtk_fbx_record *scene = rtk_fbx_child(rtk_fbx_child(&document->root, "Documents"), "Document");
    identifier_table table = {.root_id = rtk_fbx_child_value(document, scene, "RootNode").integer};
    return read_objects(document, graph, &table) && read_connections(document, graph, &table);
}

void *rtk_fbx_allocate_for_each(rtk_fbx_document *document, const rtk_fbx_graph *graph,
                                rtk_fbx_object_kind kind, size_t size) {
    return rtk_arena_allocate(document->context, &document->arena, graph->objects[kind].count, size);
}
