/* A description's numbers come from a file or another process, so each is checked here before a scene
 * plays it. */
#include "formats/keyed/scene.h"

#include "formats/keyed/drivers.h"

#include <string.h>

/* Where a timeline was last registered, so that the tracks that share it make one curve. */
typedef struct timeline_use {
    size_t clip_after; /* the clip's index plus one; 0: not checked yet */
    size_t curve;
} timeline_use;

static bool is_finite_vector(rtk_dvec3 v) {
    return isfinite(v.x) && isfinite(v.y) && isfinite(v.z);
}

static bool add_node(rtk_context *context, const rtk_described_node *node, rtk_scene *scene) {
    const rtk_affine *rest = &node->rest;
    const rtk_keyed_pose *parts = &node->rest_parts;
    if (!is_finite_vector(rest->axes[0]) || !is_finite_vector(rest->axes[1]) ||
        !is_finite_vector(rest->axes[2]) || !is_finite_vector(rest->origin) ||
        !is_finite_vector(parts->translation) || !is_finite_vector(parts->scale) ||
        !isfinite(rtk_dquat_dot(parts->rotation, parts->rotation))) {
        return rtk_fail(context, RTK_ERROR_NOT_FINITE,
                        "node '%s': its transform holds NaN or infinity; mend it and export again",
                        node->name);
    }
    return rtk_scene_add_node(context, scene, node->name, strlen(node->name), node->parent);
}

typedef struct track_place {
    rtk_context *context;
    const char *clip, *node;
    const rtk_keyed_track *track;
} track_place;

static bool fail_at_key(const track_place *place, rtk_status status, size_t key, const char *cause) {
    static const char *const parts[] = {"translation", "rotation", "scale", [RTK_KEYED_FLOAT] = "float"};
    return rtk_fail(place->context, status, "clip '%s', node '%s', %s key %zu: %s; mend it and export again",
                    place->clip, place->node, parts[place->track->part], key, cause);
}

static bool check_times(const track_place *place, const rtk_keyed_times *timeline) {
    for (size_t key = 0; key < timeline->count; key++) {
        if (!isfinite(timeline->times[key])) {
            return fail_at_key(place, RTK_ERROR_NOT_FINITE, key, "its time is NaN or infinite");
        }
        if (key && timeline->times[key] < timeline->times[key - 1]) {
            return fail_at_key(place, RTK_ERROR_MALFORMED, key,
                               "its time is out of order, before the previous key's");
        }
    }
    return true;
}

static bool check_values(const track_place *place, size_t key_count) {
    const rtk_keyed_track *track = place->track;
    size_t floats = rtk_keyed_floats_per_key(track);
    for (size_t key = 0; key < key_count; key++) {
        for (size_t i = 0; i < floats; i++) {
            if (!isfinite(track->values[key * floats + i])) {
                return fail_at_key(place, RTK_ERROR_NOT_FINITE, key, "its value is NaN or infinite");
            }
        }
        const float *q = rtk_keyed_value(track, key);
        if (track->part == RTK_KEYED_ROTATION && q[0] == 0 && q[1] == 0 && q[2] == 0 && q[3] == 0) {
            return fail_at_key(place, RTK_ERROR_MALFORMED, key,
                               "its quaternion is zero, which is no rotation");
        }
    }
    return true;
}

static bool track_moves(const rtk_keyed_track *track, size_t key_count) {
    size_t width = rtk_keyed_width(track->part);
    for (size_t key = 1; key < key_count; key++) {
        if (!rtk_keyed_values_agree(track, 0, key)) {
            return true;
        }
        /* The previous key's out-tangent and this one's in-tangent lie side by side. */
        for (size_t i = 0; track->interpolation == RTK_KEYED_CUBIC && i < 2 * width; i++) {
            if (rtk_keyed_value(track, key - 1)[width + i] != 0) {
                return true;
            }
        }
    }
    return false;
}

