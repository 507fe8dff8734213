#include "import/pipeline.h"

#include "import/pipeline_sources.h"
#include "import/recipe.h"
#include "import/rules.h"
#include "import/selection.h"
#include "import/skeleton/lacking_nodes.h"
#include "import/skeleton/proportions.h"
#include "import/skeleton/skeleton_file.h"
#include "import/skeleton/skin_reach.h"
#include "import/source.h"
#include "import/takes/span_remarks.h"
#include "platform/file.h"

/* Of a source's part of the progress display. */
#define LOADING_SHARE 0.2

static bool choose_nodes(rtk_context *context, rtk_scene *scene, const rtk_import_options *options,
                         rtk_rig_choice *choice) {
    *choice = (rtk_rig_choice){.is_kept = rtk_select_nodes(context, scene, options),
                               .coordinates = {.metres_per_unit = options->metres_per_unit,
                                               .up = options->up,
                                               .handedness = options->handedness},
                               .space = options->space,
                               .method = options->method};
    return choice->is_kept;
}

static bool adopt_skeleton(rtk_context *context, rtk_pipeline *self, const rtk_rig *rig) {
    const rtk_clip_sink *sink = &self->job->sink;
    rtk_remark_on_rules(context, rig, &self->skeleton_options);
    return rtk_skeleton_from_rig(context, rig, &self->skeleton) &&
           rtk_result_name_nodes(context, self->importer.owned, rig) &&
           (!sink->take_rig || sink->take_rig(sink->user, context, rig));
}

static bool load_skeleton(rtk_context *context, rtk_pipeline *self) {
    const rtk_import_options *options = self->job->options;
    rtk_skeleton_file file = {0};
    rtk_rig_choice choice;
    rtk_rig rig;
    bool done =
        rtk_skeleton_file_open(context, &self->skeleton_options, &file) &&
        choose_nodes(context, &file.stored.scene, options, &choice) &&
        rtk_skeleton_file_rig(context, &file, &choice, &rig) && adopt_skeleton(context, self, &rig) &&
        (self->job->sink.take_clip ||
         rtk_float_table_add(context, &self->importer.extras.floats, &file.stored.scene, options)) &&
        rtk_result_depend_on(context, self->importer.owned,
                             options->skeleton_data ? NULL : options->skeleton_path, &file.stored.scene);
    rtk_scene_release(context, &file.stored.scene);
    return done;
}

static bool make_rig(rtk_context *context, rtk_pipeline *self, rtk_opened_source *source) {
    if (source->options.merge && !source->plan.kept_count &&
        !rtk_drop_node_warnings(context, source->scene)) {
        return false;
    }
    rtk_rig_choice choice;
    if (!self->skeleton.rig.node_count &&
        !(choose_nodes(context, source->scene, self->job->options, &choice) &&
          rtk_rig_make(context, source->scene, &choice, &source->rig) &&
          rtk_bake_rest(context, &source->rig) && adopt_skeleton(context, self, &source->rig))) {
        return false;
    }
    return self->record.origin == RTK_SKELETON_OWN || !source->plan.kept_count ||
           rtk_pipeline_fit(context, self, source);
}

static bool is_skeleton(const rtk_pipeline *self, const rtk_opened_source *source) {
    const rtk_merge_source *given = &self->job->sources[source->index];
    const char *path = self->job->options->skeleton_path;
    if (self->record.origin != RTK_SKELETON_FROM_FILE) {
        return source->index == 0;
    }
    return path && given->path && (strcmp(path, given->path) == 0 || rtk_file_is_same(path, given->path));
}

