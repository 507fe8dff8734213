#include "assimp/program/files.h"

#include "platform/child.h"
#include "platform/file.h"

#include <string.h>

static const double BASE_MEMORY_BYTES = 1 << 30;
static const double MEMORY_PER_INPUT_BYTE = 100;

typedef struct open_file {
    struct aiFile handle; /* first, so that Assimp's pointer is one to the whole */
    rtk_context *context;
    rtk_buffer owned;
    const uint8_t *data;
    size_t size, position;
} open_file;

void rtk_files_allow_for(rtk_files *files, size_t size) {
    files->input_bytes += (double)size;
    rtk_child_limit_memory(BASE_MEMORY_BYTES + MEMORY_PER_INPUT_BYTE * files->input_bytes);
}

bool rtk_files_read(rtk_context *context, void *user, const char *path, rtk_buffer *contents) {
    rtk_files *files = user;
    if (!(files->request->flags & RTK_REQUEST_MAY_READ_FILES)) {
        files->was_denied = true;
        return rtk_fail(
            context, RTK_ERROR_IO,
            "an import from memory reads no files; import by path, or embed the data in the source");
    }
    size_t size;
    if (!rtk_file_size(path, &size)) {
        return rtk_fail(context, RTK_ERROR_IO, "there is no such file; copy it along with the source");
    }
    size_t known = files->description->dependencies.count;
    if (!rtk_description_add_dependency(context, files->description, path)) {
        return false;
    }
    rtk_files_allow_for(files, files->description->dependencies.count > known ? size : 0);
    return rtk_file_read(context, path, contents);
}

static size_t read_items(struct aiFile *handle, char *out, size_t size, size_t count) {
    open_file *file = (open_file *)handle;
    size_t available = size ? (file->size - file->position) / size : 0;
    count = count < available ? count : available;
    if (count) {
        memcpy(out, file->data + file->position, count * size);
        file->position += count * size;
    }
    return count;
}

static size_t tell(struct aiFile *handle) {
    return ((open_file *)handle)->position;
}

static size_t size_of(struct aiFile *handle) {
    return ((open_file *)handle)->size;
}

/* As with fseek, to which Assimp's own files go, a backward offset is a negative one. */
static enum aiReturn seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    open_file *file = (open_file *)handle;
    size_t position = offset + (origin == aiOrigin_CUR   ? file->position
                                : origin == aiOrigin_END ? file->size
                                                         : 0);
    if (position > file->size) {
        return aiReturn_FAILURE;
    }
    file->position = position;
    return aiReturn_SUCCESS;
}

static void close_file(struct aiFileIO *system, struct aiFile *handle) {
    (void)system;
    open_file *file = (open_file *)handle;
    if (file) {
        rtk_buffer_release(&file->owned);
        rtk_release(file->context, file);
    }
}

static struct aiFile *open_by_name(struct aiFileIO *system, const char *path, const char *mode) {
    rtk_files *files = (rtk_files *)(void *)system->UserData;
    open_file *file = mode[0] == 'r' ? rtk_allocate(files->context, 1, sizeof *file) : NULL;
    if (!file) {
        return NULL;
    }
    *file = (open_file){
        .handle = {.ReadProc = read_items, .TellProc = tell, .FileSizeProc = size_of, .SeekProc = seek},
        .context = files->context,
        .owned = {.context = files->context},
        .data = files->request->data,
        .size = files->request->size};
    if (strcmp(path, files->source_alias) != 0) {
        rtk_context attempt = *files->context; /* Assimp tries many names that do not exist */
        if (!rtk_files_read(&attempt, files, path, &file->owned)) {
            close_file(system, &file->handle);
            return NULL;
        }
        file->data = file->owned.data;
        file->size = file->owned.size;
    }
    return &file->handle;
}

struct aiFileIO rtk_files_for_assimp(rtk_files *files) {
    return (struct aiFileIO){.OpenProc = open_by_name, .CloseProc = close_file, .UserData = (char *)files};
}
