/* One animation curve. A long one works its tangents out when they are needed, so a key costs only its value.
 */
#ifndef RTK_FORMATS_FBX_CURVE_H
#define RTK_FORMATS_FBX_CURVE_H

#include "scene/scene.h"

/* The bits of KeyAttrFlags. */
enum {
    RTK_FBX_KEY_CONSTANT = 0x2,
    RTK_FBX_KEY_LINEAR = 0x4,
    RTK_FBX_KEY_CUBIC = 0x8,
    RTK_FBX_KEY_TAKES_NEXT = 0x100, /* of a constant key */
    RTK_FBX_KEY_TCB = 0x200,
    RTK_FBX_KEY_USER = 0x400,
    RTK_FBX_KEY_CLAMPED = 0x1000,
    RTK_FBX_KEY_TIME_INDEPENDENT = 0x2000,
    RTK_FBX_KEY_CLAMPED_PROGRESSIVELY = 0x4000,
    RTK_FBX_KEY_WEIGHTED_OUT = 0x1000000,
    RTK_FBX_KEY_WEIGHTED_NEXT_IN = 0x2000000
};

/* The attributes that consecutive keys share. */
typedef struct rtk_fbx_key_run {
    uint32_t end; /* the key after its last */
    uint32_t flags;
    /* User keys: the slope out, and the next key's slope in. Auto keys: the bias out, and minus the next
     * key's bias in. TCB keys: tension, continuity and bias. */
    float data[3];
    uint32_t weight_out, next_weight_in; /* the whole segment is RTK_FBX_WHOLE_WEIGHT */
} rtk_fbx_key_run;

#define RTK_FBX_WHOLE_WEIGHT 100000000

typedef enum rtk_fbx_extrapolation_mode {
    RTK_FBX_HOLD,
    RTK_FBX_KEEP_SLOPE,
    RTK_FBX_REPEAT,
    RTK_FBX_REPEAT_RELATIVE,
    RTK_FBX_MIRROR
} rtk_fbx_extrapolation_mode;

typedef struct rtk_fbx_extrapolation {
    rtk_fbx_extrapolation_mode mode;
    double cycles; /* at least 1, and may be infinite; 0 in the modes that do not repeat */
} rtk_fbx_extrapolation;

/* The slopes on a key's two sides, in value a second. */
typedef struct rtk_fbx_slopes {
    double in, out;
} rtk_fbx_slopes;

typedef struct rtk_fbx_curve {
    rtk_key_times keys; /* at least one */
    const float *values;
    const rtk_fbx_key_run *runs; /* none empty; the last ends with the keys */
    size_t run_count;
    const rtk_fbx_slopes *slopes; /* one a key, or NULL */
    rtk_fbx_extrapolation before, after;
    float lowest, highest; /* among the keys */
} rtk_fbx_curve;

/* Where the last search ended, for the curves that share its key times. Start with zero at each time. */
typedef struct rtk_fbx_key_cursor {
    const double *times;
    size_t key;
} rtk_fbx_key_cursor;

const rtk_fbx_key_run *rtk_fbx_run_of(const rtk_fbx_curve *curve, size_t key);
rtk_fbx_slopes rtk_fbx_key_slopes(const rtk_fbx_curve *curve, size_t key);
/* Stores the slopes of a short cubic curve: the kind that is evaluated many times between two keys. */
bool rtk_fbx_store_slopes(rtk_context *context, rtk_arena *arena, rtk_fbx_curve *curve);

double rtk_fbx_curve_value(const rtk_fbx_curve *curve, double time, rtk_fbx_key_cursor *cursor);

/* Whether the value jumps between `key` and the next, and if so when. */
bool rtk_fbx_segment_jumps(const rtk_fbx_curve *curve, size_t key, double *time);
/* Whether extrapolation leaves the last key by a jump, which then comes RTK_STEP_AFTER_KEY later. */
bool rtk_fbx_jumps_after_last_key(const rtk_fbx_curve *curve);

/* The time from the first key to the last; 0 if it is too short to repeat. */
double rtk_fbx_cycle_length(const rtk_fbx_curve *curve);

static inline bool rtk_fbx_is_cubic(const rtk_fbx_key_run *run) {
    return (run->flags & (RTK_FBX_KEY_CONSTANT | RTK_FBX_KEY_CUBIC)) == RTK_FBX_KEY_CUBIC;
}

/* The share of a segment's time that its first and its second tangent span. */
static inline double rtk_fbx_weight_out(const rtk_fbx_key_run *run) {
    return rtk_fbx_is_cubic(run) && run->flags & RTK_FBX_KEY_WEIGHTED_OUT
               ? run->weight_out * (1.0 / RTK_FBX_WHOLE_WEIGHT)
               : 1.0 / 3;
}

static inline double rtk_fbx_next_weight_in(const rtk_fbx_key_run *run) {
    bool is_weighted = run->flags & RTK_FBX_KEY_WEIGHTED_NEXT_IN && !(run->flags & RTK_FBX_KEY_TCB);
    return rtk_fbx_is_cubic(run) && is_weighted ? run->next_weight_in * (1.0 / RTK_FBX_WHOLE_WEIGHT)
                                                : 1.0 / 3;
}

#endif
