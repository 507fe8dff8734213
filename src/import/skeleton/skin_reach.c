#include "import/skeleton/skin_reach.h"

#include "import/recipe.h"

#include <float.h>

#define TAG "skin"

float rtk_skin_reach_of(const rtk_rig *rig, uint32_t node) {
    double reach = rig->scene->nodes.items[rig->scene_nodes[node]].skin_reach * rig->axes.unit_scale;
    return (float)fmin(reach, FLT_MAX);
}

bool rtk_rig_has_skin(const rtk_rig *rig) {
    bool has_skin = false;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        has_skin |= rtk_skin_reach_of(rig, node) > 0;
    }
    return has_skin;
}

bool rtk_skin_reach_write(rtk_container_writer *writer, const rtk_rig *rig) {
    if (!rtk_rig_has_skin(rig)) {
        return true;
    }
    rtk_section_begin(writer, TAG);
    for (uint32_t node = 0; node < rig->node_count; node++) {
        rtk_buffer_write_f32(&writer->out, rtk_skin_reach_of(rig, node));
    }
    return rtk_section_end(writer);
}

bool rtk_skin_reach_read(rtk_context *context, const rtk_file *file, rtk_scene *scene) {
    rtk_section section;
    if (!rtk_recipe_find_section(file, TAG, &section)) {
        return true;
    }
    bool is_sound = section.size == file->node_count * sizeof(float);
    for (uint32_t node = 0; is_sound && node < file->node_count; node++) {
        float reach = rtk_read_f32(section.body + node * sizeof reach);
        is_sound = reach >= 0 && isfinite(reach);
        scene->nodes.items[node].skin_reach = reach;
    }
    return is_sound || rtk_recipe_fail_damaged(context);
}
