#include "assimp/program/describe.h"

#include <stdlib.h>
#include <string.h>

typedef struct pending_node {
    const struct aiNode *node;
    int32_t parent;
} pending_node;

typedef RTK_LIST(pending_node) node_stack;

static const char *artists_name(const rtk_conversion *job, const struct aiNode *node) {
    const char *name = node->mName.data;
    if (job->format == RTK_SOURCE_COLLADA && strstr(name, "$ColladaAutoName$")) {
        const char *id = rtk_assimp_metadata_text(node->mMetaData, "Collada_id");
        name = id[0] ? id : rtk_assimp_metadata_text(node->mMetaData, "Collada_sid");
    }
    return rtk_arena_copy_text(job->context, job->description->arena, name, strlen(name));
}

static bool add_node(rtk_conversion *job, pending_node pending) {
    rtk_description *description = job->description;
    rtk_described_node node = {.name = artists_name(job, pending.node), .parent = pending.parent};
    rtk_affine rest = rtk_assimp_matrix(&pending.node->mTransformation);
    rtk_described_node_set_rest(&node, &rest);
    return node.name &&
           rtk_within_limit(job->context, RTK_LIMIT_NODES, (double)description->nodes.count + 1,
                            "the node tree") &&
           RTK_PUSH(job->context, description->arena, &description->nodes, node) &&
           /* NOLINTNEXTLINE(bugprone-sizeof-expression): the list is of pointers */
           RTK_PUSH(job->context, description->arena, &job->source, pending.node);
}

/* Last child first, so that they leave the stack in the file's order. */
static bool push_children(const rtk_conversion *job, node_stack *stack, const struct aiNode *node,
                          int32_t index) {
    for (unsigned i = node->mNumChildren; i--;) {
        const struct aiNode *child = node->mChildren[i];
        bool is_shown = child && (!job->hidden_mark || child->mName.data[0] != job->hidden_mark);
        if (is_shown &&
            !RTK_PUSH(job->context, job->description->arena, stack, (pending_node){child, index})) {
            return false;
        }
    }
    return true;
}

static int compare_named(const void *one, const void *other) {
    const rtk_named_node *a = one;
    const rtk_named_node *b = other;
    int order = strcmp(a->name, b->name);
    return order ? order : (a->node > b->node) - (a->node < b->node);
}

static bool index_names(rtk_conversion *job) {
    job->by_name =
        rtk_arena_allocate(job->context, job->description->arena, job->source.count, sizeof *job->by_name);
    if (!job->by_name) {
        return false;
    }
    for (size_t i = 0; i < job->source.count; i++) {
        job->by_name[i] = (rtk_named_node){job->source.items[i]->mName.data, (uint32_t)i};
    }
    qsort(job->by_name, job->source.count, sizeof *job->by_name, compare_named);
    return true;
}

bool rtk_assimp_describe_nodes(rtk_conversion *job, bool skips_root) {
    const struct aiNode *root = job->scene->mRootNode;
    node_stack stack = {0};
    bool ok = (skips_root || add_node(job, (pending_node){root, -1})) &&
              push_children(job, &stack, root, skips_root ? -1 : 0);
    while (ok && stack.count) {
        pending_node next = stack.items[--stack.count];
        ok = add_node(job, next) && push_children(job, &stack, next.node, (int32_t)job->source.count - 1);
    }
    return ok && index_names(job);
}

static size_t count_before(const rtk_conversion *job, rtk_named_node probe) {
    size_t low = 0;
    for (size_t high = job->source.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_named(&job->by_name[middle], &probe) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const rtk_named_node *rtk_assimp_find_nodes(const rtk_conversion *job, const struct aiString *name,
                                            size_t *count) {
    size_t first = count_before(job, (rtk_named_node){name->data, 0});
    *count = count_before(job, (rtk_named_node){name->data, UINT32_MAX}) - first;
    return job->by_name + first;
}
