#include "cli/sources.h"

#include "text/print.h"

bool rtk_job_set_sources(rtk_context *context, rtk_arena *arena, const rtk_invocation *call,
                         const char *const *paths, size_t count, rtk_import_options *options,
                         rtk_import_job *job) {
    rtk_merge_source *sources = rtk_arena_allocate(context, arena, count, sizeof *sources);
    for (size_t i = 0; sources && i < count; i++) {
        sources[i].path = paths[i];
    }
    job->sources = sources;
    job->source_count = count;
    job->options = options;
    const char *name = context->source_name;
    context->source_name = call->settings_path ? call->settings_path : name;
    bool done = sources && rtk_settings_for_sources(context, &call->settings, arena, sources, count, options);
    context->source_name = name;
    return done;
}

const char *rtk_sources_label(rtk_context *context, rtk_arena *arena, const char *const *paths,
                              size_t count) {
    return count == 1 ? paths[0] : rtk_format(context, arena, "%s and %zu more", paths[0], count - 1);
}
