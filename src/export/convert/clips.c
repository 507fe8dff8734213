#include "export/convert/clips.h"

#include <cglm/quat.h>

/* The cosine between two world axes below which the baked keys hold the whole matrix. */
static const double LEAST_SHEAR = 1e-5;

/* The bake keeps no shear, so where there is any, the scene's own matrices are taken too. */
typedef struct pose_source {
    rtk_gltf_poser *poser;
    const rtk_rig *rig;
    size_t clip;
    const rtk_motion *motion;
    const rtk_timeline *timeline;
    rtk_arena arena;
    void *scratch;
    rtk_affine *scene_matrices, *exact;
} pose_source;

static bool make_room_for_matrices(pose_source *self) {
    rtk_context *context = self->poser->tree->context;
    const rtk_scene *scene = self->rig->scene;
    self->scratch = rtk_arena_allocate(context, &self->arena, scene->scratch_size, 1);
    self->scene_matrices = rtk_arena_allocate(context, &self->arena, scene->nodes.count, sizeof(rtk_affine));
    self->poser->exact = self->exact =
        rtk_arena_allocate(context, &self->arena, self->rig->node_count, sizeof(rtk_affine));
    return self->scratch && self->scene_matrices && self->exact;
}

static void evaluate_matrices(const pose_source *self, double time) {
    const rtk_rig *rig = self->rig;
    rig->scene->evaluate(rig->scene, self->clip, time, self->scratch, self->scene_matrices);
    for (uint32_t node = 0; node < rig->node_count; node++) {
        self->exact[node] = rtk_axis_change_apply(&rig->axes, &self->scene_matrices[rig->scene_nodes[node]]);
    }
}

static void finish(pose_source *self) {
    self->poser->exact = NULL;
    rtk_arena_release(self->poser->tree->context, &self->arena);
}

bool rtk_convert_rest(rtk_gltf_poser *poser, const rtk_rig *rig) {
    pose_source self = {.poser = poser, .rig = rig, .clip = RTK_REST_POSE};
    for (uint32_t node = 0; node < rig->node_count; node++) {
        rtk_transform rest = rig->rest[node];
        glm_vec4_ucopy(rest.rotation, poser->pose.rotations[node]);
        glm_vec3_copy(rest.translation, poser->pose.translations[node]);
        glm_vec3_copy(rest.scale, poser->pose.scales[node]);
    }
    bool done = make_room_for_matrices(&self);
    if (done) {
        evaluate_matrices(&self, 0);
        done = rtk_gltf_convert_rest(poser);
    }
    finish(&self);
    return done;
}

static void blend(const rtk_channel *channel, size_t width, size_t key, float share, float *out) {
    const float *from = rtk_channel_key(channel, key);
    for (size_t i = 0; i < width; i++) {
        out[i] = share > 0 ? glm_lerp(from[i], from[channel->stride + i], share) : from[i];
    }
}

static bool pose_at(void *user, const rtk_gltf_key *key) {
    const pose_source *self = user;
    const rtk_pose *pose = &self->poser->pose;
    size_t whole = (size_t)key->position;
    float share = (float)(key->position - (double)whole);
    for (uint32_t node = 0; node < self->rig->node_count; node++) {
        const rtk_track *track = &self->motion->tracks[node];
        blend(&track->rotation, 4, whole, share, pose->rotations[node]);
        blend(&track->translation, 3, whole, share, pose->translations[node]);
        blend(&track->scale, 3, whole, share, pose->scales[node]);
    }
    if (self->exact) {
        evaluate_matrices(self, share > 0 ? self->timeline->start + key->time
                                          : self->timeline->keys.items[whole].time);
    }
    return rtk_keep_going(self->poser->tree->context);
}

rtk_gltf_animation *rtk_convert_clip(rtk_gltf_animations *animations, const rtk_rig *rig, size_t clip,
                                     const rtk_clip_info *info, const rtk_timeline *timeline,
                                     const rtk_baked_clip *baked, const rtk_bound *bounds) {
    pose_source self = {
        .poser = animations->poser, .rig = rig, .clip = clip, .motion = &baked->motion, .timeline = timeline};
    bool has_shear = false;
    for (uint32_t node = 0; node < rig->node_count; node++) {
        has_shear |= baked->findings[node].shear > LEAST_SHEAR;
    }
    rtk_clip_info exact = *info;
    exact.profile = RTK_PROFILE_RAW;
    exact.channels = RTK_CHANNELS_TRS;
    exact.start = timeline->start;
    exact.rate = timeline->rate;
    rtk_gltf_timeline keys;
    rtk_gltf_animation *made = NULL;
    if ((!has_shear || make_room_for_matrices(&self)) &&
        rtk_gltf_timeline_of_bake(self.poser->tree->context, &self.arena, timeline, &keys)) {
        made = rtk_gltf_add_animation(animations, &(rtk_gltf_clip){&exact, &keys, bounds, &self, pose_at});
    }
    finish(&self);
    return made;
}
