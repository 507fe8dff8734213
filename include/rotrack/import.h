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
#define RTK_DEFAULT_TWEEN_ANGLE 4.0  /* degrees */
#define RTK_DEFAULT_MAX_RATE 960.0   /* frames a second */
#define RTK_DEFAULT_FLOAT_PRECISION 0.0005
#define RTK_DEFAULT_EFFORT 1
#define RTK_MAX_EFFORT 3

/* As a shell: each bone's own, from the vertices that it moves. */
#define RTK_SHELL_SKIN (-1.0)

typedef enum rtk_curves {
    RTK_CURVES_NATIVE = 0, /* FBX and COLLADA motion as authored */
    RTK_CURVES_ASSIMP = 1  /* Assimp's keys for every format */
} rtk_curves;

/* The part of a take's timeline that its clip covers. */
typedef enum rtk_span {
    RTK_SPAN_AUTO = 0, /* what the file states, or else the first key to the last */
    RTK_SPAN_KEYS = 1, /* the first key to the last */
    RTK_SPAN_ZERO = 2  /* time 0 to the last key */
} rtk_span;

/* What is said of a pattern that matches no node. */
typedef enum rtk_unmatched {
    RTK_UNMATCHED_WARN = 0,
    RTK_UNMATCHED_NOTE = 1 /* for options that serve many files */
} rtk_unmatched;

/* A clip cut from a take. Frame 0 is at time 0 of the source's timeline, and both ends are included. */
typedef struct rtk_range {
    const char *name;
    double first, last;
    const char *take;     /* NULL: the one take that moves, among those that `clips` keeps */
    uint64_t reserved[4]; /* zero */
} rtk_range;

/* Patterns match a whole name: `*` is any run of characters, `?` any one, and `\` quotes the next.
 * In a rule, a zero field changes nothing. Later rules win, and node rules win over clip rules. */
typedef struct rtk_clip_rule {
    const char *pattern;
    rtk_profile profile;
    rtk_channels channels;
    double rate, precision, shell, max_angle;
    double float_precision;
    const char *root_motion, *additive;            /* "" turns the general option off */
    uint64_t reserved[3 - 2 * sizeof(char *) / 8]; /* zero */
} rtk_clip_rule;

typedef struct rtk_node_rule {
    const char *pattern;
    double precision, shell, max_angle;
    uint64_t reserved[4]; /* zero */
} rtk_node_rule;

/* A zeroed struct, or NULL, means the defaults. Lengths are in metres and angles in degrees. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the ABI fixes the order of the fields */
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

    /* The fields below count only if `struct_size` is set. */

    /* A source or a .rtk that gives the nodes, their order, the rest pose and the skin's reach. A node of the
     * same name takes the source's world pose. With `skeleton_data`, the path is only a name for messages. */
    const char *skeleton_path;
    const void *skeleton_data;
    size_t skeleton_size;

    bool merge;            /* treat one source as rtk_import_merged treats several */
    const char *clip_name; /* a template with {file} and {clip} */
    const rtk_range *ranges;
    size_t range_count;
    rtk_span span;

    /* A node is kept if `nodes` or `subtrees` chooses it, or both are empty; unless the next two drop it. */
    const char *const *subtrees; /* patterns of nodes to keep with all below them */
    size_t subtree_count;
    const char *const *excluded_nodes;
    size_t excluded_node_count;
    bool deforming_only; /* drop the nodes that move no vertex, and have none below them that does */
    rtk_unmatched unmatched;

    const char *const *floats; /* patterns of the float tracks to keep, named NODE.NAME; none keeps none */
    size_t float_count;
    double float_precision;  /* a share of a full blend shape, or of a property's range in the clip */
    const char *root_motion; /* the node whose travel and turn are moved out of the pose */
    const char *additive;    /* "first", "rest" or a clip's name: the pose that clips are differences from */
} rtk_import_options;

