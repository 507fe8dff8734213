/* The one model of a source that every reader fills: nodes, clips, and each node's matrix at any time. */
#ifndef RTK_SCENE_SCENE_H
#define RTK_SCENE_SCENE_H

#include "base/memory.h"
#include "math/linear.h"
#include "scene/floats.h"

/* As a clip index: the pose without animation. */
#define RTK_REST_POSE SIZE_MAX

typedef struct rtk_scene_node {
    const char *name;  /* as the artist sees it, in UTF-8 */
    int32_t parent;    /* -1, or an earlier node */
    uint32_t depth;    /* 1 for a root */
    double skin_reach; /* from the node to the farthest vertex that it moves, in the scene's units; 0: none */
} rtk_scene_node;

/* The key times of one curve, in seconds and never falling. They belong to the reader, which evaluates from
 * this very array: rtk_scene_settle_times moves those that rounding put beside a frame onto it. */
typedef struct rtk_key_times {
    double *times;
    size_t count;
    bool moves; /* false if the curve has one value throughout */
} rtk_key_times;

typedef enum rtk_rate_origin {
    RTK_RATE_STATED,
    RTK_RATE_OF_ALL_KEYS,  /* their spacing shows it */
    RTK_RATE_OF_MOST_KEYS, /* the same, but some lie between its frames */
    RTK_RATE_GUESSED
} rtk_rate_origin;

typedef struct rtk_scene_clip {
    const char *name;
    double start, end;                    /* seconds on the source's timeline */
    RTK_LIST(rtk_key_times) curves;       /* all that drive a node's transform; may be shared between clips */
    RTK_LIST(rtk_key_times) float_curves; /* the same for the scene's floats */
    bool needs_floats; /* it drives only floats, and is no clip for an import that keeps none */
    /* Set by rtk_scene_settle_times. */
    double rate;
    rtk_rate_origin rate_origin;
    bool is_keyed_on_every_frame;
} rtk_scene_clip;

typedef RTK_LIST(double) rtk_time_list;

typedef struct rtk_scene rtk_scene;
typedef struct rtk_driver_list rtk_driver_list;
typedef struct rtk_held_warning rtk_held_warning;

/* Starts zeroed. A reader keeps all that outlives it in `arena`, so one call frees a scene, even half made.
 */
struct rtk_scene {
    rtk_arena arena;
    RTK_LIST(rtk_scene_node) nodes;
    RTK_LIST(rtk_scene_clip) clips;
    RTK_LIST(rtk_scene_float) floats;
    RTK_LIST(const char *) dependencies; /* other files that were read */
    RTK_LIST(rtk_held_warning) warnings; /* see warnings.h */
    rtk_coordinates coordinates;
    double stated_rate; /* frames a second, if the file says; else 0 */

    const void *motion;  /* the reader's own */
    size_t scratch_size; /* what `evaluate` needs, uninitialised and aligned as malloc's */

    /* Writes every node's world matrix at `time` on the source's timeline. Runs on many threads at once, at
     * times in any order. At the time of a jump it gives the value after it (see rtk_key_before). */
    void (*evaluate)(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world);

    /* Pushes onto `steps`, with a NULL arena, each time in (start, end] at which a curve jumps to another
     * value, in any order and with repeats allowed. NULL if the format has no jumps. */
    bool (*list_steps)(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps);

    /* As `evaluate` and `list_steps`, for `floats`. Both may be NULL if there are none. */
    void (*evaluate_floats)(const rtk_scene *scene, size_t clip, double time, void *scratch, double *values);
    bool (*list_float_steps)(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps);

    /* Pushes each curve that moves a node; see drivers.h. NULL if the reader cannot tell. */
    bool (*list_drivers)(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_driver_list *drivers);
};

/* Copies a name into the scene's arena, reading one that is not UTF-8 as Latin-1 with a warning. */
const char *rtk_scene_copy_name(rtk_context *context, rtk_scene *scene, const char *name, size_t length);

/* Both copy the name. This one checks the limits on nodes and depth; `parent` is -1 or a node already added.
 */
bool rtk_scene_add_node(rtk_context *context, rtk_scene *scene, const char *name, size_t name_length,
                        int32_t parent);
bool rtk_scene_add_clip(rtk_context *context, rtk_scene *scene, const char *name, size_t name_length,
                        double start, double end);
bool rtk_scene_add_curve(rtk_context *context, rtk_scene *scene, size_t clip, rtk_key_times curve);

/* Puts times in rising order, and drops repeats. */
void rtk_time_list_sort(rtk_time_list *times);

/* Turns one matrix a node from local into world, in place. */
void rtk_scene_accumulate(const rtk_scene *scene, rtk_affine *matrices);

void rtk_scene_release(const rtk_context *context, rtk_scene *scene);

/* Right-handed coordinates with the usual front for that up axis. */
rtk_coordinates rtk_coordinates_usual(rtk_axis up, double metres_per_unit);

#endif
