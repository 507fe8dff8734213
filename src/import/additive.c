#include "import/additive.h"

#include "import/mismatch.h"
#include "runtime/additive.h"
#include "runtime/tracks.h"

/* Of each bound: left for the rounding of a difference, and of putting it back. */
#define ROUNDING_SHARE 0.01

rtk_additive rtk_additive_kind(const char *value) {
    if (!value) {
        return RTK_ADDITIVE_NONE;
    }
    return strcmp(value, "first") == 0  ? RTK_ADDITIVE_FIRST
           : strcmp(value, "rest") == 0 ? RTK_ADDITIVE_REST
                                        : RTK_ADDITIVE_CLIP;
}

static const float *channel_of(const rtk_transform *transform, uint32_t channel) {
    return channel == 0 ? transform->rotation : channel == 1 ? transform->translation : transform->scale;
}

static const rtk_channel *keys_of(const rtk_track *track, uint32_t channel) {
    return channel == 0 ? &track->rotation : channel == 1 ? &track->translation : &track->scale;
}

static const rtk_transform *first_pose(rtk_context *context, rtk_arena *arena, const rtk_motion *motion) {
    rtk_transform *pose = rtk_arena_allocate(context, arena, motion->node_count, sizeof *pose);
    for (uint32_t node = 0; pose && node < motion->node_count; node++) {
        memcpy(pose[node].rotation, motion->tracks[node].rotation.values, sizeof pose->rotation);
        memcpy(pose[node].translation, motion->tracks[node].translation.values, sizeof pose->translation);
        memcpy(pose[node].scale, motion->tracks[node].scale.values, sizeof pose->scale);
    }
    return pose;
}

static bool take_floats(rtk_context *context, rtk_arena *arena, const rtk_scene *scene, size_t clip,
                        rtk_named_floats *floats) {
    if (!scene->floats.count) {
        return true;
    }
    void *scratch = rtk_allocate(context, scene->scratch_size, 1);
    double *values = rtk_allocate(context, scene->floats.count, sizeof *values);
    bool done = scratch && values;
    if (done) {
        scene->evaluate_floats(scene, clip, scene->clips.items[clip].start, scratch, values);
    }
    for (size_t i = 0; done && i < scene->floats.count; i++) {
        done = !isfinite(values[i]) ||
               rtk_named_floats_add(context, arena, floats, scene->floats.items[i].name, values[i]);
    }
    rtk_release(context, scratch);
    rtk_release(context, values);
    return done;
}

bool rtk_reference_take(rtk_context *context, rtk_arena *arena, const rtk_rig *rig, size_t clip,
                        const char *given_name, rtk_reference *reference) {
    const rtk_scene_clip *source = &rig->scene->clips.items[clip];
    *reference =
        (rtk_reference){.kind = RTK_ADDITIVE_CLIP,
                        .given_name = rtk_arena_copy_text(context, arena, given_name, strlen(given_name)),
                        .clip_name = rtk_arena_copy_text(context, arena, source->name, strlen(source->name))};
    rtk_timeline timeline;
    rtk_baked_clip baked = {0};
    rtk_timeline_begin(context, &timeline, source->start, 0, source->rate);
    if (reference->given_name && reference->clip_name && rtk_timeline_list_keys(context, &timeline) &&
        rtk_bake_clip(context, rig, clip, true, &timeline, &baked)) {
        reference->pose = first_pose(context, arena, &baked.motion);
    }
    rtk_arena_release(context, &baked.motion.arena);
    rtk_timeline_release(context, &timeline);
    return reference->pose && take_floats(context, arena, rig->scene, clip, &reference->floats);
}

static bool leaves_zero(const rtk_channel *scales, uint32_t key_count, const float reference[3]) {
    for (size_t key = 0; key < (scales->stride ? key_count : 1); key++) {
        for (size_t i = 0; i < 3; i++) {
            if (reference[i] == 0 && rtk_channel_key(scales, key)[i] != 0) {
                return true;
            }
        }
    }
    return false;
}

/* So that the first difference turns the shorter way. */
static void start_in_hemisphere(const float reference[4], uint32_t key_count, const rtk_channel *rotations) {
    if (rtk_dquat_dot(rtk_dquat_load(reference), rtk_dquat_load(rotations->values)) < 0) {
        for (size_t i = 0; i < (rotations->stride ? key_count : 1) * (size_t)4; i++) {
            rotations->values[i] = 0 - rotations->values[i];
        }
    }
}

