#include "options/clip_template.h"

#include "base/buffer.h"
#include "base/text.h"
#include "platform/path.h"

#include <string.h>

enum {
    FIELD_LENGTH = sizeof "{file}" - 1
};

static bool starts_with(const char *text, const char *field) {
    return strncmp(text, field, FIELD_LENGTH) == 0;
}

bool rtk_clip_template_check(rtk_context *context, const char *text, const char *place) {
    for (const char *at = strpbrk(text, "{}"); at; at = strpbrk(at + FIELD_LENGTH, "{}")) {
        if (!starts_with(at, "{file}") && !starts_with(at, "{clip}")) {
            return rtk_fail(context, RTK_ERROR_ARGUMENT,
                            "%s: cannot take '%.80s'; braces may hold only {file} or {clip}", place, text);
        }
    }
    return true;
}

/* A path need not be UTF-8, as a clip's name must. */
static void write_file_name(rtk_buffer *out, const char *path) {
    const char *name = rtk_path_last_name(path ? path : "clip");
    size_t start = out->size;
    rtk_buffer_write(out, name, (size_t)(rtk_path_extension(name) - name));
    rtk_buffer_write_u8(out, 0);
    if (!out->failed) {
        rtk_text_make_one_line((char *)out->data + start);
        out->size--;
    }
}

char *rtk_clip_template_fill(rtk_context *context, rtk_arena *arena, const char *text, const char *path,
                             const char *clip) {
    rtk_buffer out = {.context = context};
    while (*text) {
        if (starts_with(text, "{file}")) {
            write_file_name(&out, path);
            text += FIELD_LENGTH;
        } else if (starts_with(text, "{clip}")) {
            rtk_buffer_write(&out, clip, strlen(clip));
            text += FIELD_LENGTH;
        } else {
            rtk_buffer_write(&out, text++, 1);
        }
    }
    rtk_buffer_write_u8(&out, 0);
    char *name =
        out.failed ? NULL : rtk_arena_copy_text(context, arena, (const char *)out.data, out.size - 1);
    rtk_buffer_release(&out);
    return name;
}
