#include "runtime/float_tracks.h"

#include "runtime/floats.h"
#include "runtime/packed/packed.h"

static uint64_t float_list_bytes(const uint8_t *head) {
    return (uint64_t)rtk_read_u32(head + RTK_FLOATS_CONSTANT_COUNT) * RTK_CONSTANT_FLOAT_BYTES +
           (uint64_t)rtk_read_u32(head + RTK_FLOATS_MOVING_COUNT) *
               (sizeof(uint32_t) + RTK_SCALAR_RANGE_BYTES) +
           (uint64_t)rtk_read_u32(head + RTK_FLOATS_STEP_COUNT) * RTK_STEP_BYTES;
}

/* The section holds its head and its lists. Leaves the key count to the caller. */
static rtk_float_tracks float_tracks_in(const rtk_clip *clip, const rtk_section *section) {
    const uint8_t *head = section->body;
    rtk_float_tracks tracks = {
        .rate = rtk_read_f64(head),
        .map = {.frame_count = rtk_read_u32(head + RTK_FLOATS_FRAME_COUNT),
                .step_count = rtk_read_u32(head + RTK_FLOATS_STEP_COUNT)},
        .constants = head + RTK_FLOATS_HEAD_BYTES,
        .constant_count = rtk_read_u32(head + RTK_FLOATS_CONSTANT_COUNT),
        .moving = {.count = rtk_read_u32(head + RTK_FLOATS_MOVING_COUNT), .profile = clip->info.profile}};
    rtk_scalars *moving = &tracks.moving;
    tracks.map.end = rtk_end_position(clip->info.duration, tracks.rate, tracks.map.frame_count);
    tracks.moving_floats = tracks.constants + (size_t)tracks.constant_count * RTK_CONSTANT_FLOAT_BYTES;
    tracks.map.steps = tracks.moving_floats + moving->count * sizeof(uint32_t);
    moving->ranges = tracks.map.steps + (size_t)tracks.map.step_count * RTK_STEP_BYTES;
    moving->keys = moving->ranges + (size_t)moving->count * RTK_SCALAR_RANGE_BYTES;
    moving->size = (size_t)(head + section->size - moving->keys);
    return tracks;
}

static bool float_lists_are_sound(const rtk_float_tracks *tracks, uint32_t float_count) {
    bool all = true;
    for (size_t i = 0; i < tracks->constant_count; i++) {
        const uint8_t *constant = tracks->constants + i * RTK_CONSTANT_FLOAT_BYTES;
        all &= rtk_read_u32(constant) < float_count && rtk_are_finite(constant + sizeof(uint32_t), 1);
    }
    for (size_t i = 0; i < tracks->moving.count; i++) {
        all &= rtk_read_u32(tracks->moving_floats + i * sizeof(uint32_t)) < float_count;
    }
    return all;
}

static const char *add_float_unpack_size(const rtk_scalars *moving, size_t *unpack_size) {
    const struct rtk_tracks archive = rtk_scalars_as_tracks(moving);
    size_t size = 0;
    const char *fault = rtk_archive_inspect(&archive, &size);
    *unpack_size += size;
    return *unpack_size < size ? "an archive too large for this machine" : fault;
}

const char *rtk_float_tracks_read(rtk_clip *clip, const rtk_section *section) {
    if (section->size < RTK_FLOATS_HEAD_BYTES ||
        float_list_bytes(section->body) > section->size - RTK_FLOATS_HEAD_BYTES) {
        return "floats that do not fit their section";
    }
    rtk_float_tracks tracks = float_tracks_in(clip, section);
    clip->info.float_precision = rtk_read_f32(section->body + RTK_FLOATS_PRECISION);
    if (!rtk_is_finite(clip->info.float_precision) || !(clip->info.float_precision > 0) ||
        !float_lists_are_sound(&tracks, clip->info.float_count)) {
        return "a float that the file does not name, or a bad number among the floats";
    }
    if (!tracks.moving.count) {
        return tracks.moving.size || tracks.map.step_count ? "keys or steps without a float that moves"
                                                           : NULL;
    }
    if (!rtk_timing_is_sound(clip->info.duration, tracks.rate, tracks.map.frame_count)) {
        return "floats whose rate and frame count disagree with the clip's duration";
    }
    clip->internal.extras.of.float_keys = tracks.moving.keys;
    const char *fault = rtk_time_map_check(&tracks.map, &tracks.moving.key_count);
    fault = fault ? fault : rtk_scalars_check(&tracks.moving);
    if (fault || clip->info.profile != RTK_PROFILE_ARCHIVE) {
        return fault;
    }
    return add_float_unpack_size(&tracks.moving, &clip->info.unpack_size);
}

bool rtk_float_tracks_of(const rtk_clip *clip, rtk_float_tracks *tracks) {
    rtk_section section;
    if (!rtk_clip_section(clip, RTK_TAG_FLOATS, &section)) {
        return false;
    }
    *tracks = float_tracks_in(clip, &section);
    if (tracks->moving.count) {
        tracks->moving.keys = clip->internal.extras.of.float_keys;
        tracks->moving.key_count = rtk_time_map_locate(&tracks->map, tracks->map.end).key + 1;
    }
    return true;
}

const char *rtk_float_tracks_unpack(rtk_clip *clip, uint8_t *buffer) {
    rtk_float_tracks tracks;
    if (clip->info.profile != RTK_PROFILE_ARCHIVE || !rtk_float_tracks_of(clip, &tracks) ||
        !tracks.moving.count) {
        return NULL;
    }
    const struct rtk_tracks archive = rtk_scalars_as_tracks(&tracks.moving);
    struct rtk_tracks unpacked = archive;
    size_t size = 0;
    const char *fault = rtk_archive_inspect(&archive, &size);
    fault = fault ? fault : rtk_archive_unpack(&archive, buffer + clip->info.unpack_size - size, &unpacked);
    clip->internal.extras.of.float_keys = unpacked.data;
    return fault;
}

void rtk_clip_sample_floats(const rtk_clip *clip, double time, rtk_wrap wrap, float *values) {
    const rtk_clip_info *info = &clip->info;
    if (!info->float_count) {
        return;
    }
    if (info->additive) {
        memset(values, 0, info->float_count * sizeof *values);
    } else {
        memcpy(values, clip->internal.extras.of.float_rests, info->float_count * sizeof *values);
    }
    rtk_float_tracks tracks;
    if (!rtk_float_tracks_of(clip, &tracks)) {
        return;
    }
    for (size_t i = 0; i < tracks.constant_count; i++) {
        const uint8_t *constant = tracks.constants + i * RTK_CONSTANT_FLOAT_BYTES;
        values[rtk_read_u32(constant)] = rtk_read_f32(constant + sizeof(uint32_t));
    }
    if (tracks.moving.count) {
        time = rtk_time_in_clip(time, info->duration, wrap);
        rtk_scalars_sample(clip, &tracks.moving,
                           rtk_time_map_at(&tracks.map, time, info->duration, tracks.rate),
                           tracks.moving_floats, values);
    }
}
