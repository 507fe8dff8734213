#include "import/skeleton/lacking_nodes.h"

#include "import/selection.h"
#include "import/takes/movement.h"

#include <stdio.h>

typedef struct tally {
    const char *first;
    size_t count;
} tally;

static void say(rtk_context *context, const char *clip, const tally *nodes, bool is_lost) {
    char more[32] = "";
    if (nodes->count > 1) {
        (void)snprintf(more, sizeof more, " and %zu more", nodes->count - 1);
    }
    if (nodes->count && is_lost) {
        rtk_warn(context,
                 "clip '%s', node '%s'%s: moves, but the skeleton has no node of that name, so the motion is "
                 "lost; check the names, or leave it out with --exclude-nodes",
                 clip, nodes->first, more);
    } else if (nodes->count) {
        rtk_note(
            context,
            "clip '%s', node '%s'%s: moves, but the skeleton has no node of that name, so the nodes below "
            "it take on its motion",
            clip, nodes->first, more);
    }
}

static void say_all(rtk_context *context, const rtk_fitted_scene *fitted, size_t clip, const bool *moves,
                    bool *has_match_below) {
    const rtk_scene *source = fitted->source;
    tally lost = {0};
    tally carried = {0};
    for (size_t node = source->nodes.count; node-- > 0;) {
        const rtk_scene_node *own = &source->nodes.items[node];
        if (own->parent >= 0) {
            has_match_below[own->parent] |= has_match_below[node] || fitted->match.in_skeleton[node] >= 0;
        }
        if (moves[node]) {
            tally *kind = has_match_below[node] ? &carried : &lost;
            *kind = (tally){own->name, kind->count + 1};
        }
    }
    say(context, source->clips.items[clip].name, &lost, true);
    say(context, source->clips.items[clip].name, &carried, false);
}

bool rtk_remark_on_lacking_nodes(rtk_context *context, const rtk_fitted_scene *fitted, size_t clip,
                                 const rtk_import_options *options) {
    const rtk_scene *source = fitted->source;
    const rtk_skeleton *skeleton = fitted->skeleton;
    bool has_all = true;
    for (uint32_t node = 0; node < skeleton->rig.node_count; node++) {
        has_all &= fitted->match.in_source[node] >= 0;
    }
    if (options->deforming_only && has_all) { /* no lacking node can be a bone under another name */
        return true;
    }
    rtk_arena arena = {0};
    bool *is_lacking = rtk_nodes_chosen_by_name(context, &arena, source, options);
    bool *has_match_below = rtk_arena_allocate(context, &arena, source->nodes.count, sizeof(bool));
    rtk_name_match whole;
    bool done =
        is_lacking && has_match_below &&
        rtk_match_names(context, &arena, skeleton->all_nodes, skeleton->all_node_count, source, &whole);
    for (size_t node = 0; done && node < source->nodes.count; node++) {
        is_lacking[node] &= whole.in_skeleton[node] < 0 && fitted->match.in_skeleton[node] < 0;
    }
    done = done && rtk_keep_moving_nodes(context, source, clip, is_lacking);
    if (done) {
        say_all(context, fitted, clip, is_lacking, has_match_below);
    }
    rtk_arena_release(context, &arena);
    return done;
}
