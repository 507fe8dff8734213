#include "scene/scene.h"

#include <string.h>

/* Instances multiply a mesh's shapes, so a small file could ask for any number. */
enum {
    MOST_FLOATS = 1 << 20
};

void rtk_float_context_init(const rtk_context *context, rtk_context *aside) {
    rtk_context_settings settings = {.host = context->host, .limits = context->limits};
    settings.host.log = NULL;
    rtk_context_init(aside, NULL, &settings);
    aside->progress = context->progress;
}

bool rtk_float_context_finish(rtk_context *context, const rtk_context *aside, rtk_arena *arena,
                              rtk_scene_float *read) {
    rtk_status status = aside->error.status;
    if (status == RTK_ERROR_MEMORY || status == RTK_ERROR_CANCELLED) {
        return rtk_fail(context, status, "%s", aside->error.message);
    }
    bool is_news = status != RTK_OK ? read->fault == RTK_OK : aside->warning_count && !read->finding;
    if (!is_news) {
        return true;
    }
    const char *finding = status != RTK_OK ? aside->error.message : aside->first_warning;
    read->fault = status;
    read->finding = rtk_arena_copy_text(context, arena, finding, strlen(finding));
    return read->finding != NULL;
}

bool rtk_scene_add_float(rtk_context *context, rtk_scene *scene, const char *name, size_t name_length,
                         rtk_scene_float added) {
    if (scene->floats.count == MOST_FLOATS) {
        return rtk_fail(context, RTK_ERROR_LIMIT,
                        "the file has over %d blend shapes and animated properties; export fewer meshes",
                        MOST_FLOATS);
    }
    size_t warning_count = scene->warnings.count;
    const char *own = rtk_scene_copy_name(context, scene, name, name_length);
    if (!own) {
        return false;
    }
    if (scene->warnings.count > warning_count && !added.finding) {
        added.finding =
            "its name is not UTF-8 and was read as Latin-1; if it looks wrong, save the file as UTF-8";
    }
    scene->warnings.count = warning_count;
    const char *node = scene->nodes.items[added.node].name;
    size_t node_length = strlen(node);
    size_t own_length = strlen(own);
    char *whole = rtk_arena_allocate(context, &scene->arena, node_length + 1 + own_length + 1, 1);
    if (!whole) {
        return false;
    }
    memcpy(whole, node, node_length + 1);
    whole[node_length] = '.';
    memcpy(whole + node_length + 1, own, own_length + 1);
    added.name = whole;
    return RTK_PUSH(context, &scene->arena, &scene->floats, added);
}

bool rtk_scene_float_is_usable(rtk_context *context, const rtk_scene_float *kept) {
    if (kept->fault != RTK_OK) {
        return rtk_fail(context, kept->fault, "float '%s': %s", kept->name, kept->finding);
    }
    if (kept->finding) {
        rtk_warn(context, "float '%s': %s", kept->name, kept->finding);
    }
    return true;
}
