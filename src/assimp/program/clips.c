#include "assimp/program/describe.h"

#include <assimp/anim.h>
#include <stdio.h>
#include <string.h>

enum {
    RECENT_TIMELINES = 4 /* as far back as a twin is looked for */
};

static const double USUAL_TICKS_PER_SECOND = 25; /* what Assimp's viewer assumes */

typedef struct clip_job {
    rtk_conversion *conversion;
    rtk_keyed_clip clip;
    double ticks_per_second;
    size_t *channels_seen; /* for each run of `by_name`, at its first index */
} clip_job;

static size_t key_count(const struct aiNodeAnim *channel, rtk_keyed_part part) {
    if (part == RTK_KEYED_ROTATION) {
        return channel->mRotationKeys ? channel->mNumRotationKeys : 0;
    }
    if (part == RTK_KEYED_SCALE) {
        return channel->mScalingKeys ? channel->mNumScalingKeys : 0;
    }
    return channel->mPositionKeys ? channel->mNumPositionKeys : 0;
}

/* Returns the key's tick. Assimp keeps w first. */
static double read_key(const struct aiNodeAnim *channel, rtk_keyed_part part, size_t index, float *value) {
    if (part == RTK_KEYED_ROTATION) {
        const struct aiQuatKey *key = &channel->mRotationKeys[index];
        const float q[] = {(float)key->mValue.x, (float)key->mValue.y, (float)key->mValue.z,
                           (float)key->mValue.w};
        memcpy(value, q, sizeof q);
        return key->mTime;
    }
    const struct aiVectorKey *key =
        &(part == RTK_KEYED_SCALE ? channel->mScalingKeys : channel->mPositionKeys)[index];
    const float v[] = {(float)key->mValue.x, (float)key->mValue.y, (float)key->mValue.z};
    memcpy(value, v, sizeof v);
    return key->mTime;
}

static bool share_timeline(const rtk_conversion *job, const double *times, size_t count, uint32_t *index) {
    rtk_description *description = job->description;
    size_t known = description->timelines.count;
    for (size_t i = known > RECENT_TIMELINES ? known - RECENT_TIMELINES : 0; i < known; i++) {
        const rtk_keyed_times *twin = &description->timelines.items[i];
        if (twin->count == count &&
            memcmp((const void *)twin->times, (const void *)times, count * sizeof *times) == 0) {
            *index = (uint32_t)i;
            return true;
        }
    }
    double *kept = rtk_arena_allocate(job->context, description->arena, count, sizeof *kept);
    *index = (uint32_t)known;
    return kept && RTK_PUSH(job->context, description->arena, &description->timelines,
                            (rtk_keyed_times){memcpy(kept, times, count * sizeof *times), count});
}

/* A part without keys stays at rest. */
static bool add_track(clip_job *job, const struct aiNodeAnim *channel, uint32_t node, rtk_keyed_part part) {
    rtk_context *context = job->conversion->context;
    rtk_arena *arena = job->conversion->description->arena;
    size_t count = key_count(channel, part);
    if (!count) {
        return true;
    }
    float *values = rtk_arena_allocate(context, arena, count, rtk_keyed_width(part) * sizeof *values);
    double *times = rtk_allocate(context, count, sizeof *times);
    rtk_keyed_track track = {.node = node, .part = part, .interpolation = RTK_KEYED_LINEAR, .values = values};
    bool ok = values && times;
    for (size_t i = 0; ok && i < count; i++) {
        times[i] = read_key(channel, part, i, values + i * rtk_keyed_width(part)) / job->ticks_per_second;
    }
    if (ok && count > 1) { /* single keys are mostly Assimp's own fillers */
        job->clip.start = fmin(job->clip.start, times[0]);
        job->clip.end = fmax(job->clip.end, times[count - 1]);
    }
    ok = ok && share_timeline(job->conversion, times, count, &track.timeline) &&
         RTK_PUSH(context, arena, &job->clip.tracks, track);
    rtk_release(context, times);
    return ok;
}