static bool check_animation(rtk_context *context, const rtk_pipeline *self, const rtk_opened_source *source) {
    const rtk_scene *scene = source->scene;
    bool may_be_still = source->options.merge || self->job->sink.take_clip;
    if (scene->nodes.count && (source->plan.cuts.count || (may_be_still && is_skeleton(self, source)))) {
        return true;
    }
    const char *cause =
        scene->clips.count && scene->floats.count && !source->options.float_count
            ? "animates only blend shapes or custom properties; --floats '*' keeps them"
            : "has no animation of its nodes; export it again with animation turned on, or give "
              "it as the --skeleton of other files";
    if (!may_be_still || (!scene->nodes.count && !self->skeleton.rig.node_count)) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION, "the file %s", cause);
    }
    if (!scene->clips.count || !source->options.range_count) {
        rtk_warn(context, "the file gives no clip, since it %s", cause);
    }
    return true;
}

static bool count_clips(rtk_context *context, rtk_pipeline *self, const rtk_opened_source *source) {
    size_t node_count = source->scene->nodes.count;
    node_count = node_count > self->skeleton.rig.node_count ? node_count : self->skeleton.rig.node_count;
    self->importer.options = &source->options;
    self->importer.node_frames = 0;
    for (size_t i = 0; i < source->plan.cuts.count; i++) {
        const rtk_cut *cut = &source->plan.cuts.items[i];
        if (cut->is_kept && !rtk_count_clip(context, &self->importer, &cut->clip, node_count)) {
            return false;
        }
    }
    return true;
}

static double progress_after(const rtk_pipeline *self, const rtk_opened_source *source, size_t clips) {
    double own = 1 - (1 - LOADING_SHARE) * (1 - (double)clips / (double)source->plan.kept_count);
    return ((double)source->index + own) / (double)self->job->source_count;
}

static bool remark_on_fit(rtk_context *context, const rtk_pipeline *self, size_t clip) {
    const rtk_opened_source *source = self->current;
    bool stores_translations =
        self->job->sink.take_clip ||
        rtk_clip_settings(&source->options, source->scene->clips.items[clip].name).channels ==
            RTK_CHANNELS_TRS;
    return rtk_remark_on_lacking_nodes(context, &source->fitted, clip, self->job->options) &&
           (!stores_translations || rtk_remark_on_proportions(context, &source->fitted, clip));
}

static bool import_cut(void *user, rtk_context *context, const rtk_rig *rig, size_t clip) {
    rtk_pipeline *self = user;
    return (self->record.origin == RTK_SKELETON_OWN || remark_on_fit(context, self, clip)) &&
           rtk_import_clip(context, &self->importer, rig, clip);
}

static bool import_cuts(rtk_context *context, rtk_pipeline *self, rtk_opened_source *source) {
    bool done = true;
    for (size_t i = 0, imported = 0; done && i < source->plan.cuts.count; i++) {
        rtk_cut *cut = &source->plan.cuts.items[i];
        if (cut->is_kept) {
            self->importer.progress_before = progress_after(self, source, imported);
            self->importer.progress_after = progress_after(self, source, ++imported);
            done = rtk_remark_on_span(context, source->scene, cut, source->options.span) &&
                   rtk_visit_cut(context, source->scene, &source->rig, *cut,
                                 (rtk_clip_visitor){self, import_cut});
        }
    }
    return done;
}

/* A fitted scene names its floats after the skeleton's nodes. */
static bool add_floats(rtk_context *context, rtk_pipeline *self, const rtk_opened_source *source) {
    const rtk_scene *scene = source->rig.scene ? source->rig.scene : source->scene;
    return self->job->sink.take_clip ||
           rtk_float_table_add_source(context, &self->importer.extras.floats, scene, self->job->options);
}

static bool import_source(rtk_context *context, rtk_pipeline *self, size_t index) {
    rtk_opened_source source = {.index = index};
    self->current = &source;
    bool done = rtk_pipeline_open(context, self, &source) && check_animation(context, self, &source) &&
                rtk_register_clips(context, &self->names, &source.plan, &source.options) &&
                count_clips(context, self, &source) && make_rig(context, self, &source) &&
                rtk_cut_record_add_source(context, &self->record, &source.plan, &source.options) &&
                rtk_result_depend_on(context, self->importer.owned, NULL, source.scene) &&
                add_floats(context, self, &source) && import_cuts(context, self, &source);
    self->current = NULL;
    self->importer.options = NULL;
    rtk_scene_release(context, &source.loaded);
    return done;
}

