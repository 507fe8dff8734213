#include "export/gltf/gltf.h"

#include "base/text.h"
#include "export/gltf/animation.h"
#include "export/opened_clip.h"
#include "text/json.h"

#include <cglm/quat.h>

typedef struct exporter {
    rtk_context *context;
    const rtk_file *file;
    const rtk_export_options *options;
    rtk_arena arena;
    bool *is_kept; /* one a clip */
    rtk_gltf_tree tree;
    rtk_gltf_poser poser;
    rtk_gltf_animations animations;
    rtk_clip clip;
} exporter;

static double or_default(double value, double usual) {
    return value > 0 ? value : usual;
}

static bool choose_clips(exporter *self) {
    const rtk_export_options *options = self->options;
    self->is_kept = rtk_arena_allocate(self->context, &self->arena, self->file->clip_count, sizeof(bool));
    const char *unmatched = NULL;
    bool any = false;
    rtk_clip_info clip;
    for (size_t i = 0; self->is_kept && i < (options->clip_count ? options->clip_count : 1); i++) {
        const char *pattern = options->clip_count ? options->clips[i] : "*";
        bool matches = false;
        for (uint32_t index = 0; rtk_clip_describe(self->file, index, &clip); index++) {
            if (rtk_pattern_matches(pattern, clip.name)) {
                any = matches = self->is_kept[index] = true;
            }
        }
        unmatched = unmatched || matches ? unmatched : pattern;
    }
    if (unmatched && any) {
        rtk_warn(self->context, "no clip matches --clip '%s'; check its spelling", unmatched);
    }
    return self->is_kept &&
           (any || rtk_fail(self->context, RTK_ERROR_NO_ANIMATION,
                            "no clip matches --clip '%s'; `rotrack info` lists them", unmatched));
}

/* Counts the clips that share a trait, to tell of them once. */
typedef struct tally {
    const char *first;
    uint32_t count;
} tally;

static void count_if(bool has_trait, const rtk_clip_info *clip, tally *found) {
    found->first = has_trait && !found->count ? clip->name : found->first;
    found->count += has_trait;
}

/* A small file can claim very long clips, if their tracks are constant. */
static bool check_clips(const exporter *self) {
    const rtk_file *file = self->file;
    double node_frames = 0;
    tally additive = {0};
    tally without_positions = {0};
    rtk_clip_info clip;
    for (uint32_t i = 0; rtk_clip_describe(file, i, &clip); i++) {
        count_if(self->is_kept[i] && clip.additive, &clip, &additive);
        self->is_kept[i] &= !clip.additive;
        if (!self->is_kept[i]) {
            continue;
        }
        node_frames += (double)file->node_count * (clip.frame_count + 2.0 * clip.step_count);
        if (!rtk_within_limit(self->context, RTK_LIMIT_FRAMES, clip.frame_count, clip.name) ||
            !rtk_within_limit(self->context, RTK_LIMIT_NODE_FRAMES, node_frames, clip.name)) {
            return false;
        }
        count_if(file->space == RTK_SPACE_WORLD && clip.channels != RTK_CHANNELS_TRS, &clip,
                 &without_positions);
    }
    if (additive.count) {
        rtk_warn(self->context,
                 "clip '%s' (%u in all) is additive, which glTF cannot express, so it is left out; import it "
                 "without --additive",
                 additive.first, additive.count);
    }
    if (without_positions.count) {
        rtk_note(self->context,
                 "clip '%s' (%u in all) holds world rotations only, so positions follow the skeleton",
                 without_positions.first, without_positions.count);
    }
    if (rtk_float_count(file)) {
        rtk_note(self->context,
                 "float track '%s' (%u in all) is left out, as there is no mesh; `rotrack convert` keeps "
                 "blend shapes",
                 rtk_float_name(file, 0), rtk_float_count(file));
    }
    return node_frames > 0 || rtk_fail(self->context, RTK_ERROR_NO_ANIMATION,
                                       "only additive clips were chosen; import them without --additive");
}

static bool make_skeleton(exporter *self) {
    const rtk_file *file = self->file;
    self->tree = rtk_gltf_tree_begin(self->context, &self->arena);
    for (uint32_t node = 0; node < file->node_count; node++) {
        if (rtk_gltf_tree_add(&self->tree, rtk_node_parent(file, node), rtk_node_name(file, node), "") < 0) {
            return false;
        }
    }
    const rtk_gltf_pose_kind kind = {file->coordinates, or_default(self->options->metres_per_unit, 1),
                                     .is_world = file->space == RTK_SPACE_WORLD};
    if (!rtk_gltf_poser_init(&self->poser, &self->tree, &kind)) {
        return false;
    }
    self->animations.poser = &self->poser;
    rtk_pose_rest(file, &self->poser.pose);
    return rtk_gltf_convert_rest(&self->poser);
}

