#include "import/skeleton/skeleton_file.h"

#include "bake/bake.h"
#include "import/rules.h"
#include "import/source.h"
#include "platform/file.h"
#include "runtime/container.h"

static bool copy_floats(rtk_context *context, const rtk_file *file, rtk_scene *scene) {
    uint32_t count = rtk_float_count(file);
    float *rests = rtk_arena_allocate(context, &scene->arena, count, sizeof *rests);
    if (!rests) {
        return false;
    }
    rtk_floats_rest(file, rests);
    for (uint32_t i = 0; i < count; i++) {
        const char *name = rtk_float_name(file, i);
        const rtk_scene_float copy = {.name = rtk_arena_copy_text(context, &scene->arena, name, strlen(name)),
                                      .node = -1,
                                      .rest = rests[i]};
        if (!copy.name || !RTK_PUSH(context, &scene->arena, &scene->floats, copy)) {
            return false;
        }
    }
    return true;
}

static bool open_bytes(rtk_context *context, const rtk_import_options *options, const rtk_source *source,
                       rtk_skeleton_file *file) {
    file->is_rtk =
        source->size >= sizeof RTK_MAGIC - 1 && memcmp(source->data, RTK_MAGIC, sizeof RTK_MAGIC - 1) == 0;
    if (!file->is_rtk) {
        return rtk_load_source(context, source, options, rtk_options_want_skins(options),
                               &file->stored.scene) &&
               rtk_drop_node_warnings(context, &file->stored.scene);
    }
    rtk_file opened;
    rtk_error error;
    if (rtk_file_open(&opened, source->data, source->size, &error) != RTK_OK) {
        return rtk_fail(context, error.status, "%s", error.message);
    }
    return rtk_skeleton_from_file(context, &opened, options->method, &file->stored) &&
           copy_floats(context, &opened, &file->stored.scene);
}

bool rtk_skeleton_file_open(rtk_context *context, const rtk_import_options *options,
                            rtk_skeleton_file *file) {
    const char *path = options->skeleton_path;
    context->source_name = path ? path : "the skeleton";
    rtk_source source = {.data = options->skeleton_data, .size = options->skeleton_size, .name = path};
    rtk_buffer contents = {.context = context};
    bool done = source.data || rtk_file_read(context, path, &contents);
    if (done && !source.data) { /* with the path, a glTF finds its buffers; but a pipe is read only once */
        source = (rtk_source){rtk_file_is_regular(path) ? path : NULL, contents.data, contents.size, path};
    }
    done = done && open_bytes(context, options, &source, file);
    rtk_buffer_release(&contents);
    return done && (file->stored.scene.nodes.count ||
                    rtk_fail(context, RTK_ERROR_NO_ANIMATION,
                             "the skeleton has no nodes; give --skeleton the character's file"));
}

/* Baking would round a stored transform again, and could negate a half turn. */
static void keep_stored_rest(const rtk_rig *stored, rtk_rig *rig) {
    for (uint32_t node = 0; node < rig->node_count; node++) {
        int32_t parent = rig->track_parents[node];
        uint32_t index = rig->scene_nodes[node];
        if (stored->track_parents[index] == (parent < 0 ? -1 : (int32_t)rig->scene_nodes[parent])) {
            rig->rest[node] = stored->rest[index];
        }
    }
}

bool rtk_skeleton_file_rig(rtk_context *context, rtk_skeleton_file *file, const rtk_rig_choice *choice,
                           rtk_rig *rig) {
    if (!rtk_rig_make(context, &file->stored.scene, choice, rig) || !rtk_bake_rest(context, rig)) {
        return false;
    }
    if (file->is_rtk && rig->axes.changes_nothing) {
        keep_stored_rest(&file->stored.rig, rig);
    }
    return true;
}
