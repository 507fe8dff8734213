/* The part of a COLLADA document that bears on motion, as a tree of elements with an index of their ids. */
#ifndef RTK_FORMATS_COLLADA_DOCUMENT_H
#define RTK_FORMATS_COLLADA_DOCUMENT_H

#include "base/memory.h"

#include <string.h>

typedef struct rtk_dae_attribute {
    const char *name, *value;
} rtk_dae_attribute;

/* The first word of a list that could not be read. It only matters if the list is used. */
typedef struct rtk_dae_bad_word {
    char text[40];
    size_t index, line;
} rtk_dae_bad_word;

typedef struct rtk_dae_element rtk_dae_element;

struct rtk_dae_element {
    const char *name; /* without its namespace prefix */
    const char *id, *sid;
    const rtk_dae_attribute *attributes;
    size_t attribute_count;
    rtk_dae_element *parent, *first_child, *next;
    size_t order, line;

    /* At most one of these four holds the content; `count` is the length of a list. A channel that
     * has been read holds its key times. */
    const char *text; /* a list of names has a NUL after each */
    const double *numbers;
    const float *matrices;         /* a long list of matrix keys, at half the size */
    const uint8_t *interpolations; /* rtk_dae_interpolation */
    size_t count;
    const rtk_dae_bad_word *bad_word;

    /* What later stages have made of the element. */
    size_t slot;     /* 1 + its index among the stacks (a node), transforms or curves (a channel); 0: none */
    size_t visit;    /* a node: 1 while it is being placed; a channel: 1 + the last clip that took it */
    uint32_t warned; /* a node: the rtk_dae_concern bits already reported */
    uint32_t scene_node; /* a placed node: the index of its first instance */
    uint32_t float_slot; /* 1 + the index of its first float, or of its float curve (a channel); 0: none */
    uint32_t float_count;
    rtk_dae_element *morph; /* a geometry: the <morph> that starts from it */
};

typedef RTK_LIST(rtk_dae_element *) rtk_dae_element_list;

/* RTK_PUSH for such a list. */
bool rtk_dae_push(rtk_context *context, rtk_arena *arena, rtk_dae_element_list *list,
                  rtk_dae_element *element);

/* Starts zeroed. Lists of numbers live in the arena given to the parser, all else in `arena`. */
typedef struct rtk_dae_document {
    rtk_arena arena;
    rtk_dae_element *root;
    rtk_dae_element_list by_id;
} rtk_dae_document;

static inline bool rtk_dae_is(const rtk_dae_element *element, const char *name) {
    return element && strcmp(element->name, name) == 0;
}

static inline double rtk_dae_number(const rtk_dae_element *list, size_t index) {
    return list->matrices ? list->matrices[index] : list->numbers[index];
}

/* These three take NULL for the element, and return NULL for what is absent. */
const char *rtk_dae_attribute_of(const rtk_dae_element *element, const char *name);
rtk_dae_element *rtk_dae_child(const rtk_dae_element *parent, const char *name);
rtk_dae_element *rtk_dae_descendant(const rtk_dae_element *top, const char *name);

/* The element after `at` in document order, within `top`. */
rtk_dae_element *rtk_dae_following(const rtk_dae_element *at, const rtk_dae_element *top);

/* Its name, else its id, else its sid, else NULL. */
const char *rtk_dae_label(const rtk_dae_element *element);

/* Call once, before the two look-ups. */
void rtk_dae_sort_ids(rtk_dae_document *document);

/* The position in `by_id` of the first element with this id; those that share it follow. */
size_t rtk_dae_first_with_id(const rtk_dae_document *document, const char *id);

/* The element called `name` that the attribute of `from` points to in this document, or NULL. Exporters
 * repeat ids, so one beside `from` wins. */
rtk_dae_element *rtk_dae_follow(const rtk_dae_document *document, const rtk_dae_element *from,
                                const char *attribute, const char *name);

/* Undoes percent-encoding in place. */
void rtk_dae_decode_url(char *url);

#endif