static bool repeats(enum aiAnimBehaviour behaviour) {
    return behaviour == aiAnimBehaviour_LINEAR || behaviour == aiAnimBehaviour_REPEAT;
}

/* Channels with one name go to the nodes of that name in order, which is a guess. */
static bool add_channel(clip_job *job, const struct aiNodeAnim *channel) {
    rtk_conversion *conversion = job->conversion;
    const char *name = channel->mNodeName.data;
    size_t count;
    const rtk_named_node *namesakes = rtk_assimp_find_nodes(conversion, &channel->mNodeName, &count);
    size_t rank = count ? job->channels_seen[namesakes - conversion->by_name]++ : 0;
    if (rank >= count) {
        rtk_warn(conversion->context, "clip '%s', node '%s': keys were dropped, since %s; export it again",
                 job->clip.name, name, count ? "the node has others already" : "there is no such node");
        return true;
    }
    if (count > 1 && rank == 0) {
        rtk_warn(
            conversion->context,
            "clip '%s': %zu nodes are named '%s', and Assimp does not say which has which keys; rename them",
            job->clip.name, count, name);
    }
    if (repeats(channel->mPreState) || repeats(channel->mPostState)) {
        rtk_warn(conversion->context,
                 "clip '%s', node '%s': its first and last keys hold, where the file "
                 "extrapolates; bake the animation",
                 job->clip.name, name);
    }
    return add_track(job, channel, namesakes[rank].node, RTK_KEYED_TRANSLATION) &&
           add_track(job, channel, namesakes[rank].node, RTK_KEYED_ROTATION) &&
           add_track(job, channel, namesakes[rank].node, RTK_KEYED_SCALE);
}

static double tick_rate(const rtk_conversion *job, const struct aiAnimation *animation, const char *clip) {
    double rate = animation->mTicksPerSecond;
    if (rate > 0 && isfinite(rate)) {
        return rate;
    }
    rtk_warn(job->context,
             "clip '%s': the file does not say how fast it plays, so 25 ticks a second were assumed; "
             "export it with a frame rate",
             clip);
    return USUAL_TICKS_PER_SECOND;
}

static bool add_clip(rtk_conversion *conversion, unsigned index) {
    rtk_context *context = conversion->context;
    rtk_description *description = conversion->description;
    const struct aiAnimation *animation = conversion->scene->mAnimations[index];
    char numbered[32];
    snprintf(numbered, sizeof numbered, "animation%u", index);
    const char *name = animation->mName.data[0] ? animation->mName.data : numbered;
    clip_job job = {.conversion = conversion, .ticks_per_second = tick_rate(conversion, animation, name)};
    job.clip.name = rtk_arena_copy_text(context, description->arena, name, strlen(name));
    job.clip.end = fmax(animation->mDuration / job.ticks_per_second, 0);
    job.channels_seen = rtk_allocate(context, conversion->source.count, sizeof *job.channels_seen);
    bool ok = job.clip.name && job.channels_seen;
    for (unsigned i = 0; ok && i < animation->mNumChannels; i++) {
        ok = add_channel(&job, animation->mChannels[i]);
    }
    rtk_release(context, job.channels_seen);
    /* Elsewhere a tick is not a frame: glTF's and COLLADA's are milliseconds. FBX without a rate gets 1. */
    if (conversion->format == RTK_SOURCE_FBX && job.ticks_per_second > 1) {
        description->stated_rate = job.ticks_per_second;
    }
    return ok &&
           (!job.clip.tracks.count || RTK_PUSH(context, description->arena, &description->clips, job.clip));
}

bool rtk_assimp_describe_clips(rtk_conversion *job) {
    for (unsigned i = 0; i < job->scene->mNumAnimations; i++) {
        if (job->scene->mAnimations[i]->mNumChannels && !add_clip(job, i)) {
            return false;
        }
    }
    return true;
}
