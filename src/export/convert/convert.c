#include "export/convert/convert.h"

#include "assimp/loader.h"
#include "export/convert/clips.h"
#include "export/convert/gltf_source.h"
#include "export/convert/meshes.h"
#include "formats/detect.h"
#include "import/observe.h"
#include "platform/file.h"

#include <string.h>

/* The default precision suits a character. A model of a few centimetres gets this share of its size. */
static const double PRECISION_PER_SIZE = 2e-4;

typedef enum model_kind {
    NO_MODEL,
    ASSIMP_MODEL,
    GLTF_MODEL
} model_kind;

typedef struct converter {
    rtk_context *context;
    const rtk_convert_job *job;
    rtk_converted *converted;
    model_kind kind;
    rtk_buffer bytes;
    rtk_loader loader;
    rtk_model model;
    rtk_gltf_source gltf;
    rtk_gltf_tree tree;
    rtk_gltf_poser poser;
    rtk_gltf_animations animations;
    rtk_morphs morphs;
    rtk_binding binding;
    double loosest_precision;
    bool has_noted_properties;
} converter;

const char *rtk_convert_model_path(const rtk_convert_job *job) {
    return job->options->skeleton_path ? job->options->skeleton_path : job->sources[0].path;
}

static bool mentions(const rtk_buffer *bytes, const char *word) {
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= bytes->size; at++) {
        if (bytes->data[at] == (uint8_t)word[0] && memcmp(bytes->data + at, word, length) == 0) {
            return true;
        }
    }
    return false;
}

/* Starting the loader takes longer than converting a clip. Every FBX mesh or surface has one of these
 * records. */
static bool may_have_meshes(rtk_source_format format, const rtk_buffer *bytes) {
    return format == RTK_SOURCE_FBX ? mentions(bytes, "Vertices") || mentions(bytes, "Points")
                                    : format != RTK_SOURCE_BVH;
}

/* Assimp then works beside the curve reader. What is wrong with the file is left for the import to say. */
static bool start_on_model(converter *self) {
    const char *path = rtk_convert_model_path(self->job);
    if (rtk_path_identify(path).kind == RTK_PATH_SPECIAL) {
        return rtk_fail(self->context, RTK_ERROR_IO,
                        "a model is read twice, which a pipe does not allow; save it to a file");
    }
    rtk_context attempt = *self->context;
    rtk_request request = {.flags = RTK_REQUEST_MODEL | RTK_REQUEST_MAY_READ_FILES, .name = path};
    if (!rtk_file_read(&attempt, path, &self->bytes) ||
        !rtk_detect_format(&attempt, self->bytes.data, self->bytes.size, &request.format) ||
        !may_have_meshes(request.format, &self->bytes)) {
        rtk_buffer_release(&self->bytes);
        return true;
    }
    self->kind = request.format == RTK_SOURCE_GLTF ? GLTF_MODEL : ASSIMP_MODEL;
    if (self->kind == ASSIMP_MODEL) {
        request.data = self->bytes.data;
        request.size = self->bytes.size;
        rtk_loader_start(self->context, &self->loader, self->job->options->loader_path, request.size);
        rtk_loader_ask(&self->loader, &request, path);
        rtk_buffer_release(&self->bytes);
    }
    return true;
}

static bool await_model(converter *self) {
    if (!rtk_loader_finish_model(&self->loader, &self->model)) {
        return rtk_loader_pass_on_failure(self->context, &self->loader);
    }
    const rtk_description *description = &self->model.description;
    for (size_t i = 0; i < description->remarks.count; i++) {
        const rtk_remark *remark = &description->remarks.items[i];
        (remark->severity == RTK_SEVERITY_WARNING ? rtk_warn : rtk_note)(self->context, "%s", remark->text);
    }
    return true;
}