bool rtk_make_additive(rtk_context *context, const rtk_reference *reference, const rtk_compress_job *job,
                       rtk_baked_clip *baked) {
    rtk_motion *motion = &baked->motion;
    if (reference->kind != RTK_ADDITIVE_REST) {
        motion->rest = reference->kind == RTK_ADDITIVE_CLIP ? reference->pose
                                                            : first_pose(context, &motion->arena, motion);
    }
    for (uint32_t node = 0; motion->rest && node < motion->node_count; node++) {
        const rtk_track *track = &motion->tracks[node];
        if (job->has_trs && leaves_zero(&track->scale, motion->key_count, motion->rest[node].scale)) {
            return rtk_fail(context, RTK_ERROR_ARGUMENT,
                            "clip '%s', node '%s': its scale is zero in the reference pose, so no ratio "
                            "gives the clip's; choose another --additive, or --tracks r",
                            job->clip_name, job->node_names[node]);
        }
        start_in_hemisphere(motion->rest[node].rotation, motion->key_count, &track->rotation);
        baked->findings[node].rounding_shift += ROUNDING_SHARE * job->bounds[node].precision;
    }
    return motion->rest;
}

/* The three arrays of a pose, in one block. */
static bool make_pose(rtk_context *context, rtk_arena *arena, size_t count, rtk_pose *pose) {
    float *values = rtk_arena_allocate(context, arena, count, sizeof(rtk_transform));
    if (values) {
        *pose = (rtk_pose){(float(*)[4])values, (float(*)[3])(values + 4 * count),
                           (float(*)[3])(values + 7 * count)};
    }
    return values;
}

static float *slot_of(const rtk_pose *pose, size_t node, uint32_t channel) {
    return channel == 0   ? pose->rotations[node]
           : channel == 1 ? pose->translations[node]
                          : pose->scales[node];
}

static void rest_on(const rtk_pose *pose, struct rtk_tracks *tracks) {
    tracks->rest_rotations = (const uint8_t *)pose->rotations;
    tracks->rest_translations = (const uint8_t *)pose->translations;
    tracks->rest_scales = (const uint8_t *)pose->scales;
}

/* Samples the tracks over a rest pose of NaN, which so marks each channel that they do not store. */
static bool find_stored_channels(rtk_context *context, rtk_arena *arena, const rtk_compress_job *job,
                                 struct rtk_tracks tracks, rtk_pose *sampled) {
    rtk_pose marks;
    size_t unpack_size = 0;
    if (!make_pose(context, arena, tracks.node_count, &marks) ||
        !make_pose(context, arena, tracks.node_count, sampled)) {
        return false;
    }
    memset(marks.rotations, 0xFF, tracks.node_count * sizeof(rtk_transform));
    memset(sampled->rotations, 0xFF, tracks.node_count * sizeof(rtk_transform));
    rest_on(&marks, &tracks);
    const char *fault =
        job->profile == RTK_PROFILE_ARCHIVE ? rtk_archive_inspect(&tracks, &unpack_size) : NULL;
    uint8_t *unpacked = rtk_arena_allocate(context, arena, unpack_size, 1);
    if (!unpacked) {
        return false;
    }
    fault = fault ? fault : rtk_tracks_open(&tracks, job->profile, unpacked);
    if (fault) {
        return rtk_fail(context, RTK_ERROR_PRECISION, "clip '%s': the encoder wrote %s; please report this",
                        job->clip_name, fault);
    }
    rtk_tracks_sample(&tracks, job->profile, 0, 0, sampled);
    return true;
}

static rtk_reference_form form_of(const rtk_rig *rig, const rtk_compress_job *job, const rtk_pose *sampled,
                                  uint32_t node, uint32_t channel) {
    const float *reference = channel_of(&job->motion->rest[node], channel);
    const rtk_channel *keys = keys_of(&job->motion->tracks[node], channel);
    size_t bytes = rtk_reference_bytes(channel);
    bool never_differs = !keys->stride && memcmp(keys->values, reference, bytes) == 0;
    if (isnan(*slot_of(sampled, node, channel)) || (job->profile == RTK_PROFILE_RAW && never_differs)) {
        return RTK_REFERENCE_UNUSED;
    }
    bool is_rest = memcmp(channel_of(&rig->rest[node], channel), reference, bytes) == 0;
    return is_rest ? RTK_REFERENCE_REST : RTK_REFERENCE_STORED;
}

