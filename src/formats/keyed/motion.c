/* Keys at any time, by the three interpolations of glTF 2.0, appendix C. Before the first key and after
 * the last, the value holds. */
#include "formats/keyed/scene.h"

#include "scene/key_search.h"

/* Vectors and floats travel as quaternions filled up with zeros, so that one spline serves all. */
static rtk_dquat load(const rtk_keyed_track *track, const float *value) {
    if (track->part == RTK_KEYED_FLOAT) {
        return (rtk_dquat){value[0], 0, 0, 0};
    }
    return (rtk_dquat){value[0], value[1], value[2], track->part == RTK_KEYED_ROTATION ? value[3] : 0};
}

static rtk_dquat blend(rtk_dquat a, double a_weight, rtk_dquat b, double b_weight) {
    return rtk_dquat_add(rtk_dquat_scale(a, a_weight), rtk_dquat_scale(b, b_weight));
}

/* The Hermite spline of glTF 2.0, appendix C. */
static rtk_dquat spline(const rtk_keyed_track *track, size_t key, double t, double span) {
    size_t width = rtk_keyed_width(track->part);
    const float *from = rtk_keyed_value(track, key);
    const float *to = rtk_keyed_value(track, key + 1);
    double eased = t * t * (3 - 2 * t);
    rtk_dquat values = blend(load(track, from), 1 - eased, load(track, to), eased);
    rtk_dquat tangents =
        blend(load(track, from + width), t * (t - 1) * (t - 1), load(track, to - width), t * t * (t - 1));
    return blend(values, 1, tangents, span);
}

static rtk_dquat sample(const rtk_keyed_track *track, const rtk_keyed_times *timeline, double time) {
    size_t key = rtk_key_before(timeline->times, timeline->count, time);
    rtk_dquat from = load(track, rtk_keyed_value(track, key));
    double elapsed = time - timeline->times[key];
    if (key + 1 == timeline->count || !(elapsed > RTK_TIME_SLACK) || track->interpolation == RTK_KEYED_STEP) {
        return from;
    }
    double span = timeline->times[key + 1] - timeline->times[key];
    double t = fmin(elapsed / span, 1);
    if (track->interpolation == RTK_KEYED_CUBIC) {
        rtk_dquat value = spline(track, key, t, span);
        /* Between a quaternion and its negation, the spline passes through zero. */
        return track->part == RTK_KEYED_ROTATION && rtk_dquat_dot(value, value) < 1e-24 ? from : value;
    }
    rtk_dquat to = load(track, rtk_keyed_value(track, key + 1));
    if (track->part == RTK_KEYED_ROTATION) {
        return rtk_dquat_slerp(rtk_dquat_normalize(from), rtk_dquat_normalize(to), t);
    }
    return blend(from, 1, blend(to, 1, from, -1), t);
}

static void set_part(rtk_keyed_pose *pose, rtk_keyed_part part, rtk_dquat value) {
    if (part == RTK_KEYED_ROTATION) {
        pose->rotation = rtk_dquat_normalize(value);
    } else {
        *(part == RTK_KEYED_SCALE ? &pose->scale : &pose->translation) =
            (rtk_dvec3){value.x, value.y, value.z};
    }
}

void rtk_keyed_scene_evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch,
                              rtk_affine *world) {
    (void)scratch;
    const rtk_description *description = scene->motion;
    const rtk_keyed_track *tracks =
        clip == RTK_REST_POSE ? NULL : description->clips.items[clip].tracks.items;
    size_t count = tracks ? description->clips.items[clip].tracks.count : 0;
    size_t next = 0;
    for (size_t node = 0; node < description->nodes.count; node++) {
        if (next == count || tracks[next].node != node) {
            world[node] = description->nodes.items[node].rest;
            continue;
        }
        rtk_keyed_pose pose = description->nodes.items[node].rest_parts;
        for (; next < count && tracks[next].node == node; next++) {
            const rtk_keyed_track *track = &tracks[next];
            set_part(&pose, track->part, sample(track, &description->timelines.items[track->timeline], time));
        }
        world[node] = rtk_affine_from_trs(pose.translation, pose.rotation, pose.scale);
    }
    rtk_scene_accumulate(scene, world);
}

void rtk_keyed_scene_evaluate_floats(const rtk_scene *scene, size_t clip, double time, void *scratch,
                                     double *values) {
    (void)scratch;
    const rtk_description *description = scene->motion;
    for (size_t i = 0; i < scene->floats.count; i++) {
        values[i] = scene->floats.items[i].rest;
    }
    for (size_t i = 0; clip != RTK_REST_POSE && i < description->clips.items[clip].float_tracks.count; i++) {
        const rtk_keyed_track *track = &description->clips.items[clip].float_tracks.items[i];
        values[track->node] = sample(track, &description->timelines.items[track->timeline], time).x;
    }
}

bool rtk_keyed_values_agree(const rtk_keyed_track *track, size_t key, size_t other_key) {
    const float *one = rtk_keyed_value(track, key);
    const float *other = rtk_keyed_value(track, other_key);
    bool is_equal = true;
    bool is_negation = track->part == RTK_KEYED_ROTATION;
    for (size_t i = 0; i < rtk_keyed_width(track->part); i++) {
        is_equal = is_equal && one[i] == other[i];
        is_negation = is_negation && one[i] == -other[i];
    }
    return is_equal || is_negation;
}

static bool list_steps(rtk_context *context, const rtk_description *description, const rtk_scene_clip *span,
                       const rtk_keyed_tracks *tracks, rtk_time_list *steps) {
    for (size_t i = 0; i < tracks->count; i++) {
        const rtk_keyed_track *track = &tracks->items[i];
        const rtk_keyed_times *timeline = &description->timelines.items[track->timeline];
        for (size_t key = 1; key < timeline->count; key++) {
            double time = timeline->times[key];
            bool is_abrupt = track->interpolation == RTK_KEYED_STEP || time == timeline->times[key - 1];
            if (is_abrupt && time > span->start && time <= span->end + RTK_TIME_SLACK &&
                !rtk_keyed_values_agree(track, key - 1, key) && !RTK_PUSH(context, NULL, steps, time)) {
                return false;
            }
        }
    }
    return true;
}

bool rtk_keyed_scene_list_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                                rtk_time_list *steps) {
    const rtk_description *description = scene->motion;
    return list_steps(context, description, &scene->clips.items[clip], &description->clips.items[clip].tracks,
                      steps);
}

bool rtk_keyed_scene_list_float_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                                      rtk_time_list *steps) {
    const rtk_description *description = scene->motion;
    return list_steps(context, description, &scene->clips.items[clip],
                      &description->clips.items[clip].float_tracks, steps);
}
