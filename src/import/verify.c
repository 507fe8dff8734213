/* Measures a .rtk against its sources again, one source at a time. */
#include "base/digest.h"
#include "import/arguments.h"
#include "import/recipe.h"
#include "import/rules.h"
#include "import/skeleton/fitted_scene.h"
#include "import/skeleton/skeleton_check.h"
#include "import/skeleton/skeleton_file.h"
#include "import/source.h"
#include "import/takes/cut_record.h"
#include "import/verify_clip.h"

typedef struct verifier {
    const rtk_merge_source *sources;
    rtk_import_options options;
    rtk_left_out left_out;
    rtk_cut_record record;
    rtk_skeleton skeleton; /* the .rtk's */
    rtk_clip_verifier clips;
} verifier;

/* It points into itself. */
typedef struct opened_source {
    const rtk_recorded_source *recorded;
    rtk_skeleton_file file; /* only its scene */
    rtk_fitted_scene fitted;
    rtk_rig rig;
    bool *is_take_used;
    size_t next_take; /* takes mostly keep their order, so a search starts here */
} opened_source;

static bool any_clip_wants_skins(const rtk_file *file) {
    rtk_clip_info info;
    for (uint32_t index = 0; rtk_clip_describe(file, index, &info); index++) {
        if (info.shell == RTK_SHELL_SKIN) {
            return true;
        }
    }
    return false;
}

/* Makes the rig that the import made of the skeleton's file, and compares it with the .rtk's. */
static bool check_skeleton(rtk_context *context, const verifier *self, rtk_skeleton_file *source,
                           rtk_rig *rig) {
    const rtk_file *file = self->clips.file;
    rtk_scene *scene = &source->stored.scene;
    rtk_rig_choice choice = {
        .coordinates = file->coordinates, .space = file->space, .method = self->options.method};
    if (self->left_out.scene_nodes) {
        bool *is_kept = rtk_arena_allocate(context, &scene->arena, scene->nodes.count, sizeof *is_kept);
        if (!is_kept) {
            return false;
        }
        for (uint32_t node = 0; node < file->node_count; node++) {
            uint32_t index = rtk_read_u32(self->left_out.scene_nodes + node * sizeof index);
            if (index < scene->nodes.count) {
                is_kept[index] = true;
            }
        }
        choice.is_kept = is_kept;
    }
    bool uses_stored_skin = self->record.origin != RTK_SKELETON_OWN && rtk_options_want_skins(&self->options);
    return rtk_skeleton_file_rig(context, source, &choice, rig) &&
           rtk_check_nodes(context, rig, &self->skeleton.rig) &&
           (!uses_stored_skin || rtk_check_skin(context, rig, &self->skeleton.rig));
}

static bool check_skeleton_file(rtk_context *context, const verifier *self) {
    bool is_given = rtk_options_have_skeleton(&self->options);
    if (self->record.origin != RTK_SKELETON_FROM_FILE) {
        return !is_given ||
               rtk_fail(context, RTK_ERROR_MISMATCH,
                        "the .rtk was imported without --skeleton; verify it without, or import it again");
    }
    if (!is_given) {
        rtk_note(context, "the .rtk's own copy of its skeleton is used; give --skeleton to check that too");
        return true;
    }
    rtk_skeleton_file file = {0};
    rtk_rig rig;
    bool done = rtk_skeleton_file_open(context, &self->options, &file) &&
                check_skeleton(context, self, &file, &rig) &&
                rtk_result_depend_on(context, self->clips.owned,
                                     self->options.skeleton_data ? NULL : self->options.skeleton_path,
                                     &file.stored.scene);
    rtk_scene_release(context, &file.stored.scene);
    return done;
}

