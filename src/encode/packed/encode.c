#include "encode/packed/encode.h"

#include "encode/packed/anchors.h"
#include "encode/packed/segments.h"
#include "encode/packed/trials.h"

/* Effort 1 tries the first, and each higher effort three times as many. The first gave about the fewest bytes
 * for its time on some forty public character clips; the others are spread around it, and search longer. */
static const rtk_tuning tunings[] = {
    {5, 0.6F, 0.8F, 0.8F, 0.5F, 0.6F, 100, 220},     {4, 0.8F, 0.6F, 0.74F, 0.4F, 0.75F, 300, 800},
    {7, 0.45F, 0.8F, 0.86F, 0.55F, 0.75F, 300, 800}, {5, 0.6F, 0.7F, 0.81F, 0.5F, 0.8F, 600, 800},
    {3, 0.3F, 0.9F, 0.7F, 0.3F, 0.8F, 600, 800},     {8, 0.7F, 0.5F, 0.78F, 0.6F, 0.8F, 600, 800},
    {6, 1, 0.7F, 0.62F, 0.35F, 0.8F, 600, 800},      {4, 0.5F, 1, 0.84F, 0.45F, 0.8F, 600, 800},
    {6, 0.7F, 0.6F, 0.9F, 0.65F, 0.8F, 600, 800}};

/* A short clip's size depends most on luck, and costs the least time to try again. */
uint32_t rtk_attempt_count(const rtk_compress_job *job) {
    const uint32_t short_clip_keys = 128;
    uint32_t effort = job->effort > 1 ? job->effort : 1;
    effort += job->profile == RTK_PROFILE_ARCHIVE && job->motion->key_count <= short_clip_keys;
    return effort == 1 ? 1 : effort == 2 ? 3 : RTK_COUNT_OF(tunings);
}

bool rtk_encode_packed(rtk_context *context, const rtk_compress_job *job, uint32_t attempt, rtk_buffer *out) {
    rtk_clip_plan plan = {.tuning = tunings[attempt], .job = job, .motion = job->motion};
    if (!rtk_pays_for_widths(
            &plan)) { /* a longer search pays where every bit counts, and not only whole bytes */
        plan.tuning.most_error += 0.2F;
        plan.tuning.repairs *= 2;
    }
    rtk_bundle_list bundles = {0};
    bool done = rtk_plan_clip(context, &plan) &&
                (rtk_has_time_for_trials(&plan) ? rtk_fit_by_trials(context, &plan)
                                                : rtk_fit_anchors(context, &plan)) &&
                rtk_list_bundles(context, &plan, &bundles) && rtk_fit_segments(context, &plan, &bundles) &&
                rtk_write_bundles(context, &plan, &bundles, out);
    rtk_release_bundles(context, &bundles);
    rtk_arena_release(context, &plan.arena);
    return done;
}
