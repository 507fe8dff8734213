#include "import/remarks.h"

#include "bake/resampling_error.h"
#include "math/linear.h"

#include <stdio.h>

/* Scales that exporters print with a few digits wander by less than this share. */
#define SCALE_WANDER 1e-3

/* Fast turns, this often in a row, are no jump but a spin that the frames may be too few for. */
#define FAST_TURNS_IN_A_ROW 3

typedef struct clip_view {
    const rtk_compress_job *job;
    const rtk_node_findings *findings;
    const rtk_timeline *timeline;
} clip_view;

typedef bool node_test(const clip_view *clip, uint32_t node);

static bool loses_translation(const clip_view *clip, uint32_t node) {
    return clip->findings[node].dropped_translation > clip->job->bounds[node].precision;
}

static bool loses_scale(const clip_view *clip, uint32_t node) {
    const rtk_motion *motion = clip->job->motion;
    const rtk_channel *keys = &motion->tracks[node].scale;
    rtk_dvec3 rest = rtk_dvec3_load(motion->rest[node].scale);
    double farthest = 0;
    for (uint32_t key = 0; key < (keys->stride ? motion->key_count : 1); key++) {
        rtk_raise_to_length(&farthest, rtk_dvec3_sub(rtk_dvec3_load(rtk_channel_key(keys, key)), rest));
    }
    return farthest > SCALE_WANDER * rtk_dvec3_length(rest);
}

static bool spins_fast(const clip_view *clip, uint32_t node) {
    const rtk_motion *motion = clip->job->motion;
    const rtk_channel *keys = &motion->tracks[node].rotation;
    for (uint32_t key = 1, run = 0; keys->stride && key < motion->key_count; key++) {
        double cosine = rtk_dquat_dot(rtk_dquat_load(rtk_channel_key(keys, key - 1)),
                                      rtk_dquat_load(rtk_channel_key(keys, key)));
        run = fabs(cosine) < RTK_FAST_TURN_COSINE && !clip->timeline->keys.items[key].is_after_step ? run + 1
                                                                                                    : 0;
        if (run == FAST_TURNS_IN_A_ROW) {
            return true;
        }
    }
    return false;
}

static bool changes_mirror(const clip_view *clip, uint32_t node) {
    return clip->findings[node].is_mirrored && clip->findings[node].is_unmirrored;
}

static bool has_lifted_scale(const clip_view *clip, uint32_t node) {
    return clip->findings[node].has_lifted_scale;
}

typedef struct place {
    char text[400];
} place;

/* Names the clip, the first node that passes `test`, and how many more do. False if none does. */
static bool find_nodes(const clip_view *clip, node_test *test, place *where) {
    uint32_t first = 0;
    uint32_t count = 0;
    for (uint32_t node = 0; node < clip->job->motion->node_count; node++) {
        if (test(clip, node) && count++ == 0) {
            first = node;
        }
    }
    char more[32] = "";
    if (count > 1) {
        (void)snprintf(more, sizeof more, " and %u more", (unsigned)count - 1);
    }
    (void)snprintf(where->text, sizeof where->text, "clip '%.150s', node '%.150s'%s", clip->job->clip_name,
                   clip->job->node_names[first], more);
    return count > 0;
}

void rtk_remark_on_clip(rtk_context *context, const rtk_compress_job *job, const rtk_node_findings *findings,
                        const rtk_timeline *timeline, bool is_rate_given) {
    const clip_view clip = {job, findings, timeline};
    place where;
    if (!job->has_trs && find_nodes(&clip, loses_translation, &where)) {
        rtk_note(context, "%s: moving translation is dropped; --tracks trs keeps it", where.text);
    }
    if (!job->has_trs && find_nodes(&clip, loses_scale, &where)) {
        rtk_note(context, "%s: changing scale is dropped; --tracks trs keeps it", where.text);
    }
    if (!is_rate_given && find_nodes(&clip, spins_fast, &where)) {
        rtk_warn(context,
                 "%s: turns by over 120 degrees frame after frame, and plays the shorter way round, which "
                 "may be backwards; give a higher --rate, or bake at one",
                 where.text);
    }
    if (find_nodes(&clip, changes_mirror, &where)) {
        rtk_warn(context,
                 "%s: changes between mirrored and not, where its rotation can jump by half a turn; keep the "
                 "sign of its scale, or expect a pop there",
                 where.text);
    }
    if (job->has_trs && find_nodes(&clip, has_lifted_scale, &where)) {
        rtk_warn(context,
                 "%s: has a zero scale that its descendants do not share, stored as a tiny one so that they "
                 "stay in place; they may stretch between frames next to it, so scale them to zero too",
                 where.text);
    }
}
