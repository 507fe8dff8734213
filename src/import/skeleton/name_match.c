#include "import/skeleton/name_match.h"

#include "portable/namespace.h"

#include <stdlib.h>
#include <string.h>

typedef struct entry {
    const char *name;
    int32_t parent, node;
    size_t taken; /* of the first of the source's namesakes under one parent: how many of them are used */
} entry;

/* The nodes of one side, sorted by the spelling being tried. */
typedef struct side {
    entry *entries;
    size_t count;
} side;

typedef int comparison(const void *a, const void *b);

static const char *name_of(const void *item) {
    return ((const entry *)item)->name;
}

static int by_name(const void *a, const void *b) {
    return strcmp(name_of(a), name_of(b));
}

/* COLLADA has no colons in its names, so exporters write mixamorig_Hips. */
static int by_name_with_underscores(const void *a, const void *b) {
    for (const char *one = name_of(a), *other = name_of(b);; one++, other++) {
        int apart = (*one == ':' ? '_' : *one) - (*other == ':' ? '_' : *other);
        if (apart || !*one) {
            return apart;
        }
    }
}

static int by_name_without_namespace(const void *a, const void *b) {
    return strcmp(rtk_without_namespace(name_of(a)), rtk_without_namespace(name_of(b)));
}

static int compare_indices(int32_t a, int32_t b) {
    return (a > b) - (a < b);
}

static int by_name_and_node(const void *a, const void *b) {
    int order = by_name(a, b);
    return order ? order : compare_indices(((const entry *)a)->node, ((const entry *)b)->node);
}

static int by_parent_and_name(const void *a, const void *b) {
    int order = compare_indices(((const entry *)a)->parent, ((const entry *)b)->parent);
    return order ? order : by_name(a, b);
}

static int by_parent_name_and_node(const void *a, const void *b) {
    int order = by_parent_and_name(a, b);
    return order ? order : by_name_and_node(a, b);
}

static void sort(const side *nodes, comparison *compare) {
    qsort(nodes->entries, nodes->count, sizeof(entry), compare);
}

/* The first entry that does not come before `wanted`. */
static size_t find_first(const side *nodes, const entry *wanted, comparison *compare) {
    size_t low = 0;
    for (size_t high = nodes->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare(&nodes->entries[middle], wanted) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static size_t count_equal(const side *nodes, size_t first, const entry *wanted, comparison *compare) {
    size_t end = first;
    while (end < nodes->count && compare(&nodes->entries[end], wanted) == 0) {
        end++;
    }
    return end - first;
}

static void pair(const rtk_name_match *match, int32_t node, int32_t source_node) {
    if (match->in_source[node] < 0 && match->in_skeleton[source_node] < 0) {
        match->in_source[node] = source_node;
        match->in_skeleton[source_node] = node;
    }
}

/* Pairs the runs of equal names that are equally long, and no longer than `longest`. Both sides are sorted.
 */
static void pair_runs(const side *ours, const side *theirs, comparison *compare, size_t longest,
                      const rtk_name_match *match) {
    for (size_t first = 0, count; first < ours->count; first += count) {
        const entry *wanted = &ours->entries[first];
        count = count_equal(ours, first, wanted, compare);
        size_t found = find_first(theirs, wanted, compare);
        bool is_clear = count <= longest && count_equal(theirs, found, wanted, compare) == count;
        for (size_t i = 0; is_clear && i < count; i++) {
            pair(match, wanted[i].node, theirs->entries[found + i].node);
        }
    }
}

static void pair_under_parents(const rtk_scene_node *nodes, size_t count, const side *theirs,
                               const rtk_name_match *match) {
    for (size_t node = 0; node < count; node++) {
        int32_t parent = nodes[node].parent;
        const entry wanted = {.name = nodes[node].name, .parent = parent < 0 ? -1 : match->in_source[parent]};
        if (match->in_source[node] >= 0 || (parent >= 0 && wanted.parent < 0)) {
            continue;
        }
        size_t first = find_first(theirs, &wanted, by_parent_and_name);
        size_t next = first < theirs->count ? first + theirs->entries[first].taken : first;
        if (next < theirs->count && by_parent_and_name(&theirs->entries[next], &wanted) == 0) {
            pair(match, (int32_t)node, theirs->entries[next].node);
            theirs->entries[first].taken++;
        }
    }
}

static side list_side(rtk_context *context, const rtk_scene_node *nodes, size_t count, int32_t *matches) {
    entry *entries = matches ? rtk_allocate(context, count, sizeof *entries) : NULL;
    for (size_t node = 0; entries && node < count; node++) {
        entries[node] = (entry){nodes[node].name, nodes[node].parent, (int32_t)node, 0};
        matches[node] = -1;
    }
    return (side){entries, count};
}

bool rtk_match_names(rtk_context *context, rtk_arena *arena, const rtk_scene_node *nodes, size_t node_count,
                     const rtk_scene *source, rtk_name_match *match) {
    *match = (rtk_name_match){rtk_arena_allocate(context, arena, node_count, sizeof(int32_t)),
                              rtk_arena_allocate(context, arena, source->nodes.count, sizeof(int32_t))};
    const side ours = list_side(context, nodes, node_count, match->in_source);
    const side theirs = list_side(context, source->nodes.items, source->nodes.count, match->in_skeleton);
    bool has_room = ours.entries && theirs.entries;
    if (has_room) {
        comparison *const spellings[] = {by_name, by_name_with_underscores, by_name_without_namespace};
        for (size_t i = 0; i < RTK_COUNT_OF(spellings); i++) {
            sort(&ours, spellings[i]);
            sort(&theirs, spellings[i]);
            pair_runs(&ours, &theirs, spellings[i], 1, match);
        }
        sort(&theirs, by_parent_name_and_node);
        pair_under_parents(nodes, node_count, &theirs, match);
        sort(&ours, by_name_and_node);
        sort(&theirs, by_name_and_node);
        pair_runs(&ours, &theirs, by_name, SIZE_MAX, match);
    }
    rtk_release(context, ours.entries);
    rtk_release(context, theirs.entries);
    return has_room;
}
