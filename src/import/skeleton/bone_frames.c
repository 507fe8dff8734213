/* Exporters convert axes and units in one of two ways. Some convert every node's own frame, as rotrack does.
 * Others put a turn and a scale on the root and leave the bones alone: Blender's glTF of a Mixamo character
 * has bones in centimetres under a scale of 0.01. A mesh is bound to the skeleton's frames, so a source of
 * the other kind would twist or swell it, though every joint is in its place. A bone's offset in its parent's
 * frame does not depend on the pose, so the offsets show which of the 24 right-angled turns, and which scale,
 * lies between the frames of the two files. */
#include "import/skeleton/bone_frames.h"

#include "import/skeleton/relative.h"

#include <stdlib.h>

#define SHORTEST_BONE 1e-3    /* metres */
#define AGREEING_COSINE 0.94  /* of 20 degrees, which different builds of one rig stay within */
#define CONVINCING_SHARE 0.75 /* of the bones */
#define LEAST_UNIT_RATIO 2.0  /* an inch is 2.54 cm */
#define ODD_SIZE_RATIO 5.0

enum {
    FEWEST_BONES = 4
};

typedef struct bone {
    uint32_t node;
    rtk_dvec3 ours, theirs;  /* its direction in its parent's frame */
    rtk_affine turn_at_rest; /* its frame in the skeleton, seen from its frame in the source; unit axes */
} bone;

typedef struct evidence {
    bone *bones;
    double *size_ratios, *scale_ratios; /* the source's over the skeleton's, in the world */
    size_t count;
} evidence;

static rtk_dvec3 direction_of(rtk_axis axis) {
    return rtk_dvec3_scale(RTK_AFFINE_IDENTITY.axes[abs(axis) - 1], axis < 0 ? -1 : 1);
}

/* The viewer's right, up and front. */
static rtk_affine view_of(const rtk_coordinates *coordinates) {
    rtk_dvec3 up = direction_of(coordinates->up);
    rtk_dvec3 front = direction_of(coordinates->front);
    double side = coordinates->handedness == RTK_HANDEDNESS_LEFT ? -1 : 1;
    return (rtk_affine){{rtk_dvec3_scale(rtk_dvec3_cross(up, front), side), up, front}, {0, 0, 0}};
}

static rtk_affine from_view_to_view(const rtk_coordinates *from, const rtk_coordinates *to) {
    const rtk_affine views[] = {view_of(from), view_of(to)};
    rtk_affine into_view = RTK_AFFINE_IDENTITY;
    rtk_affine_relative(&views[0], &RTK_AFFINE_IDENTITY, &into_view);
    return rtk_affine_mul(&views[1], &into_view);
}

static rtk_dvec3 unit(rtk_dvec3 v) {
    return rtk_dvec3_scale(v, 1 / rtk_dvec3_length(v));
}

static void add_bone(const rtk_skeleton *skeleton, uint32_t node, const rtk_affine *their_parent,
                     const rtk_affine *theirs, evidence *found) {
    const rtk_affine *our_parent = &skeleton->rest_world[skeleton->rig.parents[node]];
    const rtk_affine *ours = &skeleton->rest_world[node];
    double our_length = rtk_dvec3_length(rtk_dvec3_sub(ours->origin, our_parent->origin));
    double their_length = rtk_dvec3_length(rtk_dvec3_sub(theirs->origin, their_parent->origin));
    double scale_ratio = cbrt(fabs(rtk_affine_volume(their_parent) / rtk_affine_volume(our_parent)));
    rtk_affine their_local;
    rtk_affine turn;
    if (!(fmin(our_length, their_length) * skeleton->scene.coordinates.metres_per_unit > SHORTEST_BONE) ||
        !isnormal(scale_ratio) || !isnormal(their_length / our_length) ||
        !rtk_affine_relative(their_parent, theirs, &their_local) ||
        !rtk_affine_relative(their_parent, our_parent, &turn)) {
        return;
    }
    for (int i = 0; i < 3; i++) {
        turn.axes[i] = unit(turn.axes[i]);
    }
    found->size_ratios[found->count] = their_length / our_length;
    found->scale_ratios[found->count] = scale_ratio;
    found->bones[found->count++] =
        (bone){node, unit(skeleton->rest_local[node].origin), unit(their_local.origin), turn};
}

static bool gather(rtk_context *context, rtk_arena *arena, const rtk_skeleton *skeleton,
                   const rtk_scene *source, const rtk_name_match *match, const rtk_axis_change *change,
                   evidence *found) {
    uint32_t most = skeleton->rig.node_count;
    *found = (evidence){rtk_arena_allocate(context, arena, most, sizeof(bone)),
                        rtk_arena_allocate(context, arena, most, sizeof(double)),
                        rtk_arena_allocate(context, arena, most, sizeof(double)), 0};
    rtk_affine *world = rtk_arena_allocate(context, arena, source->nodes.count, sizeof *world);
    void *scratch = rtk_arena_allocate(context, arena, source->scratch_size, 1);
    if (!found->bones || !found->size_ratios || !found->scale_ratios || !world || !scratch) {
        return false;
    }
    source->evaluate(source, RTK_REST_POSE, 0, scratch, world);
    for (size_t node = 0; node < source->nodes.count; node++) {
        world[node] = rtk_axis_change_apply(change, &world[node]);
    }
    for (uint32_t node = 0; node < most; node++) {
        int32_t parent = skeleton->rig.parents[node];
        int32_t theirs = match->in_source[node];
        int32_t their_parent = parent < 0 ? -1 : match->in_source[parent];
        if (theirs >= 0 && their_parent >= 0 && source->nodes.items[theirs].parent == their_parent) {
            add_bone(skeleton, node, &world[their_parent], &world[theirs], found);
        }
    }
    return true;
}