/* glTF has no root motion of its own, so it goes back on the pose. */
static void put_root_motion_back(const exporter *self, double time) {
    const rtk_pose *pose = &self->poser.pose;
    rtk_transform travel;
    rtk_clip_root_motion(&self->clip, 0, time, RTK_WRAP_CLAMP, &travel);
    versor turn;
    glm_vec4_ucopy(travel.rotation, turn);
    for (uint32_t node = 0; node < self->file->node_count; node++) {
        if (self->file->space == RTK_SPACE_WORLD || rtk_node_parent(self->file, node) < 0) {
            versor own;
            versor turned;
            glm_vec4_ucopy(pose->rotations[node], own);
            glm_quat_mul(turn, own, turned);
            glm_vec4_ucopy(turned, pose->rotations[node]);
            glm_quat_rotatev(turn, pose->translations[node], pose->translations[node]);
            glm_vec3_add(pose->translations[node], travel.translation, pose->translations[node]);
        }
    }
}

static bool sample_clip(void *user, const rtk_gltf_key *key) {
    exporter *self = user;
    rtk_clip_sample(&self->clip, key->time, RTK_WRAP_CLAMP, &self->poser.pose);
    if (self->clip.info.has_root_motion) {
        put_root_motion_back(self, key->time);
    }
    return true;
}

static bool add_clips(exporter *self) {
    const rtk_export_options *options = self->options;
    double unit = self->poser.kind.metres_per_output_unit;
    rtk_bound *bounds =
        rtk_arena_allocate(self->context, &self->arena, self->file->node_count, sizeof *bounds);
    for (uint32_t node = 0; bounds && node < self->file->node_count; node++) {
        bounds[node] = (rtk_bound){or_default(options->precision, RTK_DEFAULT_PRECISION) / unit,
                                   or_default(options->shell, RTK_DEFAULT_SHELL) / unit,
                                   options->max_angle * RTK_RADIANS_PER_DEGREE};
    }
    bool done = bounds != NULL;
    for (uint32_t i = 0; done && i < self->file->clip_count; i++) {
        rtk_arena arena = {0};
        rtk_gltf_timeline timeline;
        done = !self->is_kept[i] ||
               (rtk_arena_open_clip(self->context, &arena, self->file, i, &self->clip) &&
                rtk_gltf_timeline_of_clip(self->context, &arena, &self->clip, &timeline) &&
                rtk_gltf_add_animation(&self->animations, &(rtk_gltf_clip){&self->clip.info, &timeline,
                                                                           bounds, self, sample_clip}));
        rtk_arena_release(self->context, &arena);
    }
    return done;
}

static void put_skin(rtk_buffer *json, uint32_t node_count) {
    rtk_json_open(json, "skins", '[');
    rtk_json_open(json, NULL, '{');
    rtk_json_open(json, "joints", '[');
    for (uint32_t node = 0; node < node_count; node++) {
        rtk_json_integer(json, NULL, node);
    }
    rtk_json_close(json, ']');
    rtk_json_close(json, '}');
    rtk_json_close(json, ']');
}

static bool write_document(const exporter *self, rtk_buffer *file) {
    rtk_glb glb;
    rtk_glb_begin(self->context, &glb);
    rtk_buffer json = {.context = self->context};
    rtk_glb_open_document(&json);
    rtk_gltf_put_tree(&self->tree, self->options->has_skin ? "Skeleton" : NULL, &json);
    if (self->options->has_skin) {
        put_skin(&json, self->file->node_count);
    }
    rtk_gltf_put_animations(&self->animations, NULL, &glb, &json);
    rtk_glb_close_document(&glb, &json);
    bool done = rtk_glb_pack(&glb, &json, file);
    rtk_buffer_release(&json);
    rtk_glb_release(&glb);
    return done;
}

bool rtk_export_gltf(rtk_context *context, const rtk_file *file, const rtk_export_options *options,
                     rtk_buffer *glb, uint32_t *written_clips) {
    if (file->clip_count == 0 || file->node_count == 0) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION, "the file holds no animation to export");
    }
    exporter self = {.context = context, .file = file, .options = options};
    bool done = choose_clips(&self) && check_clips(&self) && make_skeleton(&self) && add_clips(&self) &&
                write_document(&self, glb);
    if (done) {
        rtk_gltf_warn_of_mismatches(&self.poser);
    }
    if (written_clips) {
        *written_clips = (uint32_t)self.animations.clips.count;
    }
    rtk_arena_release(context, &self.arena);
    return done;
}
