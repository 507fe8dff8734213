/* rotrack-assimp: answers one request of assimp/protocol.h, where a crash or a hang can harm nobody. */
#include "assimp/program/model/builder.h"
#include "assimp/wire.h"
#include "formats/fbx/stripped.h"
#include "formats/gltf/gltf.h"
#include "options/context.h"
#include "platform/child.h"
#include "platform/file.h"

#include <stdlib.h>
#include <string.h>

typedef struct session {
    rtk_context context;
    rtk_arena arena;
    rtk_model model; /* or only its description */
    rtk_request request;
    rtk_buffer source;
    rtk_files files;
} session;

#ifdef __ELF__
/* AddressSanitizer calls this. Under it the cap on address space cannot hold, so its own limits stand in. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the sanitizer chose the name */
__attribute__((visibility("default"))) const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "hard_rss_limit_mb=8192:max_allocation_size_mb=4096";
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#endif

static void keep_remark(void *user, rtk_severity severity, const char *message) {
    session *self = user;
    const char *text = rtk_arena_copy_text(&self->context, &self->arena, message, strlen(message));
    if (text) { /* a failure stays in the context, and becomes the reply */
        (void)RTK_PUSH(&self->context, &self->arena, &self->model.description.remarks,
                       (rtk_remark){severity, text});
    }
}

static bool receive(session *self, void *data, size_t size) {
    return data &&
           (fread(data, 1, size, stdin) == size ||
            rtk_fail(&self->context, RTK_ERROR_LOADER, "the request to " RTK_LOADER_NAME " was cut short"));
}

static const char *receive_text(session *self, uint64_t size) {
    char *text = rtk_arena_allocate(&self->context, &self->arena, size < SIZE_MAX ? size + 1 : size, 1);
    return receive(self, text, size) ? text : NULL;
}

static bool receive_request(session *self) {
    rtk_request_header header;
    if (!receive(self, &header, sizeof header)) {
        return false;
    }
    self->context.limits = header.limits;
    const char *name = receive_text(self, header.name_size);
    const char *path = name ? receive_text(self, header.path_size) : NULL;
    if (!path ||
        !(path[0] ? rtk_file_read(&self->context, path, &self->source)
                  : receive(self, rtk_buffer_extend(&self->source, header.data_size), header.data_size))) {
        return false;
    }
    self->request = (rtk_request){.format = (rtk_source_format)header.format,
                                  .flags = header.flags,
                                  .name = name[0] ? name : "source",
                                  .data = self->source.data,
                                  .size = self->source.size};
    rtk_files_allow_for(&self->files, self->source.size);
    return true;
}

static void lighten_fbx(session *self) {
    rtk_buffer stripped = {.context = &self->context};
    if (rtk_fbx_strip_binary(self->source.data, self->source.size, RTK_FBX_WANTS_SKINS, &stripped) ||
        rtk_fbx_strip_ascii(self->source.data, self->source.size, RTK_FBX_WANTS_SKINS, &stripped)) {
        rtk_buffer_release(&self->source);
        self->source = stripped;
        self->request.data = stripped.data;
        self->request.size = stripped.size;
    } else {
        rtk_buffer_release(&stripped);
    }
}

static bool describe(session *self) {
    const rtk_request *request = &self->request;
    if (request->flags & RTK_REQUEST_MODEL) {
        return rtk_model_build(&self->files, &self->model);
    }
    if (request->format == RTK_SOURCE_FBX && !(request->flags & RTK_REQUEST_KEYS)) {
        lighten_fbx(self);
    }
    if (request->format == RTK_SOURCE_GLTF && !(request->flags & RTK_REQUEST_ASSIMP_CURVES)) {
        return rtk_gltf_describe(&self->context, request, rtk_files_read, &self->files,
                                 &self->model.description);
    }
    return rtk_assimp_describe(&self->files);
}

static void encode(const session *self, rtk_byte_sink *sink, void *user) {
    if (self->request.flags & RTK_REQUEST_MODEL) {
        rtk_model_encode(&self->model, sink, user);
    } else {
        rtk_description_encode(&self->model.description, sink, user);
    }
}

static void write_bytes(void *stream, const void *bytes, size_t size) {
    fwrite(bytes, 1, size, stream);
}

static void reply(const session *self, FILE *stream) {
    rtk_error error = self->context.error;
    if (error.status == RTK_ERROR_MEMORY) {
        error =
            (rtk_error){RTK_ERROR_LOADER, "the loader ran out of the memory allowed for a file of this size"};
    }
    rtk_reply_header header = {
        .magic = RTK_REPLY_MAGIC, .status = error.status, .size = strlen(error.message)};
    if (error.status == RTK_OK) {
        encode(self, rtk_wire_count_bytes, &header.size);
    }
    write_bytes(stream, &header, sizeof header);
    if (error.status == RTK_OK) {
        encode(self, write_bytes, stream);
    } else {
        write_bytes(stream, error.message, header.size);
    }
}

int main(int count, char **arguments) {
    if (count != 2 || strcmp(arguments[1], RTK_LOADER_ARGUMENT) != 0) {
        fputs(RTK_LOADER_NAME " " RTK_VERSION_STRING
                              " is started by rotrack of the same release; run that.\n",
              stderr);
        return 2;
    }
    FILE *stream = rtk_child_begin();
    if (!stream) {
        return 1;
    }
    session self = {0};
    const rtk_import_options options = {.threads = 1, .host = {.user = &self, .log = keep_remark}};
    rtk_context_from_options(&self.context, NULL, &options);
    self.model.description.arena = &self.arena;
    self.source.context = &self.context;
    self.files = (rtk_files){.context = &self.context,
                             .request = &self.request,
                             .description = &self.model.description,
                             .source_alias = ""};
    if (receive_request(&self)) {
        (void)describe(&self); /* a failure is in the context */
    }
    reply(&self, stream);
    _Exit(fflush(stream) == 0 ? 0
                              : 1); /* freeing a large scene takes time, and gives Assimp a chance to crash */
}
