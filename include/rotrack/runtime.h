/* Opens a .rtk in memory and samples it. Needs libc and libm only, and never allocates.
 *
 * Quaternions are x, y, z, w. No buffer needs more than its type's alignment. An opened file or clip is
 * plain, read-only data: copy it freely, sample it from many threads, and drop it without closing. */
#ifndef ROTRACK_RUNTIME_H
#define ROTRACK_RUNTIME_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RTK_FORMAT_MAJOR 1
#define RTK_FORMAT_MINOR 1

typedef enum rtk_wrap {
    RTK_WRAP_CLAMP = 0,
    RTK_WRAP_LOOP = 1
} rtk_wrap;

/* The reference pose that an additive clip's samples are differences from. */
typedef enum rtk_additive {
    RTK_ADDITIVE_NONE = 0,  /* the samples are whole poses */
    RTK_ADDITIVE_FIRST = 1, /* the clip's own first pose */
    RTK_ADDITIVE_REST = 2,  /* the rest pose */
    RTK_ADDITIVE_CLIP = 3   /* the first pose of another clip */
} rtk_additive;

typedef struct rtk_transform {
    float rotation[4];
    float translation[3];
    float scale[3];
} rtk_transform;

/* The caller's arrays, each with one element a node. `translations` and `scales` may be NULL. */
typedef struct rtk_pose {
    float (*rotations)[4];
    float (*translations)[3];
    float (*scales)[3];
} rtk_pose;

typedef struct rtk_file {
    uint32_t format_major, format_minor;
    uint32_t node_count, clip_count;
    rtk_coordinates coordinates;
    rtk_space space;
    struct { /* not part of the API */
        const uint8_t *data, *nodes, *clip_offsets;
        size_t size;
        union {
            const uint8_t *names;
            uint64_t room;
        } floats;
        uint64_t reserved[7];
    } internal;
} rtk_file;

typedef struct rtk_clip_info {
    const char *name;       /* UTF-8, inside the file's buffer */
    double start, duration; /* seconds; `start` is on the source's timeline */
    double rate;            /* frame k is at k / rate, and the last at `duration` */
    uint32_t frame_count;
    uint32_t step_count; /* times at which the pose jumps */
    rtk_profile profile;
    rtk_channels channels;
    size_t bytes;       /* all that the clip adds to the file */
    size_t unpack_size; /* the buffer that rtk_clip_open needs: 0 unless the profile is archive */
    /* What the import asked for, in metres and degrees. Single nodes may have had their own. */
    float precision, shell, max_angle;
    float float_precision; /* the same for floats, as a share of a full shape or of a range; 0: it has none */
    uint32_t float_count;  /* the file's: the values that rtk_clip_sample_floats writes */
    rtk_additive additive;
    bool has_root_motion;
    uint64_t reserved[2];
} rtk_clip_info;

/* Not part of the API. */
struct rtk_tracks {
    const uint8_t *data;
    size_t size;
    const uint8_t *rest_rotations, *rest_translations, *rest_scales;
    uint32_t node_count, key_count;
    bool has_trs;
    uint8_t kernel; /* which instruction set samples them */
    uint64_t layout[24];
};

typedef struct rtk_clip {
    rtk_clip_info info;
    uint32_t node_count;
    struct { /* not part of the API */
        const uint8_t *steps;
        struct rtk_tracks tracks;
        union {
            struct {
                const uint8_t *sections, *float_rests, *float_keys;
                uint32_t section_count, up;
            } of;
            uint64_t room[4];
        } extras;
    } internal;
} rtk_clip;

/* The release of the linked library, such as "1.0.0". */
RTK_API const char *rtk_version(void);

/* Checks the whole of `data`, which need not be trusted, and fills `file`. `data` is used in place: keep it
 * alive and unchanged while `file` or its clips are in use. */
RTK_API rtk_status rtk_file_open(rtk_file *file, const void *data, size_t size, rtk_error *error);

/* A node's UTF-8 name; NULL past the last node. Names need not be unique. */
RTK_API const char *rtk_node_name(const rtk_file *file, uint32_t node);

