/* Most of a document is meshes and materials, which cannot move a node. Those libraries are skimmed: only
 * their morphs are kept whole, and of the rest only the elements that a channel could name. */
#include "formats/collada/parse.h"

#include "formats/collada/stripped.h"
#include "formats/collada/transform.h"
#include "formats/collada/words.h"

typedef struct open_element {
    rtk_dae_element *element; /* the nearest one that is kept */
    bool is_kept, is_skimmed;
} open_element;

typedef struct builder {
    rtk_context *context;
    rtk_dae_document *document;
    rtk_arena *list_arena;
    RTK_LIST(open_element) path;
    rtk_dae_element *last_closed;
    size_t element_count;
    rtk_dae_words words;
    rtk_dae_stripped stripped;
} builder;

static bool is_skimmed_section(const char *name) {
    static const char *const read[] = {"library_animations", "library_animation_clips", "library_nodes",
                                       "library_visual_scenes", "library_physics_scenes"};
    for (size_t i = 0; i < RTK_COUNT_OF(read); i++) {
        if (strcmp(name, read[i]) == 0) {
            return false;
        }
    }
    return strncmp(name, "library_", strlen("library_")) == 0;
}

static bool can_be_addressed(const rtk_xml_tag *tag) {
    for (size_t i = 0; i < tag->attribute_count; i++) {
        if (strcmp(tag->attributes[i].name, "id") == 0 || strcmp(tag->attributes[i].name, "sid") == 0) {
            return true;
        }
    }
    return false;
}

static rtk_dae_content content_of(const rtk_dae_element *element) {
    if (rtk_dae_is(element, "float_array") || rtk_dae_is(element, "int_array") ||
        (rtk_dae_is(element->parent, "node") && rtk_dae_kind_named(element->name))) {
        return RTK_DAE_NUMBERS;
    }
    bool is_in_morph = element->parent && rtk_dae_is(element->parent->parent, "morph");
    if (is_in_morph && (rtk_dae_is(element, "IDREF_array") || rtk_dae_is(element, "Name_array"))) {
        return RTK_DAE_NAMES;
    }
    return rtk_dae_is(element, "Name_array") ? RTK_DAE_INTERPOLATIONS : RTK_DAE_TEXT;
}

static const char *copy(builder *b, const char *text, size_t length) {
    return rtk_arena_copy_text(b->context, &b->document->arena, text, length);
}

static bool copy_tag(builder *b, const rtk_xml_tag *tag, rtk_dae_element *element) {
    rtk_dae_attribute *attributes =
        rtk_arena_allocate(b->context, &b->document->arena, tag->attribute_count, sizeof *attributes);
    element->name = attributes ? copy(b, tag->name, strlen(tag->name)) : NULL;
    if (!element->name) {
        return false;
    }
    for (size_t i = 0; i < tag->attribute_count; i++) {
        const rtk_xml_attribute *given = &tag->attributes[i];
        attributes[i].name = copy(b, given->name, strlen(given->name));
        attributes[i].value = attributes[i].name ? copy(b, given->value, given->length) : NULL;
        if (!attributes[i].value) {
            return false;
        }
    }
    element->attributes = attributes;
    element->attribute_count = tag->attribute_count;
    element->id = rtk_dae_attribute_of(element, "id");
    element->sid = rtk_dae_attribute_of(element, "sid");
    return true;
}

static rtk_dae_element *add_element(builder *b, const rtk_xml_tag *tag, rtk_dae_element *parent) {
    rtk_dae_document *document = b->document;
    rtk_dae_element *element = rtk_arena_allocate(b->context, &document->arena, 1, sizeof *element);
    if (!element || !copy_tag(b, tag, element) ||
        (element->id && !rtk_dae_push(b->context, &document->arena, &document->by_id, element))) {
        return NULL;
    }
    element->parent = parent;
    element->order = b->element_count++;
    element->line = tag->line;
    if (!parent) {
        document->root = element;
    } else if (parent->first_child) {
        b->last_closed->next = element;
    } else {
        parent->first_child = element;
    }
    return element;
}

static bool on_open(void *user, const rtk_xml_tag *tag) {
    builder *b = user;
    open_element outer = b->path.count ? b->path.items[b->path.count - 1] : (open_element){0};
    open_element inner = {.element = outer.element};
    bool is_morph = strcmp(tag->name, "morph") == 0;
    inner.is_skimmed =
        (outer.is_skimmed && !is_morph) || (b->path.count == 1 && is_skimmed_section(tag->name));
    inner.is_kept = !outer.is_skimmed || is_morph || strcmp(tag->name, "skin") == 0 || can_be_addressed(tag);
    if (b->words.content > RTK_DAE_TEXT) {
        return rtk_fail(b->context, RTK_ERROR_MALFORMED,
                        "line %zu: <%s> stands inside a list of values; export the file again", tag->line,
                        tag->name);
    }
    if (inner.is_kept) {
        inner.element = add_element(b, tag, outer.element);
        if (!inner.element) {
            return false;
        }
    }
    rtk_dae_words_begin(&b->words, inner.is_skimmed ? RTK_DAE_NO_CONTENT : content_of(inner.element),
                        tag->line);
    return RTK_PUSH(b->context, NULL, &b->path, inner) && rtk_dae_stripped_open(&b->stripped, tag);
}

static bool on_text(void *user, const char *text, size_t length) {
    builder *b = user;
    return rtk_dae_words_add(b->context, &b->words, text, length) &&
           rtk_dae_stripped_text(&b->stripped, text, length);
}

static bool on_close(void *user, const char *name) {
    builder *b = user;
    open_element closed = b->path.items[--b->path.count];
    if (closed.is_kept) {
        b->last_closed = closed.element;
    }
    bool is_stored =
        rtk_dae_words_end(b->context, &b->words, &b->document->arena, b->list_arena, closed.element);
    rtk_dae_words_begin(&b->words, RTK_DAE_NO_CONTENT, 0);
    return is_stored && rtk_dae_stripped_close(&b->stripped, name);
}

bool rtk_dae_parse(rtk_context *context, rtk_xml_input input, rtk_arena *list_arena,
                   rtk_dae_document *document, rtk_buffer *stripped_document) {
    builder b = {.context = context,
                 .document = document,
                 .list_arena = list_arena,
                 .stripped = {.out = stripped_document}};
    bool is_parsed = rtk_xml_parse(context, input, &(rtk_xml_listener){&b, on_open, on_text, on_close});
    rtk_release(context, b.path.items);
    rtk_dae_words_release(context, &b.words);
    if (is_parsed) {
        rtk_dae_sort_ids(document);
    }
    return is_parsed;
}
