/* A source names its textures as they lay on the artist's machine, so the usual places near it are tried. */
#include "assimp/program/model/pictures.h"
#include "formats/images.h"
#include "platform/folder.h"
#include "text/print.h"

#include <ctype.h>
#include <string.h>

const char *rtk_texture_file_name(const char *reference) {
    const char *name = reference + strlen(reference);
    while (name > reference && name[-1] != '/' && name[-1] != '\\') {
        name--;
    }
    return name;
}

static bool start_alike(const char *a, const char *b, size_t length) {
    size_t i = 0;
    while (i < length && a[i] && tolower((unsigned char)a[i]) == tolower((unsigned char)b[i])) {
        i++;
    }
    return i == length || (!a[i] && !b[i]);
}

/* 0: not the file. Another format of the same stem will do, and one that can be decoded is better than the
 * very name if that cannot. */
static int fitness(const char *entry, const char *name) {
    static const char *const decoded[] = {".gif", ".psd", ".bmp", ".tga", ".jpeg", ".jpg", ".png"};
    const char *dot = strrchr(name, '.');
    size_t stem = dot ? (size_t)(dot - name) : strlen(name);
    if (!start_alike(entry, name, stem) || strlen(entry) < stem) {
        return 0;
    }
    int exactness = (strcmp(entry, name) == 0) + start_alike(entry, name, SIZE_MAX);
    for (size_t i = 0; i < RTK_COUNT_OF(decoded); i++) {
        if (start_alike(entry + stem, decoded[i], SIZE_MAX)) {
            return 10 * (1 + exactness) + (int)i;
        }
    }
    return exactness;
}

typedef struct search {
    rtk_model_builder *builder;
    const char *name;
    const char *found;
    int fitness;
} search;

/* `folder` is empty or ends with a slash; NULL after a failure. */
static void look_in(search *self, const char *folder) {
    rtk_context attempt = *self->builder->context; /* most folders will not exist */
    rtk_name_list entries = {0};
    rtk_arena scratch = {0};
    if (folder && strspn(folder, "/\\") < 2 &&
        rtk_folder_list(&attempt, &scratch, folder[0] ? folder : ".", &entries)) {
        for (size_t i = 0; i < entries.count; i++) {
            int own = fitness(entries.items[i], self->name);
            const char *path = own > self->fitness ? rtk_format(self->builder->context, self->builder->arena,
                                                                "%s%s", folder, entries.items[i])
                                                   : NULL;
            if (path && rtk_is_image_file(path)) {
                self->found = path;
                self->fitness = own;
            }
        }
    }
    rtk_arena_release(&attempt, &scratch);
}

const char *rtk_find_texture_file(rtk_model_builder *builder, const char *reference) {
    enum {
        IS_THE_FILE = 20
    };
    static const char *const usual[] = {
        "", "textures/", "Textures/", "images/", "../textures/", "../Textures/", "../"};
    rtk_context *context = builder->context;
    const char *source = builder->files->request->name;
    const char *source_name = rtk_texture_file_name(source);
    const char *source_dot = strrchr(source_name, '.');
    int home = (int)(source_name - source);
    search self = {.builder = builder, .name = rtk_texture_file_name(reference)};
    char *stated = rtk_arena_copy_text(context, builder->arena, reference, (size_t)(self.name - reference));
    if (!stated || !(builder->files->request->flags & RTK_REQUEST_MAY_READ_FILES)) {
        return NULL;
    }
    for (char *slash = strchr(stated, '\\'); slash; slash = strchr(slash, '\\')) {
        *slash = '/';
    }
    bool is_absolute = stated[0] == '/' || (stated[0] && stated[1] == ':');
    look_in(&self,
            is_absolute ? stated : rtk_format(context, builder->arena, "%.*s%s", home, source, stated));
    /* The stated folders' tails, as when a project has moved as a whole. */
    for (const char *tail = strchr(stated, '/'); tail && self.fitness < IS_THE_FILE;
         tail = strchr(tail + 1, '/')) {
        look_in(&self, tail[1] == '/'
                           ? NULL
                           : rtk_format(context, builder->arena, "%.*s%s", home, source, tail + 1));
    }
    for (size_t i = 0; i < RTK_COUNT_OF(usual) && self.fitness < IS_THE_FILE; i++) {
        look_in(&self, rtk_format(context, builder->arena, "%.*s%s", home, source, usual[i]));
    }
    if (source_dot && self.fitness < IS_THE_FILE) { /* where the FBX SDK unpacks embedded media */
        look_in(&self, rtk_format(context, builder->arena, "%.*s.fbm/", (int)(source_dot - source), source));
    }
    return self.found;
}
