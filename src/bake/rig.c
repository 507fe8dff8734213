#include "bake/rig.h"

#include "scene/warnings.h"

bool rtk_rig_make(rtk_context *context, rtk_scene *scene, const rtk_rig_choice *choice, rtk_rig *rig) {
    size_t most = scene->nodes.count;
    rtk_arena *arena = &scene->arena;
    *rig = (rtk_rig){.scene = scene,
                     .axes = rtk_axis_change_between(&scene->coordinates, &choice->coordinates),
                     .space = choice->space,
                     .method = choice->method};
    rig->scene_nodes = rtk_arena_allocate(context, arena, most, sizeof *rig->scene_nodes);
    rig->names = rtk_arena_allocate(context, arena, most, sizeof *rig->names);
    rig->parents = rtk_arena_allocate(context, arena, most, sizeof *rig->parents);
    rig->track_parents = rtk_arena_allocate(context, arena, most, sizeof *rig->track_parents);
    rig->rest = rtk_arena_allocate(context, arena, most, sizeof *rig->rest);
    int32_t *nearest_kept = rtk_arena_allocate(context, arena, most, sizeof *nearest_kept);
    if (!rig->scene_nodes || !rig->names || !rig->parents || !rig->track_parents || !rig->rest ||
        !nearest_kept) {
        return false;
    }
    for (uint32_t i = 0; i < most; i++) {
        const rtk_scene_node *node = &scene->nodes.items[i];
        int32_t parent = node->parent < 0 ? -1 : nearest_kept[node->parent];
        nearest_kept[i] = parent;
        if (!choice->is_kept || choice->is_kept[i]) {
            uint32_t kept = rig->node_count++;
            nearest_kept[i] = (int32_t)kept;
            rig->scene_nodes[kept] = i;
            rig->names[kept] = node->name;
            rig->parents[kept] = parent;
            rig->track_parents[kept] = choice->space == RTK_SPACE_WORLD ? -1 : parent;
        }
    }
    return rtk_scene_say_warnings(context, scene, choice->is_kept);
}
