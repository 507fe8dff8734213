#include "assimp/loader.h"

#include "assimp/locate.h"
#include "platform/system_error.h"

#include <string.h>

static const double SECONDS_PER_INPUT_BYTE = 1e-6;

static bool has_failed(const rtk_loader *loader) {
    return loader->context.error.status != RTK_OK;
}

void rtk_loader_start(const rtk_context *context, rtk_loader *loader, const char *chosen_program,
                      size_t input_size) {
    double seconds = context->limits.loader_seconds;
    if (!(seconds > 0)) {
        seconds = RTK_DEFAULT_LOADER_SECONDS + floor((double)input_size * SECONDS_PER_INPUT_BYTE);
    }
    *loader = (rtk_loader){.context = *context, .reader = "Assimp", .seconds = seconds};
    loader->context.source_name = NULL;
    rtk_path program;
    if (!rtk_locate_loader(&loader->context, chosen_program, &program)) {
        return;
    }
    int error = rtk_process_start(&loader->process, program.text, RTK_LOADER_ARGUMENT, seconds);
    if (error) {
        rtk_record_failure(&loader->context, RTK_ERROR_LOADER, "cannot start the loader program '%s': %s",
                           program.text, rtk_system_error_describe(error).text);
    }
}

void rtk_loader_ask(rtk_loader *loader, const rtk_request *request, const char *path) {
    if (request->format == RTK_SOURCE_GLTF && !(request->flags & RTK_REQUEST_ASSIMP_CURVES)) {
        loader->reader = "the glTF reader";
    }
    rtk_path resolved;
    if (!path || !rtk_file_resolve(path, &resolved)) {
        resolved.text[0] = '\0';
    }
    const rtk_request_header header = {.format = request->format,
                                       .flags = request->flags,
                                       .limits = loader->context.limits,
                                       .name_size = strlen(request->name),
                                       .path_size = strlen(resolved.text),
                                       .data_size = resolved.text[0] ? 0 : request->size};
    const void *const pieces[] = {&header, request->name, resolved.text, request->data};
    const size_t sizes[] = {sizeof header, header.name_size, header.path_size, header.data_size};
    /* Whatever stops the sending shows again, with its cause, when the answer is awaited. */
    for (size_t i = 0; i < RTK_COUNT_OF(pieces) && !has_failed(loader); i++) {
        if (rtk_process_send(&loader->context, &loader->process, pieces[i], sizes[i]) != RTK_TRANSFER_DONE) {
            break;
        }
    }
}

static bool receive(rtk_loader *loader, void *data, size_t size) {
    rtk_context *context = &loader->context;
    switch (rtk_process_receive(context, &loader->process, data, size)) {
    case RTK_TRANSFER_DONE:
        return true;
    case RTK_TRANSFER_CUT_OFF:
        rtk_process_stop(&loader->process);
        return rtk_fail(context, RTK_ERROR_LOADER, "%s %s", loader->reader,
                        rtk_process_ending(&loader->process));
    case RTK_TRANSFER_TIMED_OUT:
        return rtk_fail(context, RTK_ERROR_LOADER,
                        "%s gave no answer in %.0f ms; if it is only slow, raise --loader-timeout",
                        loader->reader, loader->seconds * 1000);
    default:
        return false;
    }
}

static bool receive_failure(rtk_loader *loader, const rtk_reply_header *header) {
    char message[sizeof loader->context.error.message] = "";
    /* Cancellation and lack of memory are the host's to declare. */
    if (header->status > RTK_ERROR_LOADER || header->status == RTK_ERROR_MEMORY ||
        header->size >= sizeof message) {
        return rtk_fail_garbled_reply(&loader->context);
    }
    return receive(loader, message, header->size) &&
           rtk_fail(&loader->context, (rtk_status)header->status, "%s", message);
}

/* One of `description` and `model` is NULL. */
static bool receive_reply(rtk_loader *loader, rtk_description *description, rtk_model *model) {
    rtk_context *context = &loader->context;
    rtk_reply_header header;
    if (!receive(loader, &header, sizeof header)) {
        return false;
    }
    if (header.magic != RTK_REPLY_MAGIC) {
        return rtk_fail_garbled_reply(context);
    }
    if (header.status != RTK_OK) {
        return receive_failure(loader, &header);
    }
    if (!rtk_within_limit(context, RTK_LIMIT_UNPACKED_BYTES, (double)header.size,
                          model ? "the meshes and textures" : "the nodes and keys")) {
        return false;
    }
    uint8_t *body = rtk_allocate_unzeroed(context, header.size, 1);
    bool is_received = body && receive(loader, body, header.size);
    rtk_process_stop(&loader->process); /* frees its memory before ours doubles */
    is_received = is_received && (model ? rtk_model_decode(context, body, header.size, model)
                                        : rtk_description_decode(context, body, header.size, description));
    rtk_release(context, body);
    return is_received;
}

static bool finish(rtk_loader *loader, rtk_description *description, rtk_model *model) {
    bool is_received = !has_failed(loader) && receive_reply(loader, description, model);
    rtk_process_stop(&loader->process);
    return is_received;
}

bool rtk_loader_finish(rtk_loader *loader, rtk_description *description) {
    return finish(loader, description, NULL);
}

bool rtk_loader_finish_model(rtk_loader *loader, rtk_model *model) {
    return finish(loader, NULL, model);
}

void rtk_loader_abandon(rtk_loader *loader) {
    rtk_process_stop(&loader->process);
}

bool rtk_loader_pass_on_failure(rtk_context *context, const rtk_loader *loader) {
    const rtk_error *error = &loader->context.error;
    bool has_remedy = strchr(error->message, ';') != NULL;
    return rtk_fail(context, error->status, "%s%s", error->message,
                    has_remedy ? "" : "; export the file again, in another format if you can");
}