static bool write_section(const rtk_reference *reference, const rtk_rig *rig, const rtk_compress_job *job,
                          const rtk_pose *sampled, rtk_container_writer *writer) {
    const rtk_motion *motion = job->motion;
    rtk_buffer *out = &writer->out;
    rtk_section_begin(writer, RTK_TAG_ADDITIVE);
    rtk_buffer_write_u8(out, (uint8_t)reference->kind);
    size_t forms = out->size;
    rtk_buffer_extend(out, motion->node_count);
    for (uint32_t node = 0; !out->failed && node < motion->node_count; node++) {
        for (uint32_t channel = 0; channel < RTK_REFERENCE_CHANNELS; channel++) {
            rtk_reference_form form = form_of(rig, job, sampled, node, channel);
            out->data[forms + node] |= (uint8_t)(form << (RTK_REFERENCE_FORM_BITS * channel));
            if (form == RTK_REFERENCE_STORED) {
                rtk_buffer_write(out, channel_of(&motion->rest[node], channel), rtk_reference_bytes(channel));
            }
        }
    }
    const char *name = reference->kind == RTK_ADDITIVE_CLIP ? reference->given_name : "";
    rtk_buffer_write(out, name, strlen(name) + 1);
    return rtk_section_end(writer);
}

bool rtk_write_reference(rtk_context *context, const rtk_reference *reference, const rtk_rig *rig,
                         const rtk_compress_job *job, size_t tracks_start, rtk_container_writer *writer) {
    const struct rtk_tracks tracks = {.data = writer->out.data + tracks_start,
                                      .size = writer->out.size - tracks_start,
                                      .node_count = job->motion->node_count,
                                      .key_count = job->motion->key_count,
                                      .has_trs = job->has_trs};
    rtk_arena arena = {0};
    rtk_pose sampled;
    bool done = find_stored_channels(context, &arena, job, tracks, &sampled) &&
                write_section(reference, rig, job, &sampled, writer);
    rtk_arena_release(context, &arena);
    return done;
}

static bool is_same_channel(const uint8_t *stored, const float *source, uint32_t channel) {
    float values[4] = {0};
    memcpy(values, stored, rtk_reference_bytes(channel));
    if (channel == 0) {
        return rtk_dquat_angle(rtk_dquat_load(values), rtk_dquat_load(source)) <= 1e-6;
    }
    rtk_dvec3 wanted = rtk_dvec3_load(source);
    return rtk_dvec3_length(rtk_dvec3_sub(rtk_dvec3_load(values), wanted)) <=
           1e-6 * rtk_dvec3_length(wanted) + 1e-9;
}

bool rtk_apply_to_reference(rtk_context *context, rtk_arena *arena, const rtk_transform *reference,
                            struct rtk_tracks *tracks) {
    rtk_pose pose;
    if (!make_pose(context, arena, tracks->node_count, &pose)) {
        return false;
    }
    for (uint32_t node = 0; node < tracks->node_count; node++) {
        for (uint32_t channel = 0; channel < RTK_REFERENCE_CHANNELS; channel++) {
            memcpy(slot_of(&pose, node, channel), channel_of(&reference[node], channel),
                   rtk_reference_bytes(channel));
        }
    }
    rest_on(&pose, tracks);
    return true;
}

bool rtk_check_reference(rtk_context *context, const rtk_clip *clip, const rtk_compress_job *job) {
    rtk_reference_cursor cursor = rtk_reference_begin(clip);
    for (uint32_t node = 0; node < clip->node_count; node++) {
        const uint8_t *stored[RTK_REFERENCE_CHANNELS];
        rtk_reference_next(&cursor, stored);
        for (uint32_t channel = 0; channel < RTK_REFERENCE_CHANNELS; channel++) {
            const float *source = channel_of(&job->motion->rest[node], channel);
            if (stored[channel] && !is_same_channel(stored[channel], source, channel)) {
                return rtk_fail(context, RTK_ERROR_MISMATCH,
                                "clip '%s', node '%s': its reference pose is another than in the "
                                ".rtk; " RTK_VERIFY_REMEDY,
                                job->clip_name, job->node_names[node]);
            }
        }
    }
    return true;
}
