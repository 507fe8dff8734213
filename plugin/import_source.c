#include "functions.h"
#include "sized.h"

#include "import/arguments.h"
#include "import/observe.h"
#include "options/settings.h"

#define LEAST_REQUEST RTK_SIZE_THROUGH(rtk_plugin_request, path)
#define LEAST_OUTPUT RTK_SIZE_THROUGH(rtk_plugin_output, size)

static bool read_request(rtk_context *context, const rtk_plugin_request *given, rtk_plugin_request *request) {
    if (!rtk_sized_is_usable(given, LEAST_REQUEST)) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT, "request: set its struct_size to sizeof the struct");
    }
    if (!rtk_copy_sized_struct(request, sizeof *request, LEAST_REQUEST, given)) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "request: it sets a field that rotrack " RTK_VERSION_STRING
                        " does not know; leave that field zero, or update the plugin");
    }
    if (!request->path && !request->data) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT, "request: it has no source; set path or data");
    }
    if ((request->size && !request->data) || (request->value_count && !request->values) ||
        (request->settings_size && !request->settings) ||
        (request->more_source_count && !request->more_sources)) {
        return rtk_fail(
            context, RTK_ERROR_ARGUMENT,
            "request: data, values, settings or more_sources is NULL but has a size; set both or neither");
    }
    if (!request->host.allocate != !request->host.release) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT, "request: give the host both allocate and release");
    }
    return true;
}

static bool read_options(rtk_context *context, const rtk_plugin_request *request, rtk_settings *settings) {
    context->source_name = "settings";
    if (request->settings &&
        !rtk_settings_parse(context, settings, request->settings, request->settings_size)) {
        return false;
    }
    context->source_name = NULL;
    for (size_t i = 0; i < request->value_count; i++) {
        const rtk_plugin_value *value = &request->values[i];
        if (!value->name || !value->value) {
            return rtk_fail(context, RTK_ERROR_ARGUMENT, "request: value %zu has a NULL name or text", i);
        }
        /* A misspelt name is an error even where the value is empty. */
        bool is_unset = !*value->value && rtk_option_find(value->name);
        if (!is_unset && !rtk_settings_set(context, settings, value->name, value->value)) {
            return false;
        }
    }
    return true;
}

static rtk_merge_source *list_sources(rtk_context *context, rtk_arena *arena,
                                      const rtk_plugin_request *request) {
    size_t more = request->more_source_count;
    rtk_merge_source *sources =
        rtk_arena_allocate(context, arena, more < SIZE_MAX ? more + 1 : more, sizeof *sources);
    for (size_t i = 0; sources && i <= more; i++) {
        rtk_plugin_source given = i ? request->more_sources[i - 1]
                                    : (rtk_plugin_source){request->path, request->data, request->size};
        sources[i] = (rtk_merge_source){.path = given.path, .data = given.data, .size = given.size};
    }
    return sources;
}

/* Returns NULL after recording why. */
static rtk_result *run_request(rtk_context *context, const rtk_plugin_request *request) {
    context->host = request->host;
    rtk_settings settings = {.options.struct_size = sizeof settings.options};
    rtk_arena arena = {0};
    rtk_import_options options;
    rtk_result *result = NULL;
    rtk_merge_source *sources = list_sources(context, &arena, request);
    const rtk_import_job job = {
        .sources = sources, .source_count = request->more_source_count + 1, .options = &options};
    if (sources && read_options(context, request, &settings) &&
        rtk_settings_for_sources(context, &settings, &arena, sources, job.source_count, &options)) {
        options.host = request->host;
        options.skeleton_data = request->skeleton;
        options.skeleton_size = request->skeleton_size;
        rtk_import_run(&job, &result, &context->error);
    }
    rtk_arena_release(context, &arena);
    rtk_settings_release(context, &settings);
    return result;
}

static void fill_output(rtk_plugin_output *output, rtk_result *result) {
    rtk_plugin_output filled = {0};
    if (result) {
        filled = (rtk_plugin_output){.internal = result,
                                     .data = result->data,
                                     .size = result->size,
                                     .warning_count = result->warning_count,
                                     .dependency_count = result->dependency_count,
                                     .dependencies = result->dependencies};
    }
    rtk_sized_write(output, &filled, sizeof filled);
}

rtk_status rtk_plugin_import_source(const rtk_plugin_request *request, rtk_plugin_output *output,
                                    rtk_error *error) {
    rtk_context context;
    rtk_context_init(&context, NULL, NULL);
    if (rtk_sized_is_usable(output, LEAST_OUTPUT)) {
        rtk_plugin_request known;
        fill_output(output, read_request(&context, request, &known) ? run_request(&context, &known) : NULL);
    } else {
        rtk_record_failure(&context, RTK_ERROR_ARGUMENT, "output: set its struct_size to sizeof the struct");
    }
    if (error) {
        *error = context.error;
    }
    return context.error.status;
}

void rtk_plugin_release_output(rtk_plugin_output *output) {
    if (rtk_sized_is_usable(output, LEAST_OUTPUT)) {
        rtk_result_free(output->internal);
        fill_output(output, NULL);
    }
}