typedef struct verdict {
    rtk_affine turn;
    size_t agreeing;
    double likeness; /* of the two rest poses */
    uint32_t first_odd_node;
} verdict;

static verdict judge(const evidence *found, rtk_affine turn) {
    verdict result = {.turn = turn};
    for (size_t i = found->count; i-- > 0;) {
        const bone *one = &found->bones[i];
        if (rtk_dvec3_dot(rtk_affine_direction(&turn, one->ours), one->theirs) > AGREEING_COSINE) {
            result.agreeing++;
        } else {
            result.first_odd_node = one->node;
        }
        for (int axis = 0; axis < 3; axis++) {
            result.likeness += rtk_dvec3_dot(turn.axes[axis], one->turn_at_rest.axes[axis]);
        }
    }
    return result;
}

/* Offsets leave a roll about the bones open, so among the turns that they allow, the rest poses decide. */
static verdict best_turn(const evidence *found, verdict best) {
    for (int x = RTK_AXIS_NEGATIVE_Z; x <= RTK_AXIS_Z; x++) {
        for (int y = RTK_AXIS_NEGATIVE_Z; y <= RTK_AXIS_Z; y++) {
            if (!x || !y || abs(x) == abs(y)) {
                continue;
            }
            rtk_dvec3 a = direction_of((rtk_axis)x);
            rtk_dvec3 b = direction_of((rtk_axis)y);
            verdict other = judge(found, (rtk_affine){{a, b, rtk_dvec3_cross(a, b)}, {0, 0, 0}});
            if ((double)other.agreeing >= CONVINCING_SHARE * (double)found->count &&
                other.likeness > best.likeness) {
                best = other;
            }
        }
    }
    return best;
}

static void settle_turn(rtk_context *context, const rtk_skeleton *skeleton, const evidence *found,
                        rtk_axis_change *change) {
    const verdict as_is = judge(found, RTK_AFFINE_IDENTITY);
    if (2 * as_is.agreeing >= found->count) {
        return;
    }
    const verdict best = best_turn(found, as_is);
    if (best.agreeing == as_is.agreeing) {
        rtk_warn(
            context,
            "node '%s' and %zu more lie along other axes of their parents than in the skeleton, so its mesh "
            "may twist; export both files from one rig, with the same bone axes",
            skeleton->rig.names[as_is.first_odd_node], found->count - as_is.agreeing - 1);
        return;
    }
    rtk_note(context,
             "the bones' own axes are turned from the skeleton's, and were turned back to fit its mesh");
    change->back = rtk_affine_mul(&change->back, &best.turn);
    change->changes_nothing = false;
}

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_numbers);
    return values[count / 2];
}

static void settle_scale(rtk_context *context, const evidence *found, rtk_axis_change *change) {
    double size = median(found->size_ratios, found->count);
    double scale = median(found->scale_ratios, found->count);
    if (fabs(log(scale)) > log(LEAST_UNIT_RATIO) && fabs(log(size)) < fabs(log(scale)) / 2) {
        rtk_note(
            context,
            "the bones have %.3g times the skeleton's scale at its size, and were scaled to fit its mesh",
            scale);
        for (int i = 0; i < 3; i++) {
            change->back.axes[i] = rtk_dvec3_scale(change->back.axes[i], 1 / scale);
        }
        change->changes_nothing = false;
    } else if (fabs(log(size)) > log(ODD_SIZE_RATIO)) {
        rtk_note(context, "the bones are %.3g times as long as the skeleton's; check the units of both files",
                 size);
    }
}

bool rtk_find_bone_frames(rtk_context *context, const rtk_skeleton *skeleton, const rtk_scene *source,
                          const rtk_name_match *match, rtk_axis_change *change) {
    const rtk_coordinates *from = &source->coordinates;
    const rtk_coordinates *to = &skeleton->scene.coordinates;
    *change = (rtk_axis_change){.forward = from_view_to_view(from, to),
                                .back = from_view_to_view(to, from),
                                .unit_scale = from->metres_per_unit / to->metres_per_unit,
                                .result = *to};
    change->changes_nothing = from->up == to->up && from->front == to->front &&
                              from->handedness == to->handedness && change->unit_scale == 1;
    rtk_arena arena = {0};
    evidence found;
    bool done = gather(context, &arena, skeleton, source, match, change, &found);
    if (done && found.count >= FEWEST_BONES) {
        settle_turn(context, skeleton, &found, change);
        settle_scale(context, &found, change);
    }
    rtk_arena_release(context, &arena);
    return done;
}
