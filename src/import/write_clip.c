#include "import/write_clip.h"

#include "encode/raw_writer.h"
#include "import/margins.h"
#include "runtime/container.h"

static bool write_section(rtk_context *context, const rtk_compress_job *job, const rtk_timeline *timeline,
                          rtk_clip_output *output) {
    rtk_buffer *out = &output->writer->out;
    size_t start = out->size;
    output->info->profile = job->profile;
    rtk_container_begin_clip(output->writer, output->info, timeline);
    output->tracks_start = out->size;
    bool done = job->profile == RTK_PROFILE_RAW
                    ? rtk_write_raw(job, out, &output->measurement, output->track_bytes)
                    : rtk_compress(context, job, out, &output->measurement, output->track_bytes);
    output->info->bytes = out->size - start + RTK_INDEX_ENTRY_BYTES;
    return done && rtk_section_end(output->writer);
}

/* Under a lifted scale, offsets grow by more than the packed profiles' fixed steps can always span. */
static bool floats_would_do(const rtk_context *context, const rtk_compress_job *job,
                            const rtk_baked_clip *baked) {
    bool has_lifted_scale = false;
    for (uint32_t node = 0; node < baked->motion.node_count; node++) {
        has_lifted_scale |= baked->findings[node].has_lifted_scale;
    }
    return context->error.status == RTK_ERROR_PRECISION && job->has_trs && has_lifted_scale;
}

bool rtk_write_clip(rtk_context *context, const rtk_compress_job *job, const rtk_timeline *timeline,
                    rtk_baked_clip *baked, rtk_clip_output *output) {
    rtk_margins margins;
    if (!rtk_margins_find(context, baked, job->bounds, &margins) ||
        !rtk_margins_check(context, &margins, job)) {
        return false;
    }
    rtk_compress_job inner = *job;
    inner.bounds = margins.inner;
    bool done = write_section(context, &inner, timeline, output);
    if (!done && floats_would_do(context, job, baked)) {
        context->error = (rtk_error){0};
        rtk_container_drop_clip(output->writer);
        rtk_warn(context,
                 "clip '%s': stored with the raw profile, since compression cannot hold the bound under its "
                 "zero scale; scale the descendants to zero too, or loosen --precision",
                 job->clip_name);
        inner.profile = RTK_PROFILE_RAW;
        done = write_section(context, &inner, timeline, output);
    }
    if (done) {
        rtk_margins_add(&margins, &output->measurement);
    }
    return done;
}
