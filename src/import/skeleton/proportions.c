/* Joints take the source's places, so another body's clip pulls the skeleton's mesh apart. Its bones show
 * it: they keep a length through the clip, but not the skeleton's. A few always do, such as the hips under a
 * root, IK targets and props, so it takes a share of the bones. */
#include "import/skeleton/proportions.h"

#include "import/skeleton/relative.h"

#define SHORTEST_BONE 5e-3 /* metres */
#define STEADY_RATIO 1.01
#define ODD_RATIO 1.2
#define CONVINCING_SHARE 0.2

enum {
    FEWEST_ODD_BONES = 4
};

typedef struct tally {
    size_t measured, odd;
    uint32_t worst_node;
    double worst_ratio;
} tally;

static double apart(double ratio) {
    return fmax(ratio, 1 / ratio);
}

/* In the parent's frame, since a parent's scale takes the mesh along. Zero under a flat parent. */
static double length_ratio(const rtk_skeleton *skeleton, const rtk_affine *world, uint32_t node) {
    rtk_affine local = RTK_AFFINE_IDENTITY;
    rtk_affine_relative(&world[skeleton->rig.parents[node]], &world[node], &local);
    return rtk_dvec3_length(local.origin) / rtk_dvec3_length(skeleton->rest_local[node].origin);
}

static bool is_matched_bone(const rtk_fitted_scene *fitted, uint32_t node) {
    const rtk_skeleton *skeleton = fitted->skeleton;
    int32_t parent = skeleton->rig.parents[node];
    if (parent < 0 || fitted->match.in_source[node] < 0 || fitted->match.in_source[parent] < 0) {
        return false;
    }
    rtk_dvec3 bone = rtk_dvec3_sub(skeleton->rest_world[node].origin, skeleton->rest_world[parent].origin);
    return rtk_dvec3_length(bone) * skeleton->scene.coordinates.metres_per_unit > SHORTEST_BONE;
}

static tally compare_bones(const rtk_fitted_scene *fitted, const rtk_affine *first,
                           const rtk_affine *middle) {
    tally bones = {.worst_ratio = 1};
    for (uint32_t node = 0; node < fitted->rig.node_count; node++) {
        if (!is_matched_bone(fitted, node)) {
            continue;
        }
        bones.measured++;
        double ratio = length_ratio(fitted->skeleton, first, node);
        if (isnormal(ratio) && apart(ratio) > ODD_RATIO &&
            apart(length_ratio(fitted->skeleton, middle, node) / ratio) < STEADY_RATIO) {
            bones.odd++;
            if (apart(ratio) > apart(bones.worst_ratio)) {
                bones.worst_node = node;
                bones.worst_ratio = ratio;
            }
        }
    }
    return bones;
}

bool rtk_remark_on_proportions(rtk_context *context, const rtk_fitted_scene *fitted, size_t clip) {
    const rtk_scene *scene = &fitted->scene;
    const rtk_scene_clip *span = &scene->clips.items[clip];
    rtk_arena arena = {0};
    rtk_affine *first = rtk_arena_allocate(context, &arena, scene->nodes.count, 2 * sizeof *first);
    void *scratch = rtk_arena_allocate(context, &arena, scene->scratch_size, 1);
    bool has_room = first && scratch;
    if (has_room) {
        rtk_affine *middle = first + scene->nodes.count;
        scene->evaluate(scene, clip, span->start, scratch, first);
        scene->evaluate(scene, clip, (span->start + span->end) / 2, scratch, middle);
        const tally bones = compare_bones(fitted, first, middle);
        if (bones.odd >= FEWEST_ODD_BONES && (double)bones.odd >= CONVINCING_SHARE * (double)bones.measured) {
            rtk_warn(context,
                     "clip '%s', node '%s': its bone is %.2g times as long as the skeleton's, and %zu more "
                     "of %zu differ too, so the clip seems made for another body and will distort the mesh; "
                     "import it with --tracks r, or export it for this character",
                     span->name, fitted->rig.names[bones.worst_node], bones.worst_ratio, bones.odd - 1,
                     bones.measured);
        }
    }
    rtk_arena_release(context, &arena);
    return has_room;
}
