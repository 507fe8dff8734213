/* Finds, checks and opens clips. */
#include "portable/utf8.h"
#include "runtime/additive.h"
#include "runtime/float_tracks.h"
#include "runtime/floats.h"
#include "runtime/root_motion.h"
#include "runtime/time_map.h"
#include "runtime/tracks.h"

bool rtk_timing_is_sound(double duration, double rate, uint32_t frame_count) {
    double frames = duration * rate;
    if (!rtk_is_finite(rate) || !(rate > 0) || frame_count == 0) {
        return false;
    }
    if (frame_count == 1) {
        return duration == 0;
    }
    return frames > frame_count - 2.0 && frames < frame_count - 1.0 + RTK_END_SLACK;
}

static const char *read_head(const rtk_section *section, rtk_clip_info *info) {
    if (section->size <= RTK_CLIP_HEAD_BYTES) {
        return "a clip shorter than its head";
    }
    const uint8_t *head = section->body;
    *info = (rtk_clip_info){.name = (const char *)head + RTK_CLIP_HEAD_BYTES,
                            .start = rtk_read_f64(head),
                            .duration = rtk_read_f64(head + RTK_CLIP_DURATION),
                            .rate = rtk_read_f64(head + RTK_CLIP_RATE),
                            .frame_count = rtk_read_u32(head + RTK_CLIP_FRAME_COUNT),
                            .step_count = rtk_read_u32(head + RTK_CLIP_STEP_COUNT),
                            .profile = (rtk_profile)head[RTK_CLIP_PROFILE],
                            .channels = (rtk_channels)head[RTK_CLIP_CHANNELS],
                            .precision = rtk_read_f32(head + RTK_CLIP_PRECISION),
                            .shell = rtk_read_f32(head + RTK_CLIP_SHELL),
                            .max_angle = rtk_read_f32(head + RTK_CLIP_MAX_ANGLE)};
    if (!rtk_is_finite(info->start) || !rtk_timing_is_sound(info->duration, info->rate, info->frame_count)) {
        return "a clip whose duration, rate and frame count disagree";
    }
    if (info->profile < RTK_PROFILE_RUNTIME || info->profile > RTK_PROFILE_RAW ||
        info->channels < RTK_CHANNELS_R || info->channels > RTK_CHANNELS_TRS ||
        !rtk_are_finite(head + RTK_CLIP_PRECISION, 3)) {
        return "a clip with a bad profile, channels or bound";
    }
    return NULL;
}

/* Fills all of `clip` but its size in the file, and leaves the tracks unopened. */
static const char *read_clip(const rtk_file *file, const rtk_section *section, rtk_clip *clip) {
    *clip = (rtk_clip){.node_count = file->node_count};
    const char *fault = read_head(section, &clip->info);
    if (fault) {
        return fault;
    }
    const uint8_t *end = section->body + section->size;
    const uint8_t *name = section->body + RTK_CLIP_HEAD_BYTES;
    const uint8_t *name_end = (const uint8_t *)memchr(name, 0, (size_t)(end - name));
    if (!name_end || !rtk_utf8_is_valid(name, (size_t)(name_end - name))) {
        return "a clip name that is unfinished or not UTF-8";
    }
    clip->internal.steps = name_end + 1;
    if (clip->info.step_count > (size_t)(end - clip->internal.steps) / RTK_STEP_BYTES) {
        return "more steps than the clip has room for";
    }
    struct rtk_tracks *tracks = &clip->internal.tracks;
    tracks->data = clip->internal.steps + (size_t)clip->info.step_count * RTK_STEP_BYTES;
    tracks->size = (size_t)(end - tracks->data);
    tracks->rest_rotations = rtk_node_array_of(file, RTK_NODE_ROTATIONS);
    tracks->rest_translations = rtk_node_array_of(file, RTK_NODE_TRANSLATIONS);
    tracks->rest_scales = rtk_node_array_of(file, RTK_NODE_SCALES);
    tracks->node_count = file->node_count;
    tracks->has_trs = clip->info.channels == RTK_CHANNELS_TRS;
    rtk_time_map map = rtk_clip_time_map(clip);
    fault = rtk_time_map_check(&map, &tracks->key_count);
    if (!fault && clip->info.profile == RTK_PROFILE_ARCHIVE) {
        fault = rtk_archive_inspect(tracks, &clip->info.unpack_size);
    }
    return fault;
}

/* Takes the section at `*offset` as the clip's, if it has that tag. */
static bool adopt_section(const rtk_file *file, size_t *offset, const char *tag, rtk_clip *clip,
                          rtk_section *section) {
    size_t next = *offset;
    if (!rtk_section_next(file, &next, section) || !rtk_section_is(section, tag)) {
        return false;
    }
    *offset = next;
    clip->internal.extras.of.section_count++;
    return true;
}