/* A node's parent, which comes before it; -1 for a root or past the last node. */
RTK_API int32_t rtk_node_parent(const rtk_file *file, uint32_t node);

/* Float tracks are single numbers: blend shape weights from 0 to 1, and custom properties. A name is
 * NODE.NAME in UTF-8; NULL past the last. */
RTK_API uint32_t rtk_float_count(const rtk_file *file);
RTK_API const char *rtk_float_name(const rtk_file *file, uint32_t index);

/* The first node, clip or float of that name; -1 if there is none, or `name` is NULL. */
RTK_API int32_t rtk_node_find(const rtk_file *file, const char *name);
RTK_API int32_t rtk_clip_find(const rtk_file *file, const char *name);
RTK_API int32_t rtk_float_find(const rtk_file *file, const char *name);

/* Writes the skeleton's rest pose. */
RTK_API void rtk_pose_rest(const rtk_file *file, const rtk_pose *pose);

/* Writes each float's value without animation, rtk_float_count in all. */
RTK_API void rtk_floats_rest(const rtk_file *file, float *values);

/* Turns a sampled or rest pose into world space, in place, by an engine's usual composition: quaternion,
 * vector, component-wise scale. Translations need `scales` too; without it every scale counts as 1. A file in
 * world space leaves the pose as it is. */
RTK_API void rtk_pose_to_world(const rtk_file *file, const rtk_pose *pose);

/* Describes clip `index` without opening it. Returns false past the last clip. */
RTK_API bool rtk_clip_describe(const rtk_file *file, uint32_t index, rtk_clip_info *info);

/* Readies clip `index` for sampling. An archive clip is unpacked into `buffer`, which must hold `unpack_size`
 * bytes and outlive `clip`; the other profiles take NULL and 0. */
RTK_API rtk_status rtk_clip_open(rtk_clip *clip, const rtk_file *file, uint32_t index, void *buffer,
                                 size_t buffer_size, rtk_error *error);

/* Writes every node's transform at `time`, in seconds from the clip's start. Any time is safe: NaN, and
 * infinity in a loop, count as 0. Channels that the clip does not store take the rest pose's values.
 *
 * An additive clip gives differences from its reference pose: inverse(reference) * rotation, translation -
 * reference and scale / reference. Channels that it does not store then make no difference. */
RTK_API void rtk_clip_sample(const rtk_clip *clip, double time, rtk_wrap wrap, const rtk_pose *pose);

/* The same at exactly one frame; past the end, at the last. */
RTK_API void rtk_clip_sample_frame(const rtk_clip *clip, uint32_t frame, const rtk_pose *pose);

/* Writes one node's transform, as rtk_clip_sample would. Returns false past the last node. */
RTK_API bool rtk_clip_sample_node(const rtk_clip *clip, uint32_t node, double time, rtk_wrap wrap,
                                  rtk_transform *transform);

/* Writes every float at `time`, rtk_float_count in all. Those that the clip does not drive take their rest
 * values. An additive clip gives differences from its reference. */
RTK_API void rtk_clip_sample_floats(const rtk_clip *clip, double time, rtk_wrap wrap, float *values);

/* Writes how far the character moves over the ground, and turns about the up axis, from time `from` to time
 * `to`, in its own frame at `from`: its place at `to` is its place at `from` * `travel`. Pass times
 * unwrapped: they may be any number of loops apart, and `to` may be the earlier. The scale is 1, and a clip
 * without root motion does not travel. */
RTK_API void rtk_clip_root_motion(const rtk_clip *clip, double from, double to, rtk_wrap wrap,
                                  rtk_transform *travel);

/* The time of a frame, in seconds from the clip's start. */
RTK_API double rtk_clip_frame_time(const rtk_clip *clip, uint32_t frame);

/* The time of jump `step`, in rising order; past the last, the duration. */
RTK_API double rtk_clip_step_time(const rtk_clip *clip, uint32_t step);

#ifdef __cplusplus
}
#endif
#endif