/* A track with a fault is dropped from the description, and its float keeps the error. */
static bool add_float_tracks(rtk_context *context, const rtk_description *description, size_t index,
                             timeline_use *uses, rtk_scene *scene) {
    rtk_keyed_tracks *tracks = &description->clips.items[index].float_tracks;
    rtk_scene_clip *clip = &scene->clips.items[index];
    size_t kept = 0;
    for (size_t i = 0; i < tracks->count; i++) {
        const rtk_keyed_track track = tracks->items[i];
        const rtk_keyed_times *timeline = &description->timelines.items[track.timeline];
        rtk_scene_float *driven = &scene->floats.items[track.node];
        timeline_use *use = &uses[track.timeline];
        rtk_context aside;
        rtk_float_context_init(context, &aside);
        const track_place place = {&aside, clip->name, scene->nodes.items[driven->node].name, &track};
        if ((!use->clip_after && !check_times(&place, timeline)) || !check_values(&place, timeline->count)) {
            if (!rtk_float_context_finish(context, &aside, &scene->arena, driven)) {
                return false;
            }
            continue;
        }
        if (use->clip_after != index + 1) {
            *use = (timeline_use){index + 1, clip->float_curves.count};
            if (!RTK_PUSH(context, &scene->arena, &clip->float_curves,
                          (rtk_key_times){.times = timeline->times, .count = timeline->count})) {
                return false;
            }
        }
        bool moves = track_moves(&track, timeline->count);
        clip->float_curves.items[use->curve].moves |= moves;
        driven->is_animated |= moves || *rtk_keyed_value(&track, 0) != (float)driven->rest;
        tracks->items[kept++] = track;
    }
    clip->needs_floats = tracks->count && !description->clips.items[index].tracks.count;
    tracks->count = kept;
    return true;
}

static bool add_clip(rtk_context *context, const rtk_description *description, size_t index,
                     timeline_use *uses, rtk_scene *scene) {
    const rtk_keyed_clip *clip = &description->clips.items[index];
    if (!rtk_scene_add_clip(context, scene, clip->name, strlen(clip->name), clip->start, clip->end)) {
        return false;
    }
    rtk_scene_clip *added = &scene->clips.items[index];
    for (size_t i = 0; i < clip->tracks.count; i++) {
        const rtk_keyed_track *track = &clip->tracks.items[i];
        const rtk_keyed_times *timeline = &description->timelines.items[track->timeline];
        const track_place place = {context, added->name, scene->nodes.items[track->node].name, track};
        timeline_use *use = &uses[track->timeline];
        if ((!use->clip_after && !check_times(&place, timeline)) || !check_values(&place, timeline->count)) {
            return false;
        }
        if (use->clip_after != index + 1) {
            *use = (timeline_use){index + 1, added->curves.count};
            if (!rtk_scene_add_curve(context, scene, index,
                                     (rtk_key_times){timeline->times, timeline->count, false})) {
                return false;
            }
        }
        bool *moves = &added->curves.items[use->curve].moves;
        *moves = *moves || track_moves(track, timeline->count);
    }
    if (!isfinite(clip->start) || !isfinite(clip->end) || clip->end < clip->start) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "clip '%s': its length is negative or not a number; export it again", added->name);
    }
    return add_float_tracks(context, description, index, uses + description->timelines.count, scene) &&
           rtk_keep_going(context);
}

bool rtk_keyed_scene_build(rtk_context *context, const rtk_description *description, rtk_scene *scene) {
    rtk_description *kept = rtk_arena_allocate(context, &scene->arena, 1, sizeof *kept);
    timeline_use *uses = rtk_arena_allocate(context, &scene->arena, description->timelines.count,
                                            2 * sizeof *uses); /* by transforms, then by floats */
    if (!kept || !uses) {
        return false;
    }
    *kept = *description;
    scene->motion = kept;
    scene->evaluate = rtk_keyed_scene_evaluate;
    scene->list_steps = rtk_keyed_scene_list_steps;
    scene->evaluate_floats = rtk_keyed_scene_evaluate_floats;
    scene->list_float_steps = rtk_keyed_scene_list_float_steps;
    scene->list_drivers = rtk_keyed_list_drivers;
    scene->coordinates = description->coordinates;
    scene->stated_rate = description->stated_rate;
    bool ok = true;
    for (size_t i = 0; ok && i < description->nodes.count; i++) {
        ok = add_node(context, &description->nodes.items[i], scene);
    }
    for (size_t i = 0; ok && i < description->floats.count; i++) {
        rtk_scene_float described = description->floats.items[i];
        ok = rtk_scene_add_float(context, scene, described.name, strlen(described.name), described);
    }
    for (size_t i = 0; ok && i < description->clips.count; i++) {
        ok = add_clip(context, description, i, uses, scene);
    }
    for (size_t i = 0; ok && i < description->dependencies.count; i++) {
        ok = RTK_PUSH(context, &scene->arena, &scene->dependencies, description->dependencies.items[i]);
    }
    return ok;
}
