#include "import/load.h"

#include "assimp/loader.h"
#include "assimp/match.h"
#include "formats/bvh/read.h"
#include "formats/collada/collada.h"
#include "formats/detect.h"
#include "formats/fbx/fbx.h"
#include "formats/keyed/scene.h"
#include "platform/file.h"
#include "scene/warnings.h"

/* Deflate reaches 1,000 to 1, and real exports stay far below that, so a small file gets a lower default. */
#define LEAST_UNPACKED_LIMIT (256.0 * 1024 * 1024)
#define MOST_UNPACKED_RATIO 100

typedef struct load_job {
    rtk_context *context;
    const rtk_load_options *options;
    const char *path;
    const rtk_buffer *contents; /* of the file at `path`; NULL for the host's own bytes */
    rtk_request request;
    rtk_scene *scene;
} load_job;

static void pass_on_remarks(rtk_context *context, const rtk_description *description) {
    for (size_t i = 0; i < description->remarks.count; i++) {
        const rtk_remark *remark = &description->remarks.items[i];
        (remark->severity == RTK_SEVERITY_WARNING ? rtk_warn : rtk_note)(context, "%s", remark->text);
    }
}

/* Measured with the scene's own rest pose, which is right where Assimp's is not. With NULL `matches`, the
 * scene's nodes are the description's. */
static bool take_skins(rtk_context *context, const rtk_description *description, const int32_t *matches,
                       rtk_scene *scene) {
    rtk_arena arena = {0};
    rtk_affine *world = rtk_arena_allocate(context, &arena, scene->nodes.count, sizeof *world);
    void *scratch = rtk_arena_allocate(context, &arena, scene->scratch_size, 1);
    bool ok = world && scratch;
    if (ok && scene->nodes.count) {
        scene->evaluate(scene, RTK_REST_POSE, 0, scratch, world);
        for (size_t i = 0; i < description->nodes.count; i++) {
            int32_t node = matches ? matches[i] : (int32_t)i;
            if (node >= 0) {
                rtk_dvec3 vertex = description->nodes.items[i].farthest_vertex;
                double reach = rtk_dvec3_length(rtk_affine_direction(&world[node], vertex));
                scene->nodes.items[node].skin_reach = isfinite(reach) ? reach : 0;
            }
        }
    }
    rtk_arena_release(context, &arena);
    return ok;
}

static bool load_keys(load_job *job) {
    rtk_context *context = job->context;
    rtk_description description = {.arena = &job->scene->arena};
    rtk_loader loader;
    job->request.flags |= RTK_REQUEST_KEYS;
    rtk_loader_start(context, &loader, job->options->loader_path, job->request.size);
    rtk_loader_ask(&loader, &job->request, job->path);
    if (!rtk_loader_finish(&loader, &description)) {
        return rtk_loader_pass_on_failure(context, &loader);
    }
    pass_on_remarks(context, &description);
    return rtk_keyed_scene_build(context, &description, job->scene) &&
           (!job->options->wants_skins || take_skins(context, &description, NULL, job->scene));
}

static void warn_of_lacking_nodes(rtk_context *context, const rtk_description *description,
                                  const int32_t *matches) {
    const char *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < description->nodes.count; i++) {
        if (matches[i] < 0 && !count++) {
            first = description->nodes.items[i].name;
        }
    }
    if (first) {
        rtk_warn(
            context,
            "node '%s' (%zu in all) is in Assimp's scene, but the curve reader did not find it, so it is "
            "left out; --curves assimp keeps it",
            first, count);
    }
}

static bool merge_assimp_scene(const load_job *job, const rtk_description *description) {
    rtk_context *context = job->context;
    int32_t *matches = rtk_match_nodes(context, description, job->scene);
    if (!matches) {
        return false;
    }
    pass_on_remarks(context, description);
    warn_of_lacking_nodes(context, description, matches);
    bool ok = take_skins(context, description, matches, job->scene);
    rtk_release(context, matches);
    return ok;
}

static bool carry_on_without_assimp(const load_job *job, const rtk_loader *loader) {
    const rtk_error *error = &loader->context.error;
    if (error->status == RTK_ERROR_CANCELLED || error->status == RTK_ERROR_MEMORY) {
        return rtk_loader_pass_on_failure(job->context, loader);
    }
    rtk_warn(job->context,
             "Assimp could not load the meshes (%s), so no skin is known; the motion is the same",
             error->message);
    return true;
}