/* Node fields are indices into the .rtk's skeleton. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the ABI fixes the order of the fields */
typedef struct rtk_clip_report {
    const char *name;
    rtk_profile profile;
    rtk_channels channels;
    double start, duration, rate;
    uint32_t frame_count;
    uint32_t moving_tracks;
    uint64_t bytes;
    /* The source's frames as floats: 16 bytes a node, or 40 with translation and scale. */
    uint64_t float_bytes;
    double worst_error; /* metres */
    uint32_t worst_error_node;
    double worst_error_time;
    double worst_angle; /* degrees */
    uint32_t worst_angle_node;
    double bound_used; /* the largest error as a share of its node's bound; above 1, the bound is broken */
    uint32_t bound_used_node;
    double worst_shear; /* the largest cosine between two world axes of a node */
    uint32_t worst_shear_node;
    uint64_t sign_flips; /* mended */
    /* How far a node gets from the source for the translation and scale that are not stored, in metres. */
    double dropped_motion;
    uint32_t dropped_motion_node;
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
    const char *const *dependencies; /* other files that were read: the skeleton, a glTF's buffers */
} rtk_result;

/* Each import sets `*result`, to be given to rtk_result_free, or sets it to NULL and fills `error`. */
RTK_API rtk_status rtk_import_file(const char *path, const rtk_import_options *options, rtk_result **result,
                                   rtk_error *error);

/* `name` appears in messages, and its extension hints at the format; it may be NULL. No file is read but
 * `skeleton_path`. */
RTK_API rtk_status rtk_import_memory(const void *data, size_t size, const char *name,
                                     const rtk_import_options *options, rtk_result **result,
                                     rtk_error *error);

/* One of the files of a merge. */
typedef struct rtk_merge_source {
    const char *path; /* the file to read; with `data`, only a name for clips and messages */
    const void *data;
    size_t size;
    /* NULL, or options to use for this file's clips. What is one for a whole .rtk still comes from the
     * general options: the skeleton, the choice of nodes and floats, node rules, space, method, coordinates,
     * and all from `threads` to `loader_path`. */
    const struct rtk_import_options *options;
    uint64_t reserved[4]; /* zero */
} rtk_merge_source;

/* Makes one .rtk of the clips of all sources, reading one source at a time. Without a skeleton in `options`,
 * the first source is the skeleton, and needs no animation. A file with one moving clip names it after
 * itself, and takes in which nothing moves are left out. */
RTK_API rtk_status rtk_import_merged(const rtk_merge_source *sources, size_t source_count,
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
    /* Set the unit: the error bound is in metres. Zero fields: centimetres (with a note), Y up, right-handed.
     */
    rtk_coordinates coordinates;
} rtk_keys;

/* Compacts keys that the caller already has. Assimp is not involved. */
RTK_API rtk_status rtk_import_keys(const rtk_keys *keys, const rtk_import_options *options,
                                   rtk_result **result, rtk_error *error);

/* Measures `file` against the source at `path` again, with the conversions and bounds that `file` records. Of
 * `options`, only threads, strict, limits, host, loader_path and the skeleton count. A skeleton is compared
 * with the one in `file`, which serves without it. A broken bound returns RTK_ERROR_PRECISION and still sets
 * `*result`. */
RTK_API rtk_status rtk_verify_file(const char *path, const rtk_file *file, const rtk_import_options *options,
                                   rtk_result **result, rtk_error *error);

/* The same for a merge, whose sources come in the order of the import. Their own options do not count. */
RTK_API rtk_status rtk_verify_merged(const rtk_merge_source *sources, size_t source_count,
                                     const rtk_file *file, const rtk_import_options *options,
                                     rtk_result **result, rtk_error *error);

/* Frees a result and all that it points to. Takes NULL. */
RTK_API void rtk_result_free(rtk_result *result);

#ifdef __cplusplus
}
#endif
#endif