static bool open_source(rtk_context *context, const verifier *self, size_t index, opened_source *source) {
    rtk_scene *scene = &source->file.stored.scene;
    source->recorded = &self->record.sources.items[index];
    rtk_import_options options = self->options;
    options.curves = source->recorded->curves;
    context->source_name = self->sources[index].path;
    bool is_skeleton = index == 0 && self->record.origin != RTK_SKELETON_FROM_FILE;
    if (!rtk_open_source(context, &self->sources[index], &options,
                         is_skeleton && rtk_options_want_skins(&options), scene)) {
        return false;
    }
    if (self->record.origin == RTK_SKELETON_OWN && !scene->clips.count) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION, "the file has no animation; " RTK_VERIFY_REMEDY);
    }
    bool gives_clips = self->record.clips.count && self->record.clips.items[0].source == 0;
    if (is_skeleton && !gives_clips && !rtk_drop_node_warnings(context, scene)) {
        return false;
    }
    source->is_take_used = rtk_arena_allocate(context, &scene->arena, scene->clips.count, sizeof(bool));
    return source->is_take_used &&
           (!is_skeleton || check_skeleton(context, self, &source->file, &source->rig));
}

static bool find_take(rtk_context *context, const verifier *self, opened_source *source, const char *name,
                      size_t *take) {
    const rtk_scene *scene = &source->file.stored.scene;
    for (size_t tried = 0; tried < scene->clips.count; tried++) {
        *take = (source->next_take + tried) % scene->clips.count;
        if (strcmp(scene->clips.items[*take].name, name) == 0) {
            source->next_take = *take;
            source->is_take_used[*take] = true;
            return true;
        }
    }
    return rtk_fail(context, RTK_ERROR_MISMATCH, "it has no clip '%s'; %s", name,
                    self->record.sources.count > 1
                        ? "give the sources in the order of the import, or import them again"
                        : RTK_VERIFY_REMEDY);
}

static bool visit_cut(rtk_context *context, const verifier *self, opened_source *source,
                      const rtk_recorded_cut *recorded, rtk_clip_visitor visitor) {
    rtk_scene *scene = &source->file.stored.scene;
    size_t take;
    if (!find_take(context, self, source, recorded->take, &take)) {
        return false;
    }
    if (self->record.origin != RTK_SKELETON_OWN && !source->fitted.source) {
        if (!rtk_fit_scene(context, &self->skeleton, scene, &source->fitted)) {
            return false;
        }
        source->rig = source->fitted.rig;
    }
    rtk_cut cut =
        rtk_cut_take(scene, take, source->recorded->span, recorded->is_range ? &recorded->range : NULL);
    cut.clip.name = recorded->range.name;
    return rtk_visit_cut(context, scene, &source->rig, cut, visitor);
}

static bool find_clip(void *user, rtk_context *context, const char *name, rtk_clip_visitor visitor) {
    const verifier *self = user;
    for (size_t i = 0; i < self->record.references.count; i++) {
        const rtk_recorded_cut *reference = &self->record.references.items[i];
        if (strcmp(reference->range.name, name) == 0) {
            opened_source source = {0};
            const rtk_context before = rtk_context_mute(context);
            bool done = open_source(context, self, reference->source, &source) &&
                        visit_cut(context, self, &source, reference, visitor);
            rtk_context_unmute(context, &before);
            rtk_scene_release(context, &source.file.stored.scene);
            return done;
        }
    }
    return rtk_recipe_fail_damaged(context);
}

/* A take that the .rtk lacks may be new. Not so one that the import would have left out anyway. */
static bool check_unused_takes(rtk_context *context, const verifier *self, opened_source *source) {
    rtk_scene *scene = &source->file.stored.scene;
    size_t used = 0;
    size_t missed = 0;
    for (size_t take = 0; take < scene->clips.count; take++) {
        bool is_missed = !source->is_take_used[take] && !scene->clips.items[take].needs_floats;
        if (is_missed && self->record.is_needed && !rtk_take_moves(context, scene, take, &is_missed)) {
            return false;
        }
        used += source->is_take_used[take];
        missed += is_missed;
    }
    if (missed && !source->recorded->is_filtered) {
        return rtk_fail(context, RTK_ERROR_MISMATCH,
                        "it has %zu clips where the .rtk was made from %zu; " RTK_VERIFY_REMEDY,
                        used + missed, used);
    }
    if (missed) {
        rtk_note(context, "the .rtk holds %zu of its %zu clips", used, used + missed);
    }
    return true;
}

static bool measure_cut(void *user, rtk_context *context, const rtk_rig *rig, size_t clip) {
    return rtk_verify_clip(context, user, rig, clip);
}

