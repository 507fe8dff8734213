/* Connections name objects by identifier. These are sorted once, and each end is then found by binary
 * search. */
#include "formats/fbx/objects.h"

#include "formats/fbx/legacy.h"

#include <stdlib.h>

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

static bool is_identifier(const rtk_fbx_document *document, const rtk_fbx_value *value) {
    return rtk_fbx_is_legacy(document) ? value->kind == RTK_FBX_STRING : rtk_fbx_is_number(value);
}

static rtk_fbx_identifier identifier_of(const rtk_fbx_value *value, const rtk_fbx_object *object) {
    return (rtk_fbx_identifier){value->integer,
                                value->kind == RTK_FBX_STRING ? value->text : (rtk_fbx_text){0}, object};
}

static bool add_object(rtk_fbx_document *document, rtk_fbx_graph *graph, const rtk_fbx_record *record) {
    rtk_fbx_value values[3]; /* id, name, subclass; in FBX 6 the first two are one */
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    const rtk_fbx_value *name = &values[!rtk_fbx_is_legacy(document)];
    rtk_fbx_object_kind kind = kind_of(document, record);
    if (!is_identifier(document, &values[0])) {
        return !can_move_a_node(kind) ||
               rtk_fail(document->context, RTK_ERROR_MALFORMED,
                        "%s: this %.*s has no identifier, which FBX %u requires; " RTK_FBX_EXPORT_AGAIN,
                        rtk_fbx_place_of(document, record->name.start).text, RTK_FBX_SHOW(record->name),
                        (unsigned)document->version / 1000);
    }
    size_t index = graph->objects[kind].count++;
    rtk_fbx_object *object = &graph->objects[kind].items[index];
    *object = (rtk_fbx_object){record, kind, without_class(name[0].text), name[1].text, index};
    graph->identifiers[graph->identifier_count++] = identifier_of(&values[0], object);
    return unescape(document, &object->name);
}

static int compare_identifiers(const rtk_fbx_identifier *a, const rtk_fbx_identifier *b) {
    if (a->number != b->number) {
        return a->number < b->number ? -1 : 1;
    }
    return rtk_fbx_compare_texts(a->name, b->name);
}

static int compare_identifiers_and_places(const void *left, const void *right) {
    const rtk_fbx_identifier *a = left;
    const rtk_fbx_identifier *b = right;
    const char *a_place = a->object->record->name.start;
    const char *b_place = b->object->record->name.start;
    int sign = compare_identifiers(a, b);
    return sign ? sign : (a_place > b_place) - (a_place < b_place);
}

static void warn_of_shared_identifiers(rtk_context *context, rtk_scene *scene, const rtk_fbx_graph *graph) {
    for (size_t i = 1; i < graph->identifier_count; i++) {
        const rtk_fbx_object *object = graph->identifiers[i].object;
        if (!compare_identifiers(&graph->identifiers[i], &graph->identifiers[i - 1]) &&
            can_move_a_node(object->kind)) {
            rtk_scene_warn(context, scene, RTK_NO_NODE,
                           "%.*s '%.*s' has the identifier of an earlier object, which gets all its "
                           "connections; " RTK_FBX_EXPORT_AGAIN,
                           RTK_FBX_SHOW(object->record->name), RTK_FBX_SHOW(object->name));
        }
    }
}

static const rtk_fbx_record *first_in_section(const rtk_fbx_document *document, const char *name) {
    return rtk_fbx_first_child(rtk_fbx_child(&document->root, name));
}

static bool make_room(rtk_fbx_document *document, rtk_fbx_graph *graph) {
    rtk_context *context = document->context;
    rtk_fbx_graph counts = {0};
    for (const rtk_fbx_record *record = first_in_section(document, "Objects"); record;
         record = record->next) {
        counts.objects[kind_of(document, record)].count++;
        counts.identifier_count++;
    }
    for (const rtk_fbx_record *record = first_in_section(document, "Connections"); record;
         record = record->next) {
        counts.connection_count++;
    }
    if (rtk_fbx_is_legacy(document)) {
        rtk_fbx_count_legacy_takes(document, &counts);
    }
    if (!rtk_within_limit(context, RTK_LIMIT_NODES, (double)counts.objects[RTK_FBX_MODEL].count,
                          "the node tree")) {
        return false;
    }
    size_t total = 0;
    for (size_t kind = 0; kind < RTK_FBX_KIND_COUNT; kind++) {
        total += counts.objects[kind].count;
    }
    rtk_fbx_object *objects = rtk_arena_allocate(context, &document->arena, total, sizeof *objects);
    for (size_t kind = 0; objects && kind < RTK_FBX_KIND_COUNT; objects += counts.objects[kind++].count) {
        graph->objects[kind].items = objects;
    }
    graph->identifiers =
        rtk_arena_allocate(context, &document->arena, counts.identifier_count, sizeof *graph->identifiers);
    graph->connections =
        rtk_arena_allocate(context, &document->arena, counts.connection_count, sizeof *graph->connections);
    return objects && graph->identifiers && graph->connections;
}

