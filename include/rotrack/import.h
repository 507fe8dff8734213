/* Turns an animated file, or the caller's own keys, into .rtk bytes. Any number of imports may run at once.
 */
#ifndef ROTRACK_IMPORT_H
#define ROTRACK_IMPORT_H

#include "host.h"
#include "runtime.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RTK_DEFAULT_PRECISION 0.0001 /* metres */
#define RTK_DEFAULT_SHELL 0.03       /* metres */
#define RTK_DEFAULT_TWEEN_ANGLE 0.5  /* degrees */
#define RTK_DEFAULT_MAX_RATE 960.0   /* frames a second */
#define RTK_DEFAULT_EFFORT 1
#define RTK_MAX_EFFORT 3

/* As a shell: each bone's own, from the vertices that it moves. */
#define RTK_SHELL_SKIN (-1.0)

typedef enum rtk_curves {
    RTK_CURVES_NATIVE = 0, /* FBX and COLLADA motion as authored */
    RTK_CURVES_ASSIMP = 1  /* Assimp's keys for every format */
} rtk_curves;

/* Patterns match a whole name: `*` is any run of characters, `?` any one, and `\` quotes the next.
 * In a rule, a zero field changes nothing. Later rules win, and node rules win over clip rules. */
typedef struct rtk_clip_rule {
    const char *pattern;
    rtk_profile profile;
    rtk_channels channels;
    double rate, precision, shell, max_angle;
    uint64_t reserved[4]; /* zero */
} rtk_clip_rule;

typedef struct rtk_node_rule {
    const char *pattern;
    double precision, shell, max_angle;
    uint64_t reserved[4]; /* zero */
} rtk_node_rule;

/* A zeroed struct, or NULL, means the defaults. Lengths are in metres and angles in degrees. */
typedef struct rtk_import_options {
    size_t struct_size; /* sizeof this struct; 0 stands for its size in release 1.0 */

    rtk_profile profile;
    rtk_channels channels;
    rtk_space space;
    rtk_method method;
    rtk_curves curves;

    double precision;
    double shell;     /* or RTK_SHELL_SKIN */
    double max_angle; /* a further bound on each world rotation; 0: none */

    double rate;        /* 0: the file's own, raised for sparse curves until `tween_angle` is met */
    double tween_angle; /* how far playback between frames may stray from the source */
    double max_rate;    /* the limit of that raise */

    rtk_axis up;
    rtk_handedness handedness;
    double metres_per_unit; /* 0: the file's own */

    /* Patterns of what to keep; none keeps all. A kept node's parent is its nearest kept ancestor. */
    const char *const *clips;
    size_t clip_count;
    const char *const *nodes;
    size_t node_count;

    const rtk_clip_rule *clip_rules;
    size_t clip_rule_count;
    const rtk_node_rule *node_rules;
    size_t node_rule_count;

    uint32_t effort;  /* 1 to RTK_MAX_EFFORT: slower and smaller */
    uint32_t threads; /* 0: one a core. The bytes do not depend on it. */
    bool strict;      /* a warning fails the import */

    rtk_limits limits;
    rtk_host host;
    const char *loader_path; /* the program that runs Assimp; NULL: the one installed with the library */
} rtk_import_options;

/* Node fields are indices into the .rtk's skeleton. */
typedef struct rtk_clip_report {
    const char *name;
    rtk_profile profile;
    rtk_channels channels;
    double start, duration, rate;
    uint32_t frame_count;
    uint32_t moving_tracks;
    uint64_t bytes;
    uint64_t float_bytes; /* the same frames as floats: 16 bytes a node, or 40 with translation and scale */
    double worst_error;   /* metres */
    uint32_t worst_error_node;
    double worst_error_time;
    double worst_angle; /* degrees */
    uint32_t worst_angle_node;
    double bound_used; /* the largest error as a share of its node's bound; above 1, the bound is broken */
    uint32_t bound_used_node;
    double worst_shear; /* the largest cosine between two world axes of a node */
    uint32_t worst_shear_node;
    uint64_t sign_flips; /* mended */
} rtk_clip_report;

/* Made by the library only, so this struct and rtk_clip_report may gain fields at their ends. */
typedef struct rtk_result {
    const void *data; /* the .rtk; NULL from a verification */
    size_t size;
    uint32_t node_count;
    const char *const *node_names;
    uint32_t clip_count;
    const rtk_clip_report *const *clips;
    uint32_t warning_count;
    uint32_t dependency_count;
    const char *const *dependencies; /* other files that were read, such as a glTF's buffers */
} rtk_result;

/* Each import sets `*result`, to be given to rtk_result_free, or sets it to NULL and fills `error`. */
RTK_API rtk_status rtk_import_file(const char *path, const rtk_import_options *options, rtk_result **result,
                                   rtk_error *error);

/* `name` appears in messages, and its extension hints at the format; it may be NULL. No file is read. */
RTK_API rtk_status rtk_import_memory(const void *data, size_t size, const char *name,
                                     const rtk_import_options *options, rtk_result **result,
                                     rtk_error *error);

/* The caller's transforms, relative to each node's parent: matrices, or else any of the three channels. */
typedef struct rtk_key_arrays {
    const float *matrices;     /* 16 floats each, column-major as cglm's mat4; may be sheared or mirrored */
    const float *rotations;    /* 4 floats each, of any sign and any length but zero */
    const float *translations; /* 3 floats each */
    const float *scales;       /* 3 floats each */
} rtk_key_arrays;

typedef struct rtk_key_clip {
    const char *name;
    double start, rate;
    uint32_t frame_count;
    rtk_key_arrays keys;  /* element [frame * node_count + node]; a NULL channel takes the rest pose's */
    uint64_t reserved[4]; /* zero */
} rtk_key_clip;

typedef struct rtk_keys {
    size_t struct_size; /* as in rtk_import_options */
    uint32_t node_count;
    const int32_t *parents;   /* -1, or an earlier node; NULL: all are roots */
    const char *const *names; /* NULL: node0, node1, ... */
    rtk_key_arrays rest;      /* one element a node; a NULL channel is the identity */
    uint32_t clip_count;
    const rtk_key_clip *clips;
    rtk_coordinates coordinates; /* zero fields: centimetres, Y up, right-handed */
} rtk_keys;

/* Compacts keys that the caller already has. Assimp is not involved. */
RTK_API rtk_status rtk_import_keys(const rtk_keys *keys, const rtk_import_options *options,
                                   rtk_result **result, rtk_error *error);

/* Measures `file` against the source at `path` again, with the conversions and bounds that `file` records. Of
 * `options`, only threads, strict, limits, host and loader_path count. A broken bound returns
 * RTK_ERROR_PRECISION and still sets `*result`. */
RTK_API rtk_status rtk_verify_file(const char *path, const rtk_file *file, const rtk_import_options *options,
                                   rtk_result **result, rtk_error *error);

/* Frees a result and all that it points to. Takes NULL. */
RTK_API void rtk_result_free(rtk_result *result);

#ifdef __cplusplus
}
#endif
#endif
