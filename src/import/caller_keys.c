#include "import/caller_keys.h"

#include "import/arguments.h"
#include "import/takes/clip_names.h"
#include "math/rotation.h"
#include "runtime/coordinates.h"
#include "scene/matrix_blend.h"

#include <stdio.h>
#include <string.h>

enum {
    MATRIX_FLOATS = 16
};

typedef struct transform {
    rtk_dvec3 translation, scale;
    rtk_dquat rotation;
} transform;

/* Two frames of one set of arrays, by the index of each one's first element. */
typedef struct frame_pair {
    const rtk_key_arrays *arrays;
    size_t from, to;
    double share;
} frame_pair;

static rtk_affine load_matrix(const float *matrices, size_t index) {
    const float *m = matrices + index * MATRIX_FLOATS;
    return (rtk_affine){{rtk_dvec3_load(m), rtk_dvec3_load(m + 4), rtk_dvec3_load(m + 8)},
                        rtk_dvec3_load(m + 12)};
}

static transform rest_transform(const rtk_key_arrays *rest, size_t node) {
    transform t = {.scale = {1, 1, 1}, .rotation = RTK_DQUAT_IDENTITY};
    if (rest->matrices) {
        rtk_affine m = load_matrix(rest->matrices, node);
        rtk_dquat_from_axes(m.axes, RTK_METHOD_LIBELEA, &t.rotation);
        t.translation = m.origin;
        t.scale = rtk_affine_scale_under(&m, t.rotation);
    }
    return t;
}

static transform with_channels(transform t, const rtk_key_arrays *arrays, size_t index) {
    t.translation = arrays->translations ? rtk_dvec3_load(arrays->translations + 3 * index) : t.translation;
    t.rotation =
        arrays->rotations ? rtk_dquat_normalize(rtk_dquat_load(arrays->rotations + 4 * index)) : t.rotation;
    t.scale = arrays->scales ? rtk_dvec3_load(arrays->scales + 3 * index) : t.scale;
    return t;
}

/* Channels compose as an engine's do, without shear, so that the caller gets its own rotations back. */
static void compose_channels(const rtk_scene *scene, const frame_pair *frames, transform *placed,
                             rtk_affine *world) {
    const rtk_keys *keys = scene->motion;
    for (size_t node = 0; node < keys->node_count; node++) {
        transform rest = with_channels(rest_transform(&keys->rest, node), &keys->rest, node);
        transform t = with_channels(rest, frames->arrays, frames->from + node);
        if (frames->share > 0) {
            transform to = with_channels(rest, frames->arrays, frames->to + node);
            t = (transform){rtk_dvec3_lerp(t.translation, to.translation, frames->share),
                            rtk_dvec3_lerp(t.scale, to.scale, frames->share),
                            rtk_dquat_slerp(t.rotation, to.rotation, frames->share)};
        }
        int32_t parent = scene->nodes.items[node].parent;
        if (parent >= 0) {
            t = (transform){rtk_affine_point(&world[parent], t.translation),
                            rtk_dvec3_mul(placed[parent].scale, t.scale),
                            rtk_dquat_mul(placed[parent].rotation, t.rotation)};
        }
        placed[node] = t;
        world[node] = rtk_affine_from_trs(t.translation, t.rotation, t.scale);
    }
}

static frame_pair find_frames(const rtk_keys *keys, size_t clip, double time) {
    if (clip == RTK_REST_POSE) {
        return (frame_pair){.arrays = &keys->rest};
    }
    const rtk_key_clip *source = &keys->clips[clip];
    double position = fmin(fmax((time - source->start) * source->rate, 0), source->frame_count - 1);
    position = fabs(position - rint(position)) < 1e-6 ? rint(position) : position;
    return (frame_pair){&source->keys, (size_t)position * keys->node_count,
                        (size_t)ceil(position) * keys->node_count, position - floor(position)};
}

static void evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world) {
    const rtk_keys *keys = scene->motion;
    frame_pair frames = find_frames(keys, clip, time);
    if (!frames.arrays->matrices) {
        compose_channels(scene, &frames, scratch, world);
        return;
    }
    for (size_t node = 0; node < keys->node_count; node++) {
        rtk_affine from = load_matrix(frames.arrays->matrices, frames.from + node);
        rtk_affine to = load_matrix(frames.arrays->matrices, frames.to + node);
        world[node] = rtk_affine_blend(&from, &to, frames.share);
    }
    rtk_scene_accumulate(scene, world);
}

static bool is_finite(const float *values, size_t index, size_t width) {
    bool all = true;
    for (size_t i = 0; values && i < width; i++) {
        all &= isfinite(values[index * width + i]) != 0;
    }
    return all;
}