static bool verify_source(rtk_context *context, verifier *self, size_t index) {
    opened_source source = {0};
    self->clips.node_frames = 0;
    bool done = open_source(context, self, index, &source) &&
                rtk_result_depend_on(context, self->clips.owned, NULL, &source.file.stored.scene);
    for (size_t clip = self->clips.owned->result.clip_count;
         done && clip < self->record.clips.count && self->record.clips.items[clip].source == index; clip++) {
        done = visit_cut(context, self, &source, &self->record.clips.items[clip],
                         (rtk_clip_visitor){&self->clips, measure_cut});
    }
    done = done && check_unused_takes(context, self, &source);
    rtk_scene_release(context, &source.file.stored.scene);
    return done;
}

static void judge(rtk_context *context, const verifier *self) {
    const rtk_result *result = &self->clips.owned->result;
    for (uint32_t index = 0; index < result->clip_count; index++) {
        const rtk_clip_report *clip = result->clips[index];
        if (!(clip->bound_used <= 1)) {
            context->source_name = self->sources[self->record.clips.items[index].source].path;
            rtk_record_failure(context, RTK_ERROR_PRECISION,
                               "clip '%s', node '%s': the error is %.4g times its bound; " RTK_VERIFY_REMEDY,
                               clip->name, result->node_names[clip->bound_used_node], clip->bound_used);
        }
    }
}

static bool read_file(rtk_context *context, verifier *self, size_t source_count) {
    const rtk_file *file = self->clips.file;
    rtk_import_options *options = &self->options;
    options->shell = any_clip_wants_skins(file) ? RTK_SHELL_SKIN : RTK_DEFAULT_SHELL;
    options->clip_rule_count = 0;
    options->deforming_only = false;
    if (!rtk_recipe_read(context, &self->record.arena, file, options, &self->left_out) ||
        !rtk_cut_record_read(
            context, file,
            (rtk_recorded_source){.curves = options->curves, .is_filtered = self->left_out.some_clips},
            &self->record)) {
        return false;
    }
    if (source_count != self->record.sources.count) {
        return rtk_fail(
            context, RTK_ERROR_MISMATCH,
            "the .rtk was made from %zu source%s, not %zu; give all of them, in the order of the import",
            self->record.sources.count, self->record.sources.count == 1 ? "" : "s", source_count);
    }
    self->clips.owned = rtk_result_begin(context);
    return self->clips.owned && rtk_float_table_read(context, &self->clips.extras.floats, file) &&
           rtk_skeleton_from_file(context, file, options->method, &self->skeleton) &&
           rtk_result_name_nodes(context, self->clips.owned, &self->skeleton.rig);
}

static bool verify(rtk_context *context, verifier *self, size_t source_count) {
    const char *name = context->source_name;
    if (!self->sources || !self->clips.file || !self->clips.file->node_count) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT, "a verification needs a path and an opened file");
    }
    bool done = rtk_check_sources(context, self->sources, source_count) &&
                read_file(context, self, source_count) && check_skeleton_file(context, self);
    for (size_t index = 0; done && index < source_count; index++) {
        done = verify_source(context, self, index);
    }
    context->source_name = name;
    return done && rtk_passes_strict(context);
}

rtk_status rtk_verify_merged(const rtk_merge_source *sources, size_t source_count, const rtk_file *file,
                             const rtk_import_options *options, rtk_result **result, rtk_error *error) {
    rtk_context context;
    rtk_digest digest = {0};
    verifier self = {.sources = sources};
    self.clips = (rtk_clip_verifier){.file = file, .options = &self.options, .finder = {&self, find_clip}};
    bool done = rtk_accept_options(&context, sources && source_count == 1 ? sources->path : NULL, options,
                                   &self.options);
    rtk_context_use_digest(&context, &digest);
    done = done && verify(&context, &self, source_count);
    if (done) {
        judge(&context, &self);
    }
    rtk_scene_release(&context, &self.skeleton.scene);
    rtk_arena_release(&context, &self.record.arena);
    rtk_file_extras_release(&context, &self.clips.extras);
    return rtk_result_finish(&context, self.clips.owned, done, result, error);
}

rtk_status rtk_verify_file(const char *path, const rtk_file *file, const rtk_import_options *options,
                           rtk_result **result, rtk_error *error) {
    return rtk_verify_merged(path ? &(rtk_merge_source){.path = path} : NULL, 1, file, options, result,
                             error);
}
