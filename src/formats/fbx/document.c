/* The tree that both syntaxes build. Each asks here before it goes down into a record, so media,
 * materials and poses are stepped over unread. */
#include "formats/fbx/syntax.h"

#include <stdio.h>

static bool is_one_of(rtk_fbx_text name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (rtk_fbx_is(name, names[i])) {
            return true;
        }
    }
    return false;
}

static bool has_needed_children(const rtk_fbx_tree *tree) {
    static const char *const sections[] = {
        "FBXHeaderExtension", "GlobalSettings", "Documents", "Definitions", "Objects",
        "Connections",        "Takes",          "Version5"};
    static const char *const objects[] = {"AnimationCurve", "AnimationCurveNode", "Model",
                                          "AnimationLayer", "AnimationStack",     "Constraint",
                                          "GlobalSettings", "Geometry",           "Deformer"};
    rtk_fbx_text name = tree->newest[tree->depth]->name;
    if (tree->depth == 0) {
        return is_one_of(name, sections, RTK_COUNT_OF(sections));
    }
    if (rtk_fbx_is(tree->newest[0]->name, "Objects")) {
        return tree->depth == 1
                   ? is_one_of(name, objects, RTK_COUNT_OF(objects))
                   : tree->depth == 2 && (rtk_fbx_starts_with(name, "Properties") ||
                                          rtk_fbx_starts_with(tree->newest[1]->name, "Animation"));
    }
    return tree->depth + 1 < RTK_FBX_TREE_DEPTH;
}

bool rtk_fbx_tree_add(rtk_fbx_tree *tree, rtk_fbx_text name, rtk_fbx_text values) {
    rtk_fbx_document *document = tree->document;
    rtk_fbx_record *record = rtk_arena_allocate(document->context, &document->arena, 1, sizeof *record);
    if (!record) {
        return false;
    }
    *record = (rtk_fbx_record){.name = name, .values = values};
    if (tree->newest[tree->depth]) {
        tree->newest[tree->depth]->next = record;
    } else {
        (tree->depth ? tree->newest[tree->depth - 1] : &document->root)->children = record;
    }
    tree->newest[tree->depth] = record;
    return true;
}

bool rtk_fbx_tree_enter(rtk_fbx_tree *tree) {
    if (!has_needed_children(tree)) {
        return false;
    }
    tree->newest[++tree->depth] = NULL;
    return true;
}

bool rtk_fbx_require_version(const rtk_fbx_document *document) {
    unsigned version = document->version;
    if (version >= 6000 && version < 8000) {
        return true;
    }
    return rtk_fail(
        document->context, RTK_ERROR_UNSUPPORTED,
        "this is FBX %u.%u (version %u), and only FBX 6 and 7 are read; re-export it with the FBX "
        "version set to one of 2011 to 2020, or convert it with Autodesk's FBX Converter",
        version / 1000, version / 100 % 10, version);
}

/* A file that is cut between two sections is otherwise well formed. */
static bool require_section(const rtk_fbx_document *document, const char *name) {
    return rtk_fbx_child(&document->root, name) ||
           rtk_fail(document->context, RTK_ERROR_MALFORMED,
                    "the file has no %s section, so it is truncated or damaged; " RTK_FBX_EXPORT_AGAIN, name);
}

bool rtk_fbx_open(rtk_context *context, const uint8_t *data, size_t size, rtk_fbx_document *document) {
    *document = (rtk_fbx_document){.context = context, .file = {size ? (const char *)data : "", size}};
    document->is_binary = rtk_fbx_binary_probe(document->file);
    return (document->is_binary ? rtk_fbx_binary_parse(document) : rtk_fbx_ascii_parse(document)) &&
           require_section(document, "Objects") && require_section(document, "Connections");
}

void rtk_fbx_close(rtk_fbx_document *document) {
    rtk_fbx_inflater_release(&document->inflater);
    rtk_arena_release(document->context, &document->arena);
}

rtk_fbx_place rtk_fbx_place_of(const rtk_fbx_document *document, const char *at) {
    rtk_fbx_place place;
    size_t offset = (size_t)(at - document->file.start);
    if (document->is_binary) {
        (void)snprintf(place.text, sizeof place.text, "byte %zu", offset);
        return place;
    }
    size_t line = 1;
    for (const char *c = document->file.start; c < at; c++) {
        line += *c == '\n' || (*c == '\r' && (c + 1 == at || c[1] != '\n'));
    }
    (void)snprintf(place.text, sizeof place.text, "line %zu", line);
    return place;
}

const rtk_fbx_record *rtk_fbx_first_child(const rtk_fbx_record *parent) {
    return parent ? parent->children : NULL;
}

const rtk_fbx_record *rtk_fbx_child(const rtk_fbx_record *parent, const char *name) {
    const rtk_fbx_record *child = rtk_fbx_first_child(parent);
    while (child && !rtk_fbx_is(child->name, name)) {
        child = child->next;
    }
    return child;
}

size_t rtk_fbx_values(const rtk_fbx_document *document, const rtk_fbx_record *record, rtk_fbx_value *values,
                      size_t capacity) {
    memset(values, 0, capacity * sizeof *values);
    size_t count = 0;
    rtk_fbx_text rest = record ? record->values : (rtk_fbx_text){"", 0};
    while (count < capacity && rtk_fbx_next_value(document, &rest, &values[count])) {
        count++;
    }
    return count;
}

bool rtk_fbx_next_value(const rtk_fbx_document *document, rtk_fbx_text *rest, rtk_fbx_value *value) {
    return document->is_binary ? rtk_fbx_binary_next_value(document, rest, value)
                               : rtk_fbx_ascii_next_value(rest, value);
}

rtk_fbx_value rtk_fbx_child_value(const rtk_fbx_document *document, const rtk_fbx_record *parent,
                                  const char *name) {
    rtk_fbx_value value;
    rtk_fbx_values(document, rtk_fbx_child(parent, name), &value, 1);
    return value;
}
