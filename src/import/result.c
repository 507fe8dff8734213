#include "import/result.h"

#include "base/digest.h"
#include "runtime/raw.h"

#include <string.h>

static const char *copy_text(rtk_context *context, rtk_owned_result *owned, const char *text) {
    return rtk_arena_copy_text(context, &owned->arena, text, strlen(text));
}

rtk_owned_result *rtk_result_begin(rtk_context *context) {
    static const char *const none[1];
    rtk_owned_result *owned = rtk_allocate(context, 1, sizeof *owned);
    if (owned) {
        owned->host = context->host;
        owned->result.dependencies = none;
    }
    return owned;
}

bool rtk_result_name_nodes(rtk_context *context, rtk_owned_result *owned, const rtk_rig *rig) {
    const char **names = rtk_arena_allocate(context, &owned->arena, rig->node_count, sizeof *names);
    for (uint32_t node = 0; names && node < rig->node_count; node++) {
        names[node] = copy_text(context, owned, rig->names[node]);
        if (!names[node]) {
            return false;
        }
    }
    owned->result.node_names = names;
    owned->result.node_count = rig->node_count;
    return names;
}

static bool add_dependency(rtk_context *context, rtk_owned_result *owned, const char *path) {
    for (size_t i = 0; i < owned->dependencies.count; i++) {
        if (strcmp(owned->dependencies.items[i], path) == 0) {
            return true;
        }
    }
    const char *copy = copy_text(context, owned, path);
    if (!copy || !RTK_PUSH(context, &owned->arena, &owned->dependencies, copy)) {
        return false;
    }
    owned->result.dependencies = owned->dependencies.items;
    owned->result.dependency_count++;
    return true;
}

bool rtk_result_depend_on(rtk_context *context, rtk_owned_result *owned, const char *path,
                          const rtk_scene *scene) {
    bool done = !path || add_dependency(context, owned, path);
    for (size_t i = 0; done && i < scene->dependencies.count; i++) {
        done = add_dependency(context, owned, scene->dependencies.items[i]);
    }
    return done;
}

static void sum_findings(const rtk_baked_clip *baked, bool has_trs, rtk_clip_report *report) {
    for (uint32_t node = 0; node < baked->motion.node_count; node++) {
        const rtk_track *track = &baked->motion.tracks[node];
        report->moving_tracks +=
            track->rotation.stride || (has_trs && (track->translation.stride || track->scale.stride));
        report->sign_flips += baked->findings[node].sign_flips;
        if (baked->findings[node].dropped_distance > report->dropped_motion) {
            report->dropped_motion = baked->findings[node].dropped_distance;
            report->dropped_motion_node = node;
        }
        if (baked->findings[node].shear > report->worst_shear) {
            report->worst_shear = baked->findings[node].shear;
            report->worst_shear_node = node;
        }
    }
}

const rtk_clip_report *rtk_result_add_clip(rtk_context *context, rtk_owned_result *owned, const rtk_rig *rig,
                                           const rtk_clip_info *info, const rtk_timeline *timeline,
                                           const rtk_baked_clip *baked, const rtk_measurement *measurement) {
    rtk_clip_report *report = rtk_arena_allocate(context, &owned->arena, 1, sizeof *report);
    const char *name = copy_text(context, owned, info->name);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): a list of pointers */
    if (!report || !name || !RTK_PUSH(context, &owned->arena, &owned->clips, report)) {
        return NULL;
    }
    bool has_trs = info->channels == RTK_CHANNELS_TRS;
    *report = (rtk_clip_report){
        .name = name,
        .profile = info->profile,
        .channels = info->channels,
        .start = timeline->start,
        .duration = timeline->duration,
        .rate = timeline->rate,
        .frame_count = timeline->map.frame_count,
        .bytes = info->bytes,
        .float_bytes = (uint64_t)baked->source_frame_count * rig->node_count * rtk_raw_bytes_a_node(has_trs),
        .worst_error = measurement->distance.value * rig->axes.result.metres_per_unit,
        .worst_error_node = measurement->distance.node,
        .worst_error_time = timeline->keys.items[measurement->distance.key].time - timeline->start,
        .worst_angle = measurement->angle.value / RTK_RADIANS_PER_DEGREE,
        .worst_angle_node = measurement->angle.node,
        .bound_used = measurement->bound_used.value,
        .bound_used_node = measurement->bound_used.node,
    };
    sum_findings(baked, has_trs, report);
    report->dropped_motion *= rig->axes.result.metres_per_unit;
    owned->result.clips = owned->clips.items;
    owned->result.clip_count++;
    return report;
}

void rtk_result_keep_better_clip(rtk_owned_result *owned) {
    const rtk_clip_report **last = &owned->clips.items[--owned->clips.count];
    last[-1] = last[0]->bound_used < last[-1]->bound_used ? last[0] : last[-1];
    owned->result.clip_count--;
}

rtk_status rtk_result_finish(const rtk_context *context, rtk_owned_result *owned, bool is_whole,
                             rtk_result **result, rtk_error *error) {
    rtk_result *made = owned ? &owned->result : NULL;
    uint32_t warning_count = context->warning_count;
    if (context->digest) {
        rtk_digest_tell(context->digest, &context->host);
        warning_count = (uint32_t)context->digest->warnings_told;
    }
    if (made && is_whole) {
        made->warning_count = warning_count;
    } else {
        rtk_result_free(made);
        made = NULL;
    }
    if (result) {
        *result = made;
    } else {
        rtk_result_free(made);
    }
    if (error) {
        *error = context->error;
    }
    return context->error.status;
}

void rtk_result_free(rtk_result *result) {
    if (!result) {
        return;
    }
    rtk_owned_result *owned = (rtk_owned_result *)result;
    const rtk_context context = {.host = owned->host};
    rtk_arena_release(&context, &owned->arena);
    rtk_release(&context, owned->data);
    rtk_release(&context, owned);
}
