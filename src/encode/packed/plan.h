/* How each track of a clip will be stored, and what it may spend of the error bound. docs/compression.md
 * explains the method. */
#ifndef RTK_ENCODE_PACKED_PLAN_H
#define RTK_ENCODE_PACKED_PLAN_H

#include "encode/compress.h"
#include "encode/lanes.h"
#include "runtime/packed/layout.h"

#define RTK_NO_NODE UINT32_MAX

_Static_assert((int)RTK_LANES == (int)RTK_MAX_SPAN, "a segment's keys, or its coefficients, fill the lanes");

typedef struct rtk_track_plan {
    uint32_t node;
    rtk_property property;
    rtk_form form;
    /* A track that compensates is fitted against its decoded ancestors, and takes back part of their error.
     */
    bool compensates;
    uint32_t heirs;      /* if a rotation compensates: the dependants whose rotations carry on from it */
    double origin_limit; /* if it compensates: how far off the tracks before it may leave the node's origin */
    /* How far it may be from its source whatever the other tracks do, in radians or its own units. */
    double tolerance;
    double most_correction; /* if a translation compensates: how far from its source that may take it */
    double largest;         /* the greatest magnitude of a component in the source */

    float constant[4]; /* as the sampler will give it */
    float stored[4];   /* as it is written: whole numbers in the integer forms */

    uint32_t channel_count;
    int8_t centre[RTK_CENTRE_BYTES];
    uint8_t quantisers[4];
    /* The octaves from `quantisers` up to the coarsest grid worth trying, and down to the finest there is. */
    uint32_t octaves_above, octaves_below;
    int32_t (*anchors)[4];
    uint8_t anchor_widths[4]; /* the least that a row with each channel can have */
    bool has_half_turns;      /* some neighbouring keys are about 180 degrees apart */
} rtk_track_plan;

/* The dependants of a node whose rotation compensates are the nodes below it, down to and including the next
 * whose rotations compensate: their errors depend on its rotation. */
typedef struct rtk_node_plan {
    rtk_track_plan tracks[RTK_PROPERTIES];
    uint32_t compensator;                     /* the node whose dependant it is, or RTK_NO_NODE */
    uint32_t first_dependant, next_dependant; /* lists in node order */
    bool is_placed;                           /* some track's goal needs its world transform */
    double precision, max_angle;              /* the node's bound, less a margin */
    double dependant_limit; /* how far off its compensator may leave its origin, or else its shell points */
    double scale_share;     /* how far a scale may be off, as a share of its size */
} rtk_node_plan;

/* Choices that change only the size. No one set is best for every clip, so higher efforts try several. */
typedef struct rtk_tuning {
    float anisotropy; /* the most that one channel's quantiser step may be of another's */
    float balance;    /* the octaves by which a channel's step is finer, for each that it is quieter */
    float aim_share;  /* of the best correction: all of it would copy the parent's noise into the track */
    float root_share; /* of the bound, that a root's rotation may move the origins below it by */
    float translation_share; /* of the bound, that a root's translation may take */
    float most_error;        /* the mean squared error, in limits, up to which a record is worth repairing */
    uint32_t repairs;        /* how long to go on with that: each round costs the square of its misses */
    uint32_t trial_pieces;   /* how many a short clip's trials may fit in all, which bounds their time */
} rtk_tuning;

typedef struct rtk_clip_plan {
    rtk_tuning tuning;
    const rtk_compress_job *job;
    const rtk_motion *motion;
    rtk_arena arena;
    rtk_segmentation segmentation;
    rtk_node_plan *nodes;
    uint32_t most_dependants;
    struct rtk_segment_work *segments; /* only where they are fitted together with the anchors */
} rtk_clip_plan;

/* The runtime profile pays for the widths of fields; an archive pays for each number's own size. */
static inline bool rtk_pays_for_widths(const rtk_clip_plan *plan) {
    return plan->job->profile == RTK_PROFILE_RUNTIME;
}

static inline bool rtk_is_moving(const rtk_track_plan *track) {
    return track->form >= RTK_FIRST_MOVING_FORM && track->form != RTK_FORM_REST;
}

static inline bool rtk_rotation_compensates(const rtk_node_plan *node) {
    return node->tracks[RTK_ROTATION].compensates;
}

static inline const rtk_channel *rtk_source_of(const rtk_motion *motion, const rtk_track_plan *track) {
    const rtk_track *source = &motion->tracks[track->node];
    return track->property == RTK_ROTATION      ? &source->rotation
           : track->property == RTK_TRANSLATION ? &source->translation
                                                : &source->scale;
}

static inline uint32_t rtk_component_count(rtk_property property) {
    return property == RTK_ROTATION ? 4 : 3;
}

/* From the segment's first anchor on; its last is repeated. */
static inline void rtk_segment_keys(const rtk_segmentation *segmentation, uint32_t segment,
                                    uint32_t keys[RTK_LANES + 1]) {
    uint32_t span = rtk_segment_span(segmentation, segment);
    for (uint32_t j = 0; j <= RTK_LANES; j++) {
        keys[j] = rtk_anchor_key(segmentation, segment) + (j < span ? j : span);
    }
}

/* At least the angle between two unit rotations this far apart on the sphere, for angles up to 0.3. */
static inline double rtk_angle_above(double chord_squared) {
    return 2.002 * sqrt(chord_squared);
}

/* Within 0.09 of log2 for a positive float, and the same on every machine, which libm's is not. */
static inline float rtk_rough_log2(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (float)bits * 0x1p-23F - 127;
}

/* NaN gives `low`. */
static inline int rtk_clamp_to_int(float value, int low, int high) {
    return value > (float)low ? value < (float)high ? (int)value : high : low;
}

/* The greatest code whose rtk_power is at most `value`, or else 0. */
static inline uint8_t rtk_power_below(float value) {
    return (uint8_t)rtk_clamp_to_int(RTK_POWER_OF_ONE + rtk_rough_log2(value) * RTK_POWERS_AN_OCTAVE, 0,
                                     UINT8_MAX);
}

/* Fills `plan`, which starts with its tuning, job and motion. Release its arena even after a failure. */
bool rtk_plan_clip(rtk_context *context, rtk_clip_plan *plan);

#endif
