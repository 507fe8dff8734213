#include "import/selection.h"

#include "base/text.h"
#include "import/name_sample.h"

bool rtk_any_node_matches(const rtk_scene *scene, const char *pattern) {
    for (size_t node = 0; node < scene->nodes.count; node++) {
        if (rtk_pattern_matches(pattern, scene->nodes.items[node].name)) {
            return true;
        }
    }
    return false;
}

bool *rtk_nodes_chosen_by_name(rtk_context *context, rtk_arena *arena, const rtk_scene *scene,
                               const rtk_import_options *options) {
    const rtk_scene_node *nodes = scene->nodes.items;
    bool *is_kept = rtk_arena_allocate(context, arena, scene->nodes.count, sizeof *is_kept);
    for (size_t i = 0; is_kept && i < scene->nodes.count; i++) {
        is_kept[i] = (nodes[i].parent >= 0 && is_kept[nodes[i].parent]) ||
                     rtk_any_pattern_matches(options->subtrees, options->subtree_count, nodes[i].name);
    }
    for (size_t i = 0; is_kept && i < scene->nodes.count; i++) {
        is_kept[i] |= (!options->node_count && !options->subtree_count) ||
                      rtk_any_pattern_matches(options->nodes, options->node_count, nodes[i].name);
        is_kept[i] &=
            !rtk_any_pattern_matches(options->excluded_nodes, options->excluded_node_count, nodes[i].name);
    }
    return is_kept;
}

/* Ancestors stay, or their turns would become translations of the bones, which a clip need not store. */
static bool keep_deforming(rtk_context *context, rtk_scene *scene, bool *is_kept) {
    bool *deforms = rtk_arena_allocate(context, &scene->arena, scene->nodes.count, sizeof *deforms);
    if (!deforms) {
        return false;
    }
    bool any = false;
    for (size_t i = scene->nodes.count; i-- > 0;) {
        const rtk_scene_node *node = &scene->nodes.items[i];
        deforms[i] |= node->skin_reach > 0;
        if (node->parent >= 0) {
            deforms[node->parent] |= deforms[i];
        }
        is_kept[i] &= deforms[i];
        any |= deforms[i];
    }
    return any ||
           rtk_fail(context, RTK_ERROR_NO_ANIMATION,
                    "--deforming-only: no node here is known to move a vertex; give the mesh's file as "
                    "--skeleton");
}

static bool fail_none_left(rtk_context *context, const rtk_scene *scene, const rtk_import_options *options) {
    const char *pattern = options->node_count      ? options->nodes[0]
                          : options->subtree_count ? options->subtrees[0]
                                                   : "*";
    if (rtk_any_node_matches(scene, pattern)) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION,
                        "--exclude-nodes or --deforming-only leaves no node; leave out fewer");
    }
    rtk_name_sample names = {0};
    for (size_t node = 0; node < scene->nodes.count; node++) {
        rtk_name_sample_add(&names, scene->nodes.items[node].name);
    }
    return rtk_fail(context, RTK_ERROR_NO_ANIMATION, "no node matches %s '%s'; the file has %s",
                    options->node_count ? "--nodes" : "--subtree", pattern, names.text);
}

static void remark_on_patterns(rtk_context *context, const rtk_scene *scene,
                               const rtk_import_options *options) {
    rtk_node_patterns list;
    for (size_t kind = 0; rtk_node_patterns_of(options, kind, &list); kind++) {
        for (size_t i = 0; i < list.count; i++) {
            if (!rtk_any_node_matches(scene, list.patterns[i])) {
                (options->unmatched == RTK_UNMATCHED_NOTE ? rtk_note : rtk_warn)(
                    context, "no node matches %s '%s'; check its spelling", list.flag, list.patterns[i]);
            }
        }
    }
}

bool rtk_node_patterns_of(const rtk_import_options *options, size_t kind, rtk_node_patterns *list) {
    const rtk_node_patterns lists[] = {
        {"--nodes", options->nodes, options->node_count},
        {"--subtree", options->subtrees, options->subtree_count},
        {"--exclude-nodes", options->excluded_nodes, options->excluded_node_count}};
    if (kind < RTK_COUNT_OF(lists)) {
        *list = lists[kind];
    }
    return kind < RTK_COUNT_OF(lists);
}

bool *rtk_select_nodes(rtk_context *context, rtk_scene *scene, const rtk_import_options *options) {
    bool *is_kept = rtk_nodes_chosen_by_name(context, &scene->arena, scene, options);
    if (!is_kept || (options->deforming_only && !keep_deforming(context, scene, is_kept))) {
        return NULL;
    }
    if (!memchr(is_kept, true, scene->nodes.count)) {
        fail_none_left(context, scene, options);
        return NULL;
    }
    remark_on_patterns(context, scene, options);
    return is_kept;
}
