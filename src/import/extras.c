#include "import/extras.h"

#include "bake/dropped_motion.h"
#include "import/float_tracks.h"
#include "import/root_motion.h"
#include "runtime/additive.h"
#include "runtime/root_motion.h"

void rtk_file_extras_release(const rtk_context *context, rtk_file_extras *file) {
    rtk_arena_release(context, &file->floats.arena);
    rtk_arena_release(context, &file->arena);
}

static bool take_reference(void *user, rtk_context *context, const rtk_rig *rig, size_t clip) {
    rtk_extras *self = user;
    return rtk_reference_take(context, &self->file->arena, rig, clip, self->settings.additive,
                              &self->reference) &&
           RTK_PUSH(context, &self->file->arena, &self->file->references, self->reference);
}

static bool recall_reference(rtk_extras *self) {
    for (size_t i = 0; i < self->file->references.count; i++) {
        if (strcmp(self->file->references.items[i].given_name, self->settings.additive) == 0) {
            self->reference = self->file->references.items[i];
            return true;
        }
    }
    return false;
}

static const char *reference_of(const rtk_file_extras *file, const char *clip) {
    for (size_t i = 0; i < file->links.count; i++) {
        if (strcmp(file->links.items[i].clip, clip) == 0) {
            return file->links.items[i].reference;
        }
    }
    return NULL;
}

/* The links so far have no cycle, so following them ends. */
static bool add_link(rtk_context *context, rtk_file_extras *file, const char *clip, const char *reference) {
    for (const char *next = reference; next; next = reference_of(file, next)) {
        if (strcmp(next, clip) == 0) {
            return rtk_fail(
                context, RTK_ERROR_ARGUMENT,
                "clip '%s': its additive reference '%s' leads back to it, in a cycle; give one of "
                "them first, rest or none",
                clip, reference);
        }
    }
    const rtk_reference_link link = {rtk_arena_copy_text(context, &file->arena, clip, strlen(clip)),
                                     reference};
    return link.clip && RTK_PUSH(context, &file->arena, &file->links, link);
}

bool rtk_extras_find_reference(rtk_context *context, rtk_extras *self, const rtk_clip_finder *finder) {
    self->reference = (rtk_reference){.kind = rtk_additive_kind(self->settings.additive)};
    if (self->reference.kind != RTK_ADDITIVE_CLIP) {
        return true;
    }
    if (!recall_reference(self) && !finder->find(finder->self, context, self->settings.additive,
                                                 (rtk_clip_visitor){self, take_reference})) {
        return false;
    }
    const char *name = self->rig->scene->clips.items[self->clip].name;
    if (strcmp(self->reference.clip_name, name) != 0) {
        return add_link(context, self->file, name, self->reference.clip_name);
    }
    rtk_note(context,
             "clip '%s' is the additive reference, so it keeps whole poses; --additive first makes a clip "
             "its own reference",
             name);
    self->reference = (rtk_reference){0};
    return true;
}

/* What rotations alone lose has changed with the poses, or with the pose that they rest on. */
static bool find_dropped_again(rtk_context *context, const rtk_extras *self, const rtk_compress_job *job,
                               rtk_baked_clip *baked) {
    return job->has_trs || (!self->settings.root_motion && !self->reference.kind) ||
           rtk_find_dropped_motion(context, &baked->motion, baked->findings);
}

bool rtk_extras_prepare(rtk_context *context, rtk_extras *self, const rtk_compress_job *job,
                        const rtk_timeline *timeline, rtk_baked_clip *baked) {
    self->root_motion.context = context;
    return (!self->settings.root_motion ||
            rtk_extract_root_motion(context, self->rig, self->settings.root_motion, job, timeline, baked,
                                    &self->root_motion)) &&
           (!self->reference.kind || rtk_make_additive(context, &self->reference, job, baked)) &&
           find_dropped_again(context, self, job, baked);
}

static rtk_float_job float_job_of(const rtk_extras *self, const rtk_compress_job *job) {
    return (rtk_float_job){self->rig->scene, self->clip, &self->file->floats, &self->reference, job};
}

static bool write_root_motion(const rtk_buffer *body, rtk_container_writer *writer) {
    rtk_section_begin(writer, RTK_TAG_ROOT_MOTION);
    rtk_buffer_write(&writer->out, body->data, body->size);
    return rtk_section_end(writer);
}

bool rtk_extras_write(rtk_context *context, const rtk_extras *self, const rtk_compress_job *job,
                      const rtk_import_options *options, rtk_clip_output *output) {
    rtk_container_writer *writer = output->writer;
    size_t start = writer->out.size;
    const rtk_float_job floats = float_job_of(self, job);
    bool done = (!self->reference.kind || rtk_write_reference(context, &self->reference, self->rig, job,
                                                              output->tracks_start, writer)) &&
                (!self->root_motion.size || write_root_motion(&self->root_motion, writer)) &&
                rtk_write_floats(context, &floats, self->settings.float_precision, output->info->rate,
                                 options->max_rate, writer);
    output->info->bytes += writer->out.size - start;
    return done;
}

rtk_clip_extras rtk_clip_extras_in(const rtk_file *file, const rtk_clip *clip) {
    return (rtk_clip_extras){rtk_node_name(file, rtk_root_motion_node(clip)),
                             rtk_additive_reference_name(clip), clip->info.float_precision};
}

bool rtk_extras_verify(rtk_context *context, const rtk_extras *self, const rtk_clip *clip,
                       const rtk_compress_job *job, const rtk_timeline *timeline, rtk_baked_clip *baked,
                       struct rtk_tracks *tracks) {
    const rtk_float_job floats = float_job_of(self, job);
    *tracks = clip->internal.tracks;
    return rtk_verify_floats(context, &floats, clip) &&
           rtk_repeat_root_motion(context, self->rig, clip, job, timeline, baked) &&
           (!self->reference.kind ||
            (rtk_make_additive(context, &self->reference, job, baked) &&
             rtk_check_reference(context, clip, job) &&
             rtk_apply_to_reference(context, &baked->motion.arena, baked->motion.rest, tracks))) &&
           find_dropped_again(context, self, job, baked);
}