static bool await_assimp(const load_job *job, rtk_loader *loader) {
    rtk_arena arena = {0};
    rtk_description description = {.arena = &arena};
    loader->context.progress = job->context->progress;
    bool ok = rtk_loader_finish(loader, &description) ? merge_assimp_scene(job, &description)
                                                      : carry_on_without_assimp(job, loader);
    rtk_arena_release(job->context, &arena);
    return ok;
}

/* `stripped` may be NULL. */
static bool read_curves(const load_job *job, rtk_buffer *stripped) {
    const rtk_request *request = &job->request;
    if (request->format == RTK_SOURCE_FBX) {
        return rtk_fbx_read(job->context, request->data, request->size, job->scene);
    }
    return job->contents ? rtk_collada_consume(job->context, job->contents, job->scene, stripped)
                         : rtk_collada_read(job->context, request->data, request->size, job->scene, stripped);
}

/* FBX goes to Assimp while the reader works. COLLADA must wait for the reader to take its animations out. */
static bool load_curves_and_skins(const load_job *job) {
    rtk_request request = job->request;
    request.flags &= ~(uint32_t)RTK_REQUEST_MAY_READ_FILES;
    rtk_loader loader;
    rtk_loader_start(job->context, &loader, job->options->loader_path, request.size);
    if (request.format == RTK_SOURCE_FBX) {
        rtk_loader_ask(&loader, &request, job->path);
    }
    rtk_buffer stripped = {.context = job->context};
    bool is_read = read_curves(job, &stripped);
    if (is_read && request.format == RTK_SOURCE_COLLADA) {
        request.data = stripped.data;
        request.size = stripped.size;
        loader.context.progress = job->context->progress;
        rtk_loader_ask(&loader, &request, NULL);
    }
    rtk_buffer_release(&stripped);
    if (!is_read) {
        rtk_loader_abandon(&loader);
        return false;
    }
    return await_assimp(job, &loader);
}

/* Assimp takes far longer than a curve reader, so it is started only for skins. */
static bool load_curves(const load_job *job) {
    return job->options->wants_skins ? load_curves_and_skins(job) : read_curves(job, NULL);
}

static bool load_bytes(load_job *job) {
    rtk_request *request = &job->request;
    if (!rtk_within_limit(job->context, RTK_LIMIT_FILE_BYTES, (double)request->size, "the file") ||
        !rtk_detect_format(job->context, request->data, request->size, &request->format)) {
        return false;
    }
    bool is_native = job->options->curves == RTK_CURVES_NATIVE;
    request->flags = (job->options->wants_skins ? RTK_REQUEST_SKINS : 0U) |
                     (is_native ? 0U : RTK_REQUEST_ASSIMP_CURVES) |
                     (job->path ? RTK_REQUEST_MAY_READ_FILES : 0U);
    bool has_curve_reader = request->format == RTK_SOURCE_FBX || request->format == RTK_SOURCE_COLLADA;
    uint64_t *limit = &job->context->limits.unpacked_bytes;
    uint64_t general_limit = *limit;
    if (!job->context->has_own_unpacked_limit) {
        *limit = (uint64_t)fmin(fmax(LEAST_UNPACKED_LIMIT, MOST_UNPACKED_RATIO * (double)request->size),
                                (double)*limit);
    }
    bool ok = request->format == RTK_SOURCE_BVH
                  ? rtk_bvh_read(job->context, request->data, request->size, job->scene)
              : is_native && has_curve_reader ? load_curves(job)
                                              : load_keys(job);
    *limit = general_limit;
    if (ok && job->options->may_finish_later && job->scene->clips.count) {
        return true;
    }
    return rtk_scene_say_warnings(job->context, job->scene, NULL) && ok;
}

bool rtk_load_scene(rtk_context *context, const rtk_source *source, const rtk_load_options *options,
                    rtk_scene *scene) {
    const char *name = source->path ? source->path : source->name;
    load_job job = {.context = context,
                    .options = options,
                    .path = source->path,
                    .request = {.name = name ? name : "", .data = source->data, .size = source->size},
                    .scene = scene};
    if (!source->path) {
        return load_bytes(&job);
    }
    rtk_buffer contents = {.context = context};
    bool ok = rtk_file_read(context, source->path, &contents);
    job.contents = &contents;
    job.request.data = contents.data;
    job.request.size = contents.size;
    ok = ok && load_bytes(&job);
    rtk_buffer_release(&contents);
    return ok;
}