static const char *read_clip_extras(const rtk_file *file, size_t *offset, rtk_clip *clip) {
    rtk_axis up = file->coordinates.up;
    clip->info.float_count = rtk_float_count(file);
    clip->internal.extras.of.sections = file->internal.data + *offset;
    clip->internal.extras.of.float_rests = rtk_float_rests_of(file);
    clip->internal.extras.of.up = (uint32_t)(up < 0 ? -up : up) - 1;
    const char *fault = NULL;
    rtk_section section;
    if (adopt_section(file, offset, RTK_TAG_ADDITIVE, clip, &section)) {
        fault = rtk_additive_read(clip, &section);
    }
    if (!fault && adopt_section(file, offset, RTK_TAG_ROOT_MOTION, clip, &section)) {
        fault = rtk_root_motion_read(clip, &section);
    }
    if (!fault && adopt_section(file, offset, RTK_TAG_FLOATS, clip, &section)) {
        fault = rtk_float_tracks_read(clip, &section);
    }
    return fault;
}

const char *rtk_clip_check(const rtk_file *file, const rtk_section *section, size_t *offset) {
    rtk_clip clip;
    const char *fault = read_clip(file, section, &clip);
    fault = fault ? fault : read_clip_extras(file, offset, &clip);
    if (fault || clip.info.profile == RTK_PROFILE_ARCHIVE) {
        return fault;
    }
    return rtk_tracks_open(&clip.internal.tracks, clip.info.profile, NULL);
}

static size_t clip_offset(const rtk_file *file, uint32_t index) {
    if (index == file->clip_count) {
        return file->internal.size;
    }
    return (size_t)rtk_read_u64(file->internal.clip_offsets + (size_t)index * RTK_INDEX_ENTRY_BYTES);
}

bool rtk_clip_read(const rtk_file *file, uint32_t index, rtk_clip *clip) {
    if (index >= file->clip_count) {
        return false;
    }
    size_t offset = clip_offset(file, index);
    size_t bytes = clip_offset(file, index + 1) - offset + RTK_INDEX_ENTRY_BYTES;
    rtk_section section;
    if (!rtk_section_next(file, &offset, &section) || read_clip(file, &section, clip) ||
        read_clip_extras(file, &offset, clip)) {
        return false;
    }
    clip->info.bytes = bytes;
    return true;
}

bool rtk_clip_describe(const rtk_file *file, uint32_t index, rtk_clip_info *info) {
    rtk_clip clip;
    if (!rtk_clip_read(file, index, &clip)) {
        return false;
    }
    *info = clip.info;
    return true;
}

int32_t rtk_clip_find(const rtk_file *file, const char *name) {
    for (uint32_t index = 0; name && index < file->clip_count; index++) {
        const uint8_t *head = file->internal.data + clip_offset(file, index) + RTK_SECTION_HEAD_BYTES;
        if (strcmp((const char *)head + RTK_CLIP_HEAD_BYTES, name) == 0) {
            return (int32_t)index;
        }
    }
    return -1;
}

rtk_status rtk_clip_open(rtk_clip *clip, const rtk_file *file, uint32_t index, void *buffer,
                         size_t buffer_size, rtk_error *error) {
    if (!clip || !file) {
        return rtk_runtime_error(error, RTK_ERROR_ARGUMENT, "rtk_clip_open: `clip` or `file` is NULL");
    }
    *clip = (rtk_clip){0};
    rtk_clip opened;
    if (!rtk_clip_read(file, index, &opened)) {
        return rtk_runtime_error(error, RTK_ERROR_ARGUMENT, "there is no clip %u: the file has %u",
                                 (unsigned)index, (unsigned)file->clip_count);
    }
    if (opened.info.unpack_size > (buffer ? buffer_size : 0)) {
        return rtk_runtime_error(
            error, RTK_ERROR_ARGUMENT,
            "clip %u is an archive; give rtk_clip_open a buffer of its unpack_size, %zu bytes",
            (unsigned)index, opened.info.unpack_size);
    }
    const char *fault = rtk_tracks_open(&opened.internal.tracks, opened.info.profile, (uint8_t *)buffer);
    fault = fault ? fault : rtk_float_tracks_unpack(&opened, (uint8_t *)buffer);
    if (fault) {
        return rtk_runtime_error(error, RTK_ERROR_MALFORMED, "clip %u: %s; import it again from its source",
                                 (unsigned)index, fault);
    }
    *clip = opened;
    return RTK_OK;
}
