#include "animator.h"

#include <cglm/cglm.h>

#define FADE_START 2.0 /* seconds */
#define FADE_LENGTH 0.5
#define GREET_START 4.0

typedef struct pose_arrays {
    float rotations[MOST_NODES][4], translations[MOST_NODES][3], scales[MOST_NODES][3];
} pose_arrays;

static bool open_clip(const rtk_file *file, const char *name, rtk_clip *clip) {
    return rtk_clip_open(clip, file, (uint32_t)rtk_clip_find(file, name), NULL, 0, NULL) == RTK_OK;
}

const char *animator_start(animator *self, const rtk_file *file) {
    *self = (animator){.file = file, .place = GLM_MAT4_IDENTITY_INIT};
    if (file->node_count > MOST_NODES || rtk_float_count(file) > MOST_FLOATS) {
        return "too many nodes or floats for this sample";
    }
    if (!open_clip(file, "walk", &self->walk) || !open_clip(file, "turn", &self->turn) ||
        !open_clip(file, "greet", &self->greet) || !self->greet.info.additive) {
        return "it needs the clips walk and turn, and an additive greet, none of them archives";
    }
    rtk_weigh_subtree(file, rtk_node_find(file, "spine"), 1, self->upper_body);
    return NULL;
}

/* 0 while it walks straight, and 1 once it turns. */
static float fade_at(double time) {
    return glm_clamp_zo((float)((time - FADE_START) / FADE_LENGTH));
}

void animator_advance(animator *self, double seconds) {
    double now = self->time + seconds;
    rtk_transform walked;
    rtk_transform turned;
    rtk_clip_root_motion(&self->walk, self->time, now, RTK_WRAP_LOOP, &walked);
    rtk_clip_root_motion(&self->turn, self->time, now, RTK_WRAP_LOOP, &turned);
    self->time = now;

    /* The travel fades as the poses do. cglm wants its quaternions aligned. */
    versor from;
    versor to;
    versor rotation;
    vec3 translation;
    glm_vec4_ucopy(walked.rotation, from);
    glm_vec4_ucopy(turned.rotation, to);
    glm_quat_nlerp(from, to, fade_at(now), rotation);
    glm_vec3_lerp(walked.translation, turned.translation, fade_at(now), translation);
    glm_translate(self->place, translation);
    glm_quat_rotate(self->place, rotation, self->place);
}

static rtk_pose sample(const rtk_clip *clip, double time, rtk_wrap wrap, pose_arrays *arrays) {
    const rtk_pose pose = {arrays->rotations, arrays->translations, arrays->scales};
    rtk_clip_sample(clip, time, wrap, &pose);
    return pose;
}

void animator_pose(animator *self) {
    const rtk_file *file = self->file;
    pose_arrays arrays[2];

    /* Cross-fade. */
    const rtk_pose pose = sample(&self->walk, self->time, RTK_WRAP_LOOP, &arrays[0]);
    const rtk_pose turning = sample(&self->turn, self->time, RTK_WRAP_LOOP, &arrays[1]);
    const rtk_layer layers[] = {{&pose, 1 - fade_at(self->time), NULL},
                                {&turning, fade_at(self->time), NULL}};
    rtk_pose_blend(file, layers, 2, &pose);

    /* The layer. It starts and ends in its reference pose, so outside its span it adds nothing. */
    double greet_time = self->time - GREET_START;
    const rtk_pose greeting = sample(&self->greet, greet_time, RTK_WRAP_CLAMP, &arrays[1]);
    rtk_pose_add(file, &(rtk_layer){&greeting, 1, self->upper_body}, &pose);

    /* The face. An additive clip's floats are differences too. */
    float differences[MOST_FLOATS];
    rtk_clip_sample_floats(&self->walk, self->time, RTK_WRAP_LOOP, self->floats);
    rtk_clip_sample_floats(&self->greet, greet_time, RTK_WRAP_CLAMP, differences);
    for (uint32_t i = 0; i < rtk_float_count(file); i++) {
        self->floats[i] += differences[i];
    }

    rtk_pose_world_matrices(file, &pose, self->world);
    for (uint32_t node = 0; node < file->node_count; node++) {
        glm_mat4_mul(self->place, self->world[node], self->world[node]);
    }
}
