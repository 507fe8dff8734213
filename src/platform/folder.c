#include "platform/folder.h"

#include "platform/file.h"
#include "platform/native.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct listing {
    rtk_context *context;
    rtk_arena *arena;
    rtk_name_list *names;
    bool is_whole;
} listing;

static bool add_name(void *user, const char *name) {
    listing *self = user;
    if (name[0] != '.') {
        const char *copy = rtk_arena_copy_text(self->context, self->arena, name, strlen(name));
        self->is_whole = copy && RTK_PUSH(self->context, self->arena, self->names, copy);
    }
    return self->is_whole;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool rtk_folder_list(rtk_context *context, rtk_arena *arena, const char *path, rtk_name_list *names) {
    listing self = {context, arena, names, true};
    int error = rtk_native_list(path, add_name, &self);
    if (names->count) {
        qsort((void *)names->items, names->count, sizeof *names->items, compare_names);
    }
    return error ? rtk_fail(context, RTK_ERROR_IO, "cannot list the folder: %s",
                            rtk_system_error_describe(error).text)
                 : self.is_whole;
}

/* Only the innermost folder need come about: one above it may be a drive or a server, which nothing makes. */
bool rtk_folder_make_parents(rtk_context *context, const char *path) {
    rtk_path folder;
    int error = strlen(path) < sizeof folder.text ? 0 : ENAMETOOLONG;
    for (size_t length = 1; length < sizeof folder.text && path[length - 1]; length++) {
        snprintf(folder.text, sizeof folder.text, "%.*s", (int)length, path);
        bool ends_with_separator = !*rtk_path_last_name(folder.text) && path[length - 1] != ':';
        if (error != ENAMETOOLONG && ends_with_separator) {
            folder.text[length - (length > 1)] = '\0';
            int latest = rtk_native_make_folder(folder.text);
            bool exists = !latest || rtk_path_identify(folder.text).kind != RTK_PATH_MISSING;
            error = exists ? 0 : error && latest == ENOENT ? error : latest;
        }
    }
    return !error || rtk_fail(context, RTK_ERROR_IO, "cannot make its folder: %s",
                              rtk_system_error_describe(error).text);
}
