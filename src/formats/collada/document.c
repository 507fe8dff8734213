/* Ids are found by binary search in one sorted list. Exporters repeat them, so entries are also sorted by
 * element name and by place, and the nearest to the reference can be taken. */
#include "formats/collada/document.h"

#include <stdlib.h>

enum {
    LONGEST_ENCODED_ID = 1024
};

bool rtk_dae_push(rtk_context *context, rtk_arena *arena, rtk_dae_element_list *list,
                  rtk_dae_element *element) {
    if (!rtk_reserve(context, arena, &list->items, &list->capacity, list->count + 1,
                     sizeof(rtk_dae_element *))) {
        return false;
    }
    list->items[list->count++] = element;
    return true;
}

const char *rtk_dae_attribute_of(const rtk_dae_element *element, const char *name) {
    for (size_t i = 0; element && i < element->attribute_count; i++) {
        if (strcmp(element->attributes[i].name, name) == 0) {
            return element->attributes[i].value;
        }
    }
    return NULL;
}

rtk_dae_element *rtk_dae_child(const rtk_dae_element *parent, const char *name) {
    rtk_dae_element *child = parent ? parent->first_child : NULL;
    while (child && !rtk_dae_is(child, name)) {
        child = child->next;
    }
    return child;
}

rtk_dae_element *rtk_dae_following(const rtk_dae_element *at, const rtk_dae_element *top) {
    if (at->first_child) {
        return at->first_child;
    }
    while (at != top && !at->next) {
        at = at->parent;
    }
    return at == top ? NULL : at->next;
}

rtk_dae_element *rtk_dae_descendant(const rtk_dae_element *top, const char *name) {
    rtk_dae_element *at = top ? top->first_child : NULL;
    while (at && !rtk_dae_is(at, name)) {
        at = rtk_dae_following(at, top);
    }
    return at;
}

const char *rtk_dae_label(const rtk_dae_element *element) {
    const char *choices[] = {rtk_dae_attribute_of(element, "name"), element->id, element->sid};
    for (size_t i = 0; i < RTK_COUNT_OF(choices); i++) {
        if (choices[i] && *choices[i]) {
            return choices[i];
        }
    }
    return NULL;
}

static int compare(const rtk_dae_element *a, const rtk_dae_element *b) {
    int sign = strcmp(a->id, b->id);
    sign = sign ? sign : strcmp(a->name, b->name);
    return sign ? sign : (a->order > b->order) - (a->order < b->order);
}

static int compare_entries(const void *a, const void *b) {
    return compare(*(rtk_dae_element *const *)a, *(rtk_dae_element *const *)b);
}

void rtk_dae_sort_ids(rtk_dae_document *document) {
    if (document->by_id.count) {
        qsort(document->by_id.items, document->by_id.count, sizeof(rtk_dae_element *), compare_entries);
    }
}

static size_t lower_bound(const rtk_dae_document *document, const char *id, const char *name, size_t order) {
    const rtk_dae_element key = {.id = id, .name = name, .order = order};
    size_t low = 0;
    size_t high = document->by_id.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare(document->by_id.items[middle], &key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t rtk_dae_first_with_id(const rtk_dae_document *document, const char *id) {
    return lower_bound(document, id, "", 0);
}

static rtk_dae_element *match_at(const rtk_dae_document *document, size_t position, const char *id,
                                 const char *name) {
    rtk_dae_element *element = position < document->by_id.count ? document->by_id.items[position] : NULL;
    return rtk_dae_is(element, name) && strcmp(element->id, id) == 0 ? element : NULL;
}

static rtk_dae_element *find(const rtk_dae_document *document, const rtk_dae_element *from, const char *id,
                             const char *name) {
    const rtk_dae_element *scope = from;
    while (scope && !rtk_dae_is(scope, "animation")) {
        scope = scope->parent;
    }
    rtk_dae_element *near =
        scope ? match_at(document, lower_bound(document, id, name, scope->order), id, name) : NULL;
    return near ? near : match_at(document, lower_bound(document, id, name, 0), id, name);
}

rtk_dae_element *rtk_dae_follow(const rtk_dae_document *document, const rtk_dae_element *from,
                                const char *attribute, const char *name) {
    const char *url = rtk_dae_attribute_of(from, attribute);
    if (!url) {
        return NULL;
    }
    const char *id = url + (*url == '#');
    rtk_dae_element *found = find(document, from, id, name);
    size_t length = strlen(id);
    if (found || length >= LONGEST_ENCODED_ID) {
        return found;
    }
    char decoded[LONGEST_ENCODED_ID];
    memcpy(decoded, id, length + 1);
    rtk_dae_decode_url(decoded);
    return find(document, from, decoded, name);
}

void rtk_dae_decode_url(char *url) {
    static const char digits[] = "0123456789abcdefABCDEF";
    char *out = url;
    for (; *url; url++) {
        if (*url == '%' && url[1] && url[2] && strchr(digits, url[1]) && strchr(digits, url[2])) {
            const char code[] = {url[1], url[2], 0};
            *out++ = (char)strtol(code, NULL, 16);
            url += 2;
        } else {
            *out++ = *url;
        }
    }
    *out = 0;
}
