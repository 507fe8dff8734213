#include "import/pipeline_sources.h"

#include "import/arguments.h"
#include "import/rules.h"
#include "import/source.h"

bool rtk_pipeline_set_skeleton_options(rtk_context *context, rtk_pipeline *self) {
    const rtk_import_job *job = self->job;
    self->skeleton_options = *job->options;
    for (size_t index = 0; index < job->source_count; index++) {
        rtk_import_options own;
        context->source_name = job->sources[index].path;
        if (!rtk_accept_source_options(context, job->options, job->sources[index].options, &own)) {
            return false;
        }
        if (rtk_options_have_skin_shell(&own)) {
            self->skeleton_options.shell = RTK_SHELL_SKIN;
        }
    }
    return true;
}

bool rtk_pipeline_open(rtk_context *context, const rtk_pipeline *self, rtk_opened_source *source) {
    const rtk_import_options *general = self->job->options;
    const rtk_merge_source *given = &self->job->sources[source->index];
    context->source_name = given->path;
    source->scene = self->given_scene ? self->given_scene : &source->loaded;
    bool wants_skins = !self->skeleton.rig.node_count && rtk_options_want_skins(&self->skeleton_options);
    return rtk_accept_source_options(context, general, given->options, &source->options) &&
           (self->given_scene ||
            rtk_open_source(context, given, &source->options, wants_skins, source->scene)) &&
           rtk_plan_clips(context, source->scene, given->path, &source->options, &source->plan);
}

bool rtk_pipeline_fit(rtk_context *context, const rtk_pipeline *self, rtk_opened_source *source) {
    if (!rtk_fit_scene(context, &self->skeleton, source->scene, &source->fitted)) {
        return false;
    }
    source->rig = source->fitted.rig;
    return true;
}

/* A kept clip comes first. Outside a merge, the name may also be the one before --clip-name. */
static const rtk_cut *find_cut(const rtk_opened_source *source, const char *name) {
    const rtk_cut *found = NULL;
    for (size_t i = 0; i < source->plan.cuts.count; i++) {
        const rtk_cut *cut = &source->plan.cuts.items[i];
        bool is_named_so = strcmp(cut->clip.name, name) == 0;
        if (is_named_so && cut->is_kept) {
            return cut;
        }
        if (is_named_so ||
            (!source->options.merge && strcmp(cut->range ? cut->range->name : cut->take_name, name) == 0)) {
            found = cut;
        }
    }
    return found;
}

static bool lend_cut(rtk_context *context, rtk_pipeline *self, const rtk_opened_source *source,
                     const rtk_cut *cut, const char *name, rtk_clip_visitor visitor) {
    return rtk_cut_record_add_reference(context, &self->record, source->index, cut, name) &&
           rtk_visit_cut(context, source->scene, &source->rig, *cut, visitor);
}

static bool search_source(rtk_context *context, rtk_pipeline *self, size_t index, const char *name,
                          rtk_clip_visitor visitor, bool *is_found) {
    rtk_opened_source source = {.index = index};
    const rtk_context before = rtk_context_mute(context);
    bool done = rtk_pipeline_open(context, self, &source);
    const rtk_cut *cut = done ? find_cut(&source, name) : NULL;
    *is_found = cut;
    done = done && (!cut || (rtk_pipeline_fit(context, self, &source) &&
                             lend_cut(context, self, &source, cut, name, visitor)));
    rtk_context_unmute(context, &before);
    rtk_scene_release(context, &source.loaded);
    return done;
}

/* Clips are mostly named after their files, so those files are read first. */
bool rtk_pipeline_find_clip(void *user, rtk_context *context, const char *name, rtk_clip_visitor visitor) {
    rtk_pipeline *self = user;
    const rtk_cut *cut = find_cut(self->current, name);
    if (cut) {
        return lend_cut(context, self, self->current, cut, name, visitor);
    }
    bool is_found = false;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t index = 0; !is_found && index < self->job->source_count; index++) {
            const char *path = self->job->sources[index].path;
            bool is_likely = path && strstr(path, name);
            if (index != self->current->index && is_likely == (pass == 0) &&
                !search_source(context, self, index, name, visitor, &is_found)) {
                return false;
            }
        }
    }
    return is_found ||
           rtk_fail(context, RTK_ERROR_ARGUMENT,
                    "--additive: there is no clip '%s'; give first, rest, or a clip's name, such as %s", name,
                    self->names.seen.text);
}