/* Of the box around every node with vertices, as far as those reach, at rest. */
static double measure_model(const converter *self) {
    rtk_dvec3 least = {INFINITY, INFINITY, INFINITY};
    rtk_dvec3 most = rtk_dvec3_scale(least, -1);
    for (uint32_t node = 0; node < self->poser.node_count; node++) {
        const rtk_affine *world = &self->poser.placed[node].matrix;
        double reach = self->tree.nodes.items[node].reach * rtk_affine_longest_axis(world);
        rtk_dvec3 at = world->origin;
        if (reach > 0) {
            least = (rtk_dvec3){fmin(least.x, at.x - reach), fmin(least.y, at.y - reach),
                                fmin(least.z, at.z - reach)};
            most = (rtk_dvec3){fmax(most.x, at.x + reach), fmax(most.y, at.y + reach),
                               fmax(most.z, at.z + reach)};
        }
    }
    return rtk_dvec3_length(rtk_dvec3_sub(most, least));
}

static bool make_tree(converter *self, const rtk_rig *rig) {
    for (uint32_t node = 0; node < rig->node_count; node++) {
        if (rtk_gltf_tree_add(&self->tree, rig->parents[node], rig->names[node], "") < 0) {
            return false;
        }
    }
    /* The front stays as the import leaves it, so that a .rtk in metres with Y up fits. */
    const rtk_gltf_pose_kind kind = {rtk_coordinates_usual(RTK_AXIS_Y, 1), 1,
                                     .may_stretch = self->kind == ASSIMP_MODEL};
    if (!rtk_gltf_poser_init(&self->poser, &self->tree, &kind)) {
        return false;
    }
    bool done = self->kind == GLTF_MODEL
                    ? rtk_gltf_source_open(self->context, self->tree.arena, rtk_convert_model_path(self->job),
                                           &self->bytes, &self->gltf) &&
                          rtk_convert_rest(&self->poser, rig) &&
                          rtk_gltf_source_bind(&self->gltf, rig, &self->tree, &self->morphs)
                    : (self->kind == NO_MODEL || await_model(self)) &&
                          rtk_bind_model(&self->model, rig, &self->tree, &self->morphs, &self->binding) &&
                          rtk_convert_rest(&self->poser, rig);
    double given = self->job->options->precision;
    self->loosest_precision = done && (given == 0 || given == RTK_DEFAULT_PRECISION)
                                  ? PRECISION_PER_SIZE * measure_model(self)
                                  : INFINITY;
    return done;
}

/* The converter's own context outlives the import's. */
static bool pass_on(const converter *self, rtk_context *import_context, bool is_done) {
    import_context->error = is_done ? import_context->error : self->context->error;
    return is_done;
}

static void note_properties(converter *self, const rtk_scene *scene) {
    const char *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < scene->floats.count; i++) {
        const rtk_scene_float *own = &scene->floats.items[i];
        first = !own->is_blend_weight && own->is_animated && count++ == 0 ? own->name : first;
    }
    if (count && !self->has_noted_properties && self->kind != GLTF_MODEL) {
        rtk_note(self->context,
                 "animated property '%s' (%zu in all) is left out; `rotrack import --floats` keeps it", first,
                 count);
        self->has_noted_properties = true;
    }
}

static bool take_rig(void *user, rtk_context *context, const rtk_rig *rig) {
    return pass_on(user, context, make_tree(user, rig));
}

static bool take_clip(void *user, rtk_context *context, const rtk_rig *rig, size_t clip,
                      const rtk_clip_info *info, const rtk_timeline *timeline, const rtk_baked_clip *baked,
                      const rtk_bound *given) {
    converter *self = user;
    if (self->job->omits_animation) {
        return true;
    }
    note_properties(self, rig->scene);
    rtk_bound *bounds = rtk_allocate(self->context, rig->node_count, sizeof *bounds);
    for (uint32_t node = 0; bounds && node < rig->node_count; node++) {
        bounds[node] = given[node];
        bounds[node].precision = fmin(bounds[node].precision, self->loosest_precision);
    }
    rtk_gltf_animation *made =
        bounds ? rtk_convert_clip(&self->animations, rig, clip, info, timeline, baked, bounds) : NULL;
    rtk_release(self->context, bounds);
    double max_rate = self->job->options->max_rate > 0 ? self->job->options->max_rate : RTK_DEFAULT_MAX_RATE;
    return pass_on(self, context,
                   made &&
                       rtk_morphs_animate(&self->morphs, rig->scene, clip, info,
                                          fmin(info->precision, self->loosest_precision), max_rate, made));
}

