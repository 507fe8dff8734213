/* The public ways into an import. */
#include "base/digest.h"
#include "import/arguments.h"
#include "import/caller_keys.h"
#include "import/pipeline.h"

static void suit_sink(rtk_import_options *options) {
    static const char *const all[] = {"*"};
    options->space = RTK_SPACE_LOCAL;
    options->floats = all;
    options->float_count = 1;
}

/* Imports `keys`, or else the job's sources. */
static rtk_status run(const rtk_import_job *given, const rtk_keys *keys, rtk_result **result,
                      rtk_error *error) {
    rtk_context context;
    rtk_import_options options;
    rtk_digest digest = {0};
    rtk_scene scene = {0};
    rtk_owned_result *owned = NULL;
    rtk_import_job job = *given;
    job.options = &options;
    const char *name = job.sources && job.source_count == 1 ? job.sources->path : NULL;
    bool done = rtk_accept_options(&context, name, given->options, &options);
    rtk_context_use_digest(&context, job.tells_every_message ? NULL : &digest);
    options.merge |= job.merges || job.source_count > 1;
    if (job.sink.take_clip) {
        suit_sink(&options);
    }
    if (keys) {
        done = done && rtk_scene_from_keys(&context, keys, &scene) &&
               rtk_import_scene(&context, &scene, &options, NULL, &owned);
    } else {
        done = done && rtk_check_sources(&context, job.sources, job.source_count) &&
               rtk_import_sources(&context, &job, &owned);
    }
    rtk_scene_release(&context, &scene);
    return rtk_result_finish(&context, owned, done, result, error);
}

rtk_status rtk_import_run(const rtk_import_job *job, rtk_result **result, rtk_error *error) {
    return run(job, NULL, result, error);
}

rtk_status rtk_import_observed(const char *path, const rtk_import_options *options,
                               const rtk_observer *observer, rtk_result **result, rtk_error *error) {
    const rtk_import_job job = {.sources = &(rtk_merge_source){.path = path},
                                .source_count = 1,
                                .options = options,
                                .observer = observer ? *observer : (rtk_observer){0}};
    return run(&job, NULL, result, error);
}

rtk_status rtk_import_file(const char *path, const rtk_import_options *options, rtk_result **result,
                           rtk_error *error) {
    return rtk_import_observed(path, options, NULL, result, error);
}

rtk_status rtk_import_memory(const void *data, size_t size, const char *name,
                             const rtk_import_options *options, rtk_result **result, rtk_error *error) {
    const rtk_merge_source source = {.path = name, .data = data || size ? data : "", .size = size};
    return run(&(rtk_import_job){.sources = &source, .source_count = 1, .options = options}, NULL, result,
               error);
}

rtk_status rtk_import_merged(const rtk_merge_source *sources, size_t source_count,
                             const rtk_import_options *options, rtk_result **result, rtk_error *error) {
    return run(
        &(rtk_import_job){
            .sources = sources, .source_count = source_count, .options = options, .merges = true},
        NULL, result, error);
}

rtk_status rtk_import_keys(const rtk_keys *keys, const rtk_import_options *options, rtk_result **result,
                           rtk_error *error) {
    return run(&(rtk_import_job){.options = options}, keys, result, error);
}
