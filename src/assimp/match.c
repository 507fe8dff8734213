#include "assimp/match.h"

#include <stdlib.h>
#include <string.h>

typedef struct child {
    int32_t parent, node;
    const char *name;
} child;

/* The children of node `n` are children[first[n + 1]] up to children[first[n + 2]]; the roots come first. */
typedef struct tree {
    child *children;
    size_t *first;
} tree;

typedef struct siblings {
    child *items;
    size_t count;
} siblings;

static int by_node(const void *one, const void *other) {
    return ((const child *)one)->node - ((const child *)other)->node;
}

static int by_parent_and_name(const void *one, const void *other) {
    const child *a = one;
    const child *b = other;
    int order = a->parent != b->parent ? (a->parent < b->parent ? -1 : 1) : strcmp(a->name, b->name);
    return order ? order : by_node(a, b);
}

static bool allocate_tree(rtk_context *context, rtk_arena *arena, size_t count, tree *made) {
    made->children = rtk_arena_allocate(context, arena, count, sizeof *made->children);
    made->first = rtk_arena_allocate(context, arena, count + 2, sizeof *made->first);
    return made->children && made->first;
}

static void group_by_parent(const tree *nodes, size_t count) {
    qsort(nodes->children, count, sizeof *nodes->children, by_parent_and_name);
    for (size_t i = 0; i < count; i++) {
        nodes->first[nodes->children[i].parent + 2]++;
    }
    for (size_t i = 1; i < count + 2; i++) {
        nodes->first[i] += nodes->first[i - 1];
    }
}

static siblings children_of(const tree *nodes, int32_t parent) {
    size_t first = nodes->first[parent + 1];
    return (siblings){nodes->children + first, nodes->first[parent + 2] - first};
}

/* Moves those left without a namesake to the front of each list. */
static void match_siblings(siblings described, siblings own, int32_t *matches) {
    size_t described_left = 0;
    size_t own_left = 0;
    for (size_t i = 0, k = 0; i < described.count || k < own.count;) {
        int order = i == described.count ? 1
                    : k == own.count     ? -1
                                         : strcmp(described.items[i].name, own.items[k].name);
        if (order < 0) {
            described.items[described_left++] = described.items[i++];
        } else if (order > 0) {
            own.items[own_left++] = own.items[k++];
        } else {
            matches[described.items[i++].node] = own.items[k++].node;
        }
    }
    qsort(described.items, described_left, sizeof(child), by_node);
    qsort(own.items, own_left, sizeof(child), by_node);
    for (size_t i = 0; i < described_left && i < own_left; i++) {
        matches[described.items[i].node] = own.items[i].node;
    }
}

int32_t *rtk_match_nodes(rtk_context *context, const rtk_description *description, const rtk_scene *scene) {
    rtk_arena arena = {0};
    tree described;
    tree own;
    int32_t *matches = NULL;
    if (allocate_tree(context, &arena, description->nodes.count, &described) &&
        allocate_tree(context, &arena, scene->nodes.count, &own)) {
        matches = rtk_allocate(context, description->nodes.count, sizeof *matches);
    }
    if (matches) {
        for (size_t i = 0; i < description->nodes.count; i++) {
            const rtk_described_node *node = &description->nodes.items[i];
            described.children[i] = (child){node->parent, (int32_t)i, node->name};
            matches[i] = -1;
        }
        for (size_t i = 0; i < scene->nodes.count; i++) {
            own.children[i] = (child){scene->nodes.items[i].parent, (int32_t)i, scene->nodes.items[i].name};
        }
        group_by_parent(&described, description->nodes.count);
        group_by_parent(&own, scene->nodes.count);
        match_siblings(children_of(&described, -1), children_of(&own, -1), matches);
        for (size_t i = 0; i < description->nodes.count; i++) {
            if (matches[i] >= 0) {
                match_siblings(children_of(&described, (int32_t)i), children_of(&own, matches[i]), matches);
            }
        }
    }
    rtk_arena_release(context, &arena);
    return matches;
}