static bool check_arrays(rtk_context *context, const rtk_scene *scene, const char *name,
                         const rtk_key_arrays *arrays, size_t frame_count) {
    if (arrays->matrices && (arrays->rotations || arrays->translations || arrays->scales)) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "'%s' has both matrices and channels; give one or the other", name);
    }
    size_t nodes = scene->nodes.count;
    for (size_t i = 0; i < frame_count * nodes; i++) {
        const float *q = arrays->rotations ? arrays->rotations + 4 * i : NULL;
        if (!is_finite(arrays->matrices, i, MATRIX_FLOATS) || !is_finite(arrays->rotations, i, 4) ||
            !is_finite(arrays->translations, i, 3) || !is_finite(arrays->scales, i, 3) ||
            (q && rtk_dquat_dot(rtk_dquat_load(q), rtk_dquat_load(q)) == 0)) {
            return rtk_fail(context, RTK_ERROR_NOT_FINITE,
                            "'%s', node '%s', frame %zu: NaN, infinity or a zero "
                            "quaternion; mend that key",
                            name, scene->nodes.items[i % nodes].name, i / nodes);
        }
    }
    return true;
}

static bool add_nodes(rtk_context *context, const rtk_keys *keys, rtk_scene *scene) {
    for (uint32_t node = 0; node < keys->node_count; node++) {
        int32_t parent = keys->parents ? keys->parents[node] : -1;
        if (parent < -1 || parent >= (int64_t)node) {
            return rtk_fail(context, RTK_ERROR_ARGUMENT,
                            "node %u has the parent %d; order the nodes with parents "
                            "first, and give roots -1",
                            (unsigned)node, (int)parent);
        }
        char numbered[16];
        (void)snprintf(numbered, sizeof numbered, "node%u", (unsigned)node);
        const char *name = keys->names && keys->names[node] ? keys->names[node] : numbered;
        if (!rtk_scene_add_node(context, scene, name, strlen(name), parent)) {
            return false;
        }
    }
    return check_arrays(context, scene, "rest", &keys->rest, 1);
}

static bool add_clip(rtk_context *context, const rtk_key_clip *clip, rtk_scene *scene) {
    const char *name = clip->name ? clip->name : "clip";
    if (!clip->frame_count || !(clip->rate > 0) || !isfinite(clip->rate) || !isfinite(clip->start)) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "clip '%s' needs a frame, a rate above 0 and a finite start", name);
    }
    if (!rtk_check_reserved(context, name, clip->reserved, sizeof clip->reserved) ||
        !check_arrays(context, scene, name, &clip->keys, clip->frame_count) ||
        !rtk_scene_add_clip(context, scene, name, strlen(name), clip->start,
                            clip->start + (clip->frame_count - 1) / clip->rate)) {
        return false;
    }
    rtk_scene_clip *added = &scene->clips.items[scene->clips.count - 1];
    added->rate = clip->rate;
    added->is_keyed_on_every_frame = true;
    return true;
}

static bool set_coordinates(rtk_context *context, const rtk_coordinates *given, rtk_coordinates *own) {
    *own = rtk_coordinates_usual(given->up ? given->up : RTK_AXIS_Y,
                                 given->metres_per_unit != 0 ? given->metres_per_unit : 0.01);
    if (given->metres_per_unit == 0) {
        rtk_note(context,
                 "the keys have no unit and are taken as centimetres, so keys in metres get 100 times the "
                 "error reported; set coordinates.metres_per_unit");
    }
    own->front = given->front ? given->front : own->front;
    own->handedness = given->handedness ? given->handedness : own->handedness;
    return rtk_coordinates_are_sound(own) ||
           rtk_fail(context, RTK_ERROR_ARGUMENT,
                    "the keys' coordinates need a unit above 0, and two different axes");
}

bool rtk_scene_from_keys(rtk_context *context, const rtk_keys *given, rtk_scene *scene) {
    rtk_keys *keys = rtk_arena_allocate(context, &scene->arena, 1, sizeof *keys);
    if (!keys) {
        return false;
    }
    if (!rtk_copy_sized_struct(keys, sizeof *keys, RTK_SIZE_THROUGH(rtk_keys, coordinates), given)) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "the keys have a wrong struct_size; set it to their sizeof");
    }
    if (!keys->node_count || !keys->clip_count || !keys->clips) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION, "the keys have no nodes or no clips");
    }
    scene->motion = keys;
    scene->scratch_size = keys->node_count * sizeof(transform);
    scene->evaluate = evaluate;
    bool done =
        set_coordinates(context, &keys->coordinates, &scene->coordinates) && add_nodes(context, keys, scene);
    for (uint32_t clip = 0; done && clip < keys->clip_count; clip++) {
        done = add_clip(context, &keys->clips[clip], scene);
    }
    return done && rtk_name_clips_apart(context, scene);
}
