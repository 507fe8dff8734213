#include "import/root_motion.h"

#include "encode/root_path.h"
#include "encode/scalars_writer.h"
#include "import/mismatch.h"
#include "options/suggest.h"
#include "portable/namespace.h"

/* The first node of that name, or else the only one that has it within some namespace. */
static bool find_node(rtk_context *context, const rtk_rig *rig, const char *name, uint32_t *found) {
    rtk_suggestion suggestion = {.typed = name};
    uint32_t near_count = 0;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        if (strcmp(rig->names[node], name) == 0) {
            *found = node;
            return true;
        }
        if (strcmp(rtk_without_namespace(rig->names[node]), rtk_without_namespace(name)) == 0 &&
            near_count++ == 0) {
            *found = node;
        }
        rtk_suggestion_consider(&suggestion, rtk_without_namespace(rig->names[node]));
    }
    if (near_count > 1) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "--root-motion '%s' fits %u nodes; give the whole name, such as '%s'", name,
                        (unsigned)near_count, rig->names[*found]);
    }
    if (near_count == 0 && suggestion.best) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "--root-motion: no kept node is named '%s'; did you mean '%s'?", name,
                        suggestion.best);
    }
    return near_count == 1 || rtk_fail(context, RTK_ERROR_ARGUMENT,
                                       "--root-motion: no kept node is named '%s'; name the hips or the "
                                       "root, as rotrack info lists them",
                                       name);
}

static rtk_scalar_source source_of(const rtk_found_path *path, size_t scalar) {
    return (rtk_scalar_source){{&path->points[0][scalar], RTK_PATH_SCALARS}, path->bounds[scalar]};
}

/* Replaces the path's points with what a reader gets, and tells the first key at which they are not close. */
static bool adopt_stored_path(const rtk_clip *clip, const rtk_root_path *stored, rtk_found_path *path,
                              uint32_t *stray_key) {
    uint32_t key_count = stored->scalars.key_count;
    double tolerances[RTK_PATH_SCALARS];
    for (size_t i = 0; i < RTK_PATH_SCALARS; i++) {
        rtk_scalar_source source = source_of(path, i);
        tolerances[i] = rtk_scalar_tolerance(&source, key_count);
    }
    for (uint32_t key = 0; key < key_count; key++) {
        float point[RTK_PATH_SCALARS];
        rtk_root_path_sample(clip, stored, (rtk_key_blend){key, 0}, point);
        for (size_t i = 0; i < RTK_PATH_SCALARS; i++) {
            /* Twice: on another machine the source's own floats may round the other way. */
            if (!(fabs((double)point[i] - path->points[key][i]) <= 2 * tolerances[i])) {
                *stray_key = key;
                return false;
            }
        }
        memcpy(path->points[key], point, sizeof point);
    }
    memcpy(path->pivot, stored->pivot, sizeof path->pivot);
    return true;
}

static bool take_out_stored_path(rtk_context *context, const rtk_clip *clip, const rtk_section *section,
                                 const rtk_compress_job *job, const rtk_timeline *timeline,
                                 rtk_found_path *path, rtk_baked_clip *baked) {
    const rtk_root_path stored = rtk_root_path_in(clip, section);
    uint32_t stray_key = 0;
    if (!adopt_stored_path(clip, &stored, path, &stray_key)) {
        return rtk_fail(
            context, RTK_ERROR_MISMATCH,
            "clip '%s', node '%s' at %g s: its root motion is another than in the .rtk; " RTK_VERIFY_REMEDY,
            job->clip_name, job->node_names[stored.node], timeline->keys.items[stray_key].time);
    }
    /* Without translations, the pose cannot absorb the error of the travel. */
    for (uint32_t node = 0; !job->has_trs && node < baked->motion.node_count; node++) {
        baked->findings[node].rounding_shift += path->bounds[RTK_PATH_FIRST_AXIS];
    }
    return rtk_take_out_root_path(context, path, timeline, baked);
}

static void remark_on_riders(rtk_context *context, const rtk_rig *rig, const rtk_compress_job *job,
                             uint32_t node, const rtk_found_path *path) {
    for (int32_t above = rig->parents[node]; above >= 0; above = rig->parents[above]) {
        if (path->rides[above]) {
            rtk_note(context,
                     "clip '%s', node '%s': stands still above '%s', so it stays still in the pose, and "
                     "travels with the character",
                     job->clip_name, rig->names[above], rig->names[node]);
            return;
        }
    }
}

bool rtk_extract_root_motion(rtk_context *context, const rtk_rig *rig, const char *node_name,
                             const rtk_compress_job *job, const rtk_timeline *timeline, rtk_baked_clip *baked,
                             rtk_buffer *body) {
    uint32_t node = 0;
    rtk_found_path path;
    if (!find_node(context, rig, node_name, &node) ||
        !rtk_find_root_path(context, rig, job, node, baked, &path)) {
        return false;
    }
    remark_on_riders(context, rig, job, node, &path);
    rtk_buffer_write_u32(body, node);
    rtk_buffer_write(body, path.pivot, sizeof path.pivot);
    rtk_buffer_write(body, path.points[baked->motion.key_count - 1], sizeof *path.points);
    const rtk_scalar_source sources[RTK_PATH_SCALARS] = {source_of(&path, 0), source_of(&path, 1),
                                                         source_of(&path, 2)};
    rtk_compress_job in_place = *job;
    in_place.profile = job->profile == RTK_PROFILE_RAW ? RTK_PROFILE_RAW : RTK_PROFILE_RUNTIME;
    if (!rtk_write_scalars(context, &in_place, timeline, sources, RTK_PATH_SCALARS, body) || body->failed) {
        return false;
    }
    const rtk_clip reader = {.info.profile = in_place.profile,
                             .internal.tracks.key_count = baked->motion.key_count};
    const rtk_section section = {.body = body->data, .size = body->size};
    return take_out_stored_path(context, &reader, &section, job, timeline, &path, baked);
}

bool rtk_repeat_root_motion(rtk_context *context, const rtk_rig *rig, const rtk_clip *clip,
                            const rtk_compress_job *job, const rtk_timeline *timeline,
                            rtk_baked_clip *baked) {
    rtk_section section;
    rtk_found_path path;
    return !rtk_clip_section(clip, RTK_TAG_ROOT_MOTION, &section) ||
           (rtk_find_root_path(context, rig, job, rtk_root_path_in(clip, &section).node, baked, &path) &&
            take_out_stored_path(context, clip, &section, job, timeline, &path, baked));
}
