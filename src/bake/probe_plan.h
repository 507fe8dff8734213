/* Which tracks are worth probing for their resampling error in one interval, and at which of the source's
 * keys. A key between frames is a bend: there the motion may change course unseen. */
#ifndef RTK_BAKE_PROBE_PLAN_H
#define RTK_BAKE_PROBE_PLAN_H

#include "bake/error_estimate.h"
#include "bake/resampling_error.h"

/* Both rising, and for the whole clip. */
typedef struct rtk_bends {
    rtk_time_list of_any, of_translations;
} rtk_bends;

typedef struct rtk_probe_plan {
    const rtk_rig *rig;
    const rtk_resampling *resampling;
    rtk_bends bends;
    uint8_t *of_nodes;            /* scratch: one rtk_keying a scene node */
    rtk_turn_estimate *estimates; /* the same */
    /* Set by rtk_plan_probes. */
    uint8_t *of_tracks;   /* one rtk_keying a rig node */
    rtk_keying sparsest;  /* of those */
    bool knows_apexes;    /* else any bend may be one */
    rtk_time_list apexes; /* rising: the bends at which a rotation stands out */
} rtk_probe_plan;

/* One a thread. They live in `arena`. */
rtk_probe_plan *rtk_probe_plans_make(rtk_context *context, rtk_arena *arena, const rtk_rig *rig,
                                     const rtk_resampling *resampling, size_t count);

/* For the times from `start` to `end`, within one frame. False if nothing there is worth a probe. */
bool rtk_plan_probes(rtk_probe_plan *plan, double start, double end, bool is_subdivided);

/* The index of the first bend after `time`. */
size_t rtk_next_bend(const rtk_time_list *bends, double time);

#endif