static bool write_file(rtk_context *context, rtk_pipeline *self) {
    const rtk_rig *rig = &self->skeleton.rig;
    const rtk_left_out left_out = {.scene_nodes = rig->node_count < self->skeleton.all_node_count
                                                      ? (const uint8_t *)self->skeleton.chosen_nodes
                                                      : NULL,
                                   .some_clips = self->record.is_filtered};
    rtk_container_writer writer;
    bool done = rtk_container_begin(context, &writer, rig) &&
                rtk_recipe_write(&writer, rig->node_count, &left_out, self->job->options) &&
                rtk_skin_reach_write(&writer, rig) && rtk_cut_record_write(&writer, &self->record) &&
                rtk_float_table_write(&self->importer.extras.floats, &writer) &&
                rtk_container_add_clips(&writer, &self->importer.clips);
    rtk_owned_result *owned = self->importer.owned;
    if (done) {
        rtk_container_finish(&writer);
    }
    owned->result.data = owned->data = writer.out.data;
    owned->result.size = writer.out.size;
    return done;
}

static bool finish(rtk_context *context, rtk_pipeline *self) {
    const rtk_clip_sink *sink = &self->job->sink;
    if (!rtk_clip_register_finish(context, &self->names)) {
        return false;
    }
    if (!self->names.kept.count && !sink->take_clip) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION,
                        "nothing moves in any source, so there is no clip; add a file with animation");
    }
    if (!sink->take_clip) {
        rtk_float_table_remark(context, &self->importer.extras.floats, self->job->options);
    }
    return (!sink->finish || sink->finish(sink->user, context, &self->skeleton.rig)) &&
           rtk_passes_strict(context) && rtk_report_progress(context, 1) &&
           (sink->take_clip || write_file(context, self));
}

static bool run(rtk_context *context, const rtk_import_job *job, rtk_scene *scene, rtk_owned_result **owned) {
    const char *name = context->source_name;
    rtk_pipeline self = {.job = job, .given_scene = scene, .names.options = job->options};
    *owned = rtk_result_begin(context);
    self.importer = (rtk_clip_importer){
        .job = job, .owned = *owned, .clips.out.context = context, .finder = {&self, rtk_pipeline_find_clip}};
    self.record.origin = rtk_options_have_skeleton(job->options) ? RTK_SKELETON_FROM_FILE
                         : job->options->merge                   ? RTK_SKELETON_FROM_FIRST_SOURCE
                                                                 : RTK_SKELETON_OWN;
    bool done = *owned && rtk_pipeline_set_skeleton_options(context, &self) &&
                (self.record.origin != RTK_SKELETON_FROM_FILE || load_skeleton(context, &self));
    for (size_t index = 0; done && index < job->source_count; index++) {
        done = import_source(context, &self, index);
    }
    context->source_name = name;
    done = done && finish(context, &self);
    rtk_buffer_release(&self.importer.clips.out);
    rtk_file_extras_release(context, &self.importer.extras);
    rtk_arena_release(context, &self.record.arena);
    rtk_arena_release(context, &self.names.arena);
    rtk_scene_release(context, &self.skeleton.scene);
    return done;
}

bool rtk_import_sources(rtk_context *context, const rtk_import_job *job, rtk_owned_result **owned) {
    return run(context, job, NULL, owned);
}

bool rtk_import_scene(rtk_context *context, rtk_scene *scene, const rtk_import_options *options,
                      const rtk_observer *observer, rtk_owned_result **owned) {
    const rtk_import_job job = {.sources = &(rtk_merge_source){.path = context->source_name},
                                .source_count = 1,
                                .options = options,
                                .observer = observer ? *observer : (rtk_observer){0}};
    return run(context, &job, scene, owned);
}