const rtk_fbx_object *rtk_fbx_find_object(const rtk_fbx_graph *graph, const rtk_fbx_value *id) {
    static const rtk_fbx_object scene_root = {.kind = RTK_FBX_UNRELATED};
    static const rtk_fbx_object missing = {.kind = RTK_FBX_MISSING};
    const rtk_fbx_identifier wanted = identifier_of(id, NULL);
    if (!compare_identifiers(&wanted, &graph->root)) {
        return &scene_root;
    }
    size_t low = 0;
    for (size_t high = graph->identifier_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_identifiers(&graph->identifiers[middle], &wanted) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    bool is_found = low < graph->identifier_count && !compare_identifiers(&graph->identifiers[low], &wanted);
    return is_found ? graph->identifiers[low].object : &missing;
}

/* C: "OP", source, target, "property". Each of the two letters tells whether a property follows that end. */
static bool add_connection(const rtk_fbx_document *document, rtk_fbx_graph *graph,
                           const rtk_fbx_record *record) {
    rtk_fbx_value values[5];
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    rtk_fbx_text type = values[0].text;
    bool from_property = rtk_fbx_starts_with(type, "P");
    const rtk_fbx_value *source = &values[1];
    const rtk_fbx_value *target = &values[from_property ? 3 : 2];
    if (type.length != 2 || !is_identifier(document, source) || !is_identifier(document, target)) {
        return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                        "%s: this connection lacks its type or one of its two ends; " RTK_FBX_EXPORT_AGAIN,
                        rtk_fbx_place_of(document, record->name.start).text);
    }
    rtk_fbx_connection read = {.source = rtk_fbx_find_object(graph, source),
                               .target = rtk_fbx_find_object(graph, target),
                               .source_property = from_property ? source[1].text : (rtk_fbx_text){0},
                               .target_property = type.start[1] == 'P' ? target[1].text : (rtk_fbx_text){0}};
    /* FBX 6 leads from a constraint's property to the node, and FBX 7 the other way. */
    bool is_reversed = rtk_fbx_is_legacy(document) && rtk_fbx_is(type, "PO");
    graph->connections[graph->connection_count++] =
        is_reversed ? (rtk_fbx_connection){.source = read.target,
                                           .target = read.source,
                                           .target_property = read.source_property}
                    : read;
    return true;
}

static rtk_fbx_identifier root_identifier(const rtk_fbx_document *document) {
    static const char binary_name[] = "Scene\0\1Model";
    if (rtk_fbx_is_legacy(document)) {
        return (rtk_fbx_identifier){.name = document->is_binary
                                                ? (rtk_fbx_text){binary_name, sizeof binary_name - 1}
                                                : rtk_fbx_text_of("Model::Scene")};
    }
    const rtk_fbx_record *scene = rtk_fbx_child(rtk_fbx_child(&document->root, "Documents"), "Document");
    return (rtk_fbx_identifier){.number = rtk_fbx_child_value(document, scene, "RootNode").integer};
}

bool rtk_fbx_read_graph(rtk_fbx_document *document, rtk_scene *scene, rtk_fbx_graph *graph) {
    *graph = (rtk_fbx_graph){.root = root_identifier(document)};
    bool ok = make_room(document, graph);
    for (const rtk_fbx_record *record = first_in_section(document, "Objects"); ok && record;
         record = record->next) {
        ok = add_object(document, graph, record);
    }
    if (!ok) {
        return false;
    }
    qsort(graph->identifiers, graph->identifier_count, sizeof *graph->identifiers,
          compare_identifiers_and_places);
    warn_of_shared_identifiers(document->context, scene, graph);
    for (const rtk_fbx_record *record = first_in_section(document, "Connections"); ok && record;
         record = record->next) {
        ok = add_connection(document, graph, record);
    }
    if (ok && rtk_fbx_is_legacy(document)) {
        rtk_fbx_add_legacy_takes(document, graph);
    }
    return ok;
}

void *rtk_fbx_allocate_for_each(rtk_fbx_document *document, const rtk_fbx_graph *graph,
                                rtk_fbx_object_kind kind, size_t size) {
    return rtk_arena_allocate(document->context, &document->arena, graph->objects[kind].count, size);
}
