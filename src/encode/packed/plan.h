/* How each track of a clip will be stored, and what it may spend of the error bound. docs/compression.md
 * explains the method. */
#ifndef RTK_ENCODE_PACKED_PLAN_H
#define RTK_ENCODE_PACKED_PLAN_H

#include "encode/compress.h"
#include "encode/placement.h"
#include "runtime/packed/layout.h"

#define RTK_NO_NODE UINT32_MAX

typedef struct rtk_track_plan {
    uint32_t node;
    rtk_property property;
    rtk_form form;
    /* For a track that does not compensate: how far it may stray from its source, in radians or its own
     * units. */
    double tolerance;

    float constant[4]; /* as the sampler will give it */
    float stored[4];   /* as it is written: whole numbers in the integer forms */

    uint32_t channel_count;
    int8_t centre[RTK_CENTRE_BYTES];
    uint8_t quantisers[4];
    float weights[4]; /* how much a squared error of one step matters in each channel */
    /* The octaves from `steps` up to the coarsest grid worth trying, and down to the finest there is. */
    uint32_t octaves_above, octaves_below;
    int32_t (*anchors)[4];
    bool has_half_turns; /* some neighbouring keys are about 180 degrees apart */
} rtk_track_plan;

/* A node that compensates is fitted against its decoded parent, and so takes back its ancestors' errors. Its
 * dependants are the nodes below it down to the next that compensate: their errors depend on its rotation. */
typedef struct rtk_node_plan {
    rtk_track_plan tracks[RTK_PROPERTIES];
    bool compensates;
    uint32_t compensator;                     /* the nearest ancestor that compensates, or RTK_NO_NODE */
    uint32_t first_dependant, next_dependant; /* lists in node order */
    double precision, max_angle;              /* the node's bound, less a margin */
    double origin_limit; /* if it compensates: how far off its ancestors may leave its origin */
    double scale_share;  /* how far a scale may stray, as a share of its size */
} rtk_node_plan;

/* Choices that change only the size. No one set is best for every clip, so higher efforts try several. */
typedef struct rtk_tuning {
    double coarsest_step; /* the error that the coarsest grid's step makes, as a share of the limit */
    double anisotropy; /* the most that one axis's step may be of another's: children take back the error */
    float aim_share;   /* of the best correction: all of it would copy the parent's noise into the track */
    float most_excess; /* how far coefficients may miss their goal and still be worth repairing */
    double root_share; /* of the bound, that a root may move the origins below it by */
} rtk_tuning;

typedef struct rtk_clip_plan {
    rtk_tuning tuning;
    const rtk_compress_job *job;
    const rtk_motion *motion;
    rtk_arena arena;
    rtk_segmentation segmentation;
    rtk_allocation_index allocations;
    rtk_node_plan *nodes;
    uint32_t most_dependants;
} rtk_clip_plan;

/* An archive pays for each coefficient instead. */
static inline bool rtk_pays_for_widths(const rtk_clip_plan *plan) {
    return plan->job->profile == RTK_PROFILE_RUNTIME;
}

static inline bool rtk_is_moving(const rtk_track_plan *track) {
    return track->form >= RTK_FIRST_MOVING_FORM && track->form != RTK_FORM_REST;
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

/* Fills `plan`, which starts with its tuning, job and motion. Release its arena even after a failure. */
bool rtk_plan_clip(rtk_context *context, rtk_clip_plan *plan);

#endif