static bool add_dependencies(const converter *self, const char *const *paths, size_t count) {
    rtk_converted *converted = self->converted;
    for (size_t i = 0; i < count; i++) {
        size_t known = 0;
        while (known < converted->dependencies.count &&
               strcmp(converted->dependencies.items[known], paths[i]) != 0) {
            known++;
        }
        const char *copy = rtk_arena_copy_text(self->context, &converted->arena, paths[i], strlen(paths[i]));
        if (!copy || (known == converted->dependencies.count &&
                      !RTK_PUSH(self->context, &converted->arena, &converted->dependencies, copy))) {
            return false;
        }
    }
    return true;
}

static bool run_import(converter *self) {
    rtk_import_options options = *self->job->options;
    options.up = RTK_AXIS_Y;
    options.handedness = RTK_HANDEDNESS_RIGHT;
    options.metres_per_unit = 1;
    const rtk_import_job import = {self->job->sources, self->job->source_count, &options,
                                   .sink = {self, take_rig, take_clip, NULL}};
    rtk_result *result = NULL;
    rtk_error error;
    bool done = rtk_import_run(&import, &result, &error) == RTK_OK;
    if (!done) {
        self->context->error = error;
    }
    done = done && (!options.skeleton_path || add_dependencies(self, &options.skeleton_path, 1)) &&
           add_dependencies(self, result->dependencies, result->dependency_count);
    rtk_result_free(result);
    return done;
}

static bool write_model(converter *self, rtk_glb *glb, rtk_buffer *json) {
    bool lacks_common_root;
    rtk_glb_open_document(json);
    if (!rtk_put_instances(&self->binding, &self->morphs, glb, json, &lacks_common_root)) {
        return false;
    }
    rtk_put_materials(&self->model, glb, json);
    rtk_gltf_put_tree(&self->tree, lacks_common_root ? "Skeleton" : NULL, json);
    rtk_gltf_put_animations(&self->animations, NULL, glb, json);
    rtk_glb_close_document(glb, json);
    return true;
}

static bool write_file(converter *self) {
    const rtk_import_options *options = self->job->options;
    rtk_other_channels others = self->job->omits_animation ? RTK_OTHER_CHANNELS_DROP
                                : options->clip_count      ? RTK_OTHER_CHANNELS_KEEP_SOME
                                                           : RTK_OTHER_CHANNELS_KEEP_ALL;
    rtk_glb glb;
    rtk_glb_begin(self->context, &glb);
    rtk_buffer json = {.context = self->context};
    bool done = (self->kind == GLTF_MODEL
                     ? rtk_gltf_source_rewrite(&self->gltf, &self->animations, others, &glb, &json)
                     : write_model(self, &glb, &json)) &&
                rtk_glb_pack(&glb, &json, &self->converted->glb);
    rtk_buffer_release(&json);
    rtk_glb_release(&glb);
    const rtk_description *read =
        self->kind == GLTF_MODEL ? &self->gltf.description : &self->model.description;
    return done && add_dependencies(self, read->dependencies.items, read->dependencies.count);
}

static void remark_on_model(const converter *self) {
    rtk_gltf_warn_of_mismatches(&self->poser);
    if (self->kind != GLTF_MODEL && !self->model.instances.count) {
        rtk_note(self->context,
                 "the file has no mesh, so only nodes are written; name the model first, or as --skeleton");
    }
}

bool rtk_convert(rtk_context *context, const rtk_convert_job *job, rtk_converted *converted) {
    rtk_arena arena = {0};
    converter self = {.context = context,
                      .job = job,
                      .converted = converted,
                      .bytes.context = context,
                      .model.description.arena = &arena,
                      .tree = rtk_gltf_tree_begin(context, &arena)};
    self.animations.poser = &self.poser;
    self.morphs.animations = &self.animations;
    bool done = start_on_model(&self) && run_import(&self) && write_file(&self);
    if (done) {
        remark_on_model(&self);
    }
    converted->node_count = self.poser.node_count;
    converted->clip_count = (uint32_t)self.animations.clips.count;
    if (self.kind == ASSIMP_MODEL) {
        rtk_loader_abandon(&self.loader);
    }
    rtk_gltf_source_close(&self.gltf);
    rtk_buffer_release(&self.bytes);
    rtk_arena_release(context, &arena);
    return done && rtk_passes_strict(context);
}
