/* An address is an id, a path of sids and a selector, as the specification's "Address Syntax" has it.
 * Exporters repeat ids and put separators into them, so every reading is tried, and the one that reaches
 * a placed transform wins. */
#include "formats/collada/target.h"

#include "formats/collada/words.h"

/* Ids and sids may hold dots and slashes themselves, so an address is cut at each in turn, up to this many.
 */
enum {
    MOST_CUTS = 16
};

/* The specification's search: breadth first, so that a node's own sid wins over its children's. */
static bool find_sid(rtk_dae_reader *reader, rtk_dae_element *top, const char *sid, size_t length,
                     rtk_dae_element **found) {
    rtk_dae_element_list *queue = &reader->queue;
    queue->count = 0;
    *found = NULL;
    size_t next = 0;
    for (const rtk_dae_element *parent = top; parent;
         parent = next < queue->count ? queue->items[next++] : NULL) {
        for (rtk_dae_element *child = parent->first_child; child; child = child->next) {
            if (child->sid && strncmp(child->sid, sid, length) == 0 && !child->sid[length]) {
                *found = child;
                return true;
            }
            if (!rtk_dae_spend(reader, 1, sizeof(rtk_dae_element *) + length) ||
                (child->first_child &&
                 !rtk_dae_push(reader->context, &reader->document.arena, queue, child))) {
                return false;
            }
        }
    }
    return true;
}

/* Where a selector would start in the last part of an address. */
static const char *selector_of(const char *part) {
    const char *bracket = strchr(part, '(');
    const char *dot = strrchr(part, '.');
    return bracket ? bracket : dot ? dot : part + strlen(part);
}

static bool follow_path(rtk_dae_reader *reader, const char *path, rtk_dae_target *target) {
    target->element = target->head;
    for (const char *slash; target->element && (slash = strchr(path, '/')); path = slash + 1) {
        if (!find_sid(reader, target->element, path, (size_t)(slash - path), &target->element)) {
            return false;
        }
    }
    rtk_dae_element *scope = target->element;
    target->selector = selector_of(path);
    if (scope && !find_sid(reader, scope, path, (size_t)(target->selector - path), &target->element)) {
        return false;
    }
    if (!scope || target->element || !*target->selector) {
        return true;
    }
    target->selector = "";
    return find_sid(reader, scope, path, strlen(path), &target->element);
}

/* Exporters give a node and its camera or mesh one id, so every holder of the id is tried. */
static int merit_of(const rtk_dae_target *target) {
    if (target->element) {
        return target->element->slot ? 4 : 3;
    }
    return target->head ? 1 + rtk_dae_is(target->head, "node") : 0;
}

/* `rest` is what follows the id: a slash and a path, or a selector. */
static bool try_id(rtk_dae_reader *reader, const char *id, const char *rest, rtk_dae_target *best) {
    const rtk_dae_element_list *by_id = &reader->document.by_id;
    for (size_t i = rtk_dae_first_with_id(&reader->document, id);
         i < by_id->count && strcmp(by_id->items[i]->id, id) == 0; i++) {
        rtk_dae_target target = {.head = by_id->items[i], .element = by_id->items[i], .selector = rest};
        if (!rtk_dae_spend(reader, 1, sizeof target + strlen(id) + strlen(rest)) ||
            (*rest == '/' && !follow_path(reader, rest + 1, &target))) {
            return false;
        }
        if (merit_of(&target) > merit_of(best)) {
            *best = target;
        } else if (target.element && target.element->slot && target.element != best->element) {
            best->is_ambiguous = true;
        }
    }
    return true;
}

static bool try_cut(rtk_dae_reader *reader, const char *address, const char *cut, rtk_dae_target *best) {
    char *id =
        rtk_arena_copy_text(reader->context, &reader->document.arena, address, (size_t)(cut - address));
    return id && try_id(reader, id, cut, best);
}

bool rtk_dae_resolve(rtk_dae_reader *reader, const char *address, rtk_dae_target *target) {
    *target = (rtk_dae_target){.selector = ""};
    address += *address == '#';
    const char *slash = strchr(address, '/');
    if (!slash) {
        return try_id(reader, address, "", target) &&
               (target->element || try_cut(reader, address, selector_of(address), target));
    }
    for (int cuts = 0; slash && !target->element && cuts < MOST_CUTS;
         cuts++, slash = strchr(slash + 1, '/')) {
        if (!try_cut(reader, address, slash, target)) {
            return false;
        }
    }
    return true;
}

bool rtk_dae_member_slot(const rtk_dae_kind *kind, const char *member, uint8_t *slot) {
    for (size_t i = 0; member && i < RTK_COUNT_OF(kind->members) && kind->members[i]; i++) {
        if (rtk_dae_spells(member, strlen(member), kind->members[i])) {
            *slot = (uint8_t)i;
            return true;
        }
    }
    return false;
}

static bool read_index(const char **at, size_t *index) {
    const char *text = *at;
    size_t digits = *text == '(' ? strspn(text + 1, "0123456789") : 0;
    if (digits < 1 || digits > 2 || text[1 + digits] != ')') {
        return false;
    }
    *index = (size_t)(digits == 1 ? text[1] - '0' : (text[1] - '0') * 10 + text[2] - '0');
    *at = text + digits + 2;
    return true;
}

bool rtk_dae_selected_slot(const rtk_dae_kind *kind, const char *selector, uint8_t *slot) {
    if (*selector == '.') {
        return rtk_dae_member_slot(kind, selector + 1, slot);
    }
    size_t index = 0;
    size_t row = 0;
    if (!read_index(&selector, &index)) {
        return false;
    }
    if (kind->value_count == RTK_DAE_MOST_VALUES && index < 4 && read_index(&selector, &row)) {
        index += 4 * row;
    }
    *slot = (uint8_t)index;
    return !*selector && index < kind->value_count;
}
