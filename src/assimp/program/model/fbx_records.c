#include "assimp/program/model/fbx_records.h"

#include <stdlib.h>

static int by_place(const void *one, const void *other) {
    const char *a = ((const rtk_fbx_entry *)one)->object->record->name.start;
    const char *b = ((const rtk_fbx_entry *)other)->object->record->name.start;
    return (a > b) - (a < b);
}

static rtk_fbx_entry *find_entry(const rtk_fbx_records *records, const char *place) {
    const rtk_fbx_record record = {.name.start = place};
    const rtk_fbx_entry wanted = {.object = &(rtk_fbx_object){.record = &record}};
    return bsearch(&wanted, records->entries, records->count, sizeof wanted, by_place);
}

rtk_fbx_entry *rtk_fbx_labelled(const rtk_fbx_records *records, const char *label) {
    size_t offset = rtk_label_number(label);
    return offset < records->document.file.length ? find_entry(records, records->document.file.start + offset)
                                                  : NULL;
}

bool rtk_fbx_entry_is(const rtk_fbx_entry *entry, const char *type, const char *subclass) {
    return entry && rtk_fbx_is(entry->object->record->name, type) &&
           (!subclass || rtk_fbx_is(entry->object->subclass, subclass));
}

rtk_fbx_entry *rtk_fbx_source(const rtk_fbx_entry *entry, const char *type, const char *subclass,
                              size_t skipped) {
    for (size_t i = 0; entry && i < entry->sources.count; i++) {
        if (rtk_fbx_entry_is(entry->sources.items[i], type, subclass) && skipped-- == 0) {
            return entry->sources.items[i];
        }
    }
    return NULL;
}

const char *rtk_fbx_entry_name(const rtk_fbx_records *records, const rtk_fbx_entry *entry) {
    rtk_fbx_text name = entry->object->name;
    const char *copy = rtk_arena_copy_text(records->builder->context, records->builder->arena,
                                           name.length ? name.start : "", name.length);
    return copy ? copy : ""; /* the failure is in the context */
}

bool rtk_fbx_index_records(rtk_fbx_records *records) {
    rtk_context *context = records->builder->context;
    const rtk_fbx_graph *graph = &records->graph;
    size_t total = 0;
    for (size_t kind = 0; kind < RTK_FBX_KIND_COUNT; kind++) {
        total += graph->objects[kind].count;
    }
    records->entries = rtk_arena_allocate(context, records->builder->arena, total, sizeof *records->entries);
    for (size_t kind = 0; records->entries && kind < RTK_FBX_KIND_COUNT; kind++) {
        for (size_t i = 0; i < graph->objects[kind].count; i++) {
            const rtk_fbx_object *object = &graph->objects[kind].items[i];
            if (object->record && !rtk_fbx_starts_with(object->record->name, "Animation")) {
                records->entries[records->count++] =
                    (rtk_fbx_entry){.object = object, .node = RTK_MODEL_NONE, .material = UINT32_MAX};
            }
        }
    }
    bool done = records->entries != NULL;
    if (done) {
        qsort(records->entries, records->count, sizeof *records->entries, by_place);
    }
    for (size_t i = 0; done && i < graph->connection_count; i++) {
        const rtk_fbx_connection *connection = &graph->connections[i];
        if (connection->source->record && connection->target->record && !connection->target_property.length) {
            rtk_fbx_entry *source = find_entry(records, connection->source->record->name.start);
            rtk_fbx_entry *target =
                source ? find_entry(records, connection->target->record->name.start) : NULL;
            /* NOLINTNEXTLINE(bugprone-sizeof-expression): the list is of pointers */
            done = !target || RTK_PUSH(context, records->builder->arena, &target->sources, source);
        }
    }
    return done;
}

const void *rtk_fbx_entry_array(rtk_fbx_records *records, const rtk_fbx_entry *entry, const char *name,
                                rtk_fbx_element element, size_t *count) {
    rtk_fbx_document *document = &records->document;
    rtk_fbx_array array;
    const void *values = rtk_fbx_find_array(document, rtk_fbx_child(entry->object->record, name), &array)
                             ? rtk_fbx_decode_array(document, &array, element, &document->arena)
                             : NULL;
    *count = values ? array.count : 0;
    return values;
}
