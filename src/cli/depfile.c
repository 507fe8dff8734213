#include "cli/depfile.h"

#include "text/print.h"

#include <string.h>

/* Make runs what follows a semicolon, and neither tool can quote a line break or a last backslash. */
static bool has_spelling(const char *path) {
    for (const char *at = path; *at; at++) {
        if ((uint8_t)*at < ' ' || strchr("\x7F;|", *at) || (*at == '\\' && strchr("#:$", at[1]))) {
            return false;
        }
    }
    /* Such as .IGNORE, which Make takes as an order even with ./ before it. */
    const char *name = path + strspn(path, "./");
    return name == path || name[-1] != '.' || name[strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_")];
}

static bool print_path(rtk_buffer *out, const char *before, const char *path, const char *after) {
    if (!has_spelling(path)) {
        return rtk_fail(out->context, RTK_ERROR_ARGUMENT,
                        "a depfile cannot name '%.300s', which Make or Ninja would misread; rename it", path);
    }
    rtk_print_text(out, before);
    for (const char *at = path; *at; at++) {
        if (*at == '$') {
            rtk_print_text(out, "$");
        } else if (strchr(" #:", *at) || (*at == '\\' && at[strspn(at, "\\")] == ' ')) {
            rtk_print_text(out, "\\");
        }
        rtk_buffer_write(out, at, 1);
    }
    rtk_print_text(out, after);
    return !out->failed;
}

/* An empty rule lets Make go on once the output no longer needs the file. With = or % it would be an
 * assignment or a pattern. */
static bool print_empty_rule(rtk_buffer *out, const char *path) {
    return strpbrk(path, "=%") || print_path(out, "", path, ":\n");
}

bool rtk_depfile_add(rtk_buffer *out, const char *output, const char *const *inputs, size_t input_count,
                     const char *settings, const rtk_result *result) {
    size_t size_before = out->size;
    bool is_added = print_path(out, "", output, ":");
    for (size_t i = 0; is_added && i < input_count; i++) {
        is_added = print_path(out, " ", inputs[i], "");
    }
    is_added = is_added && (!settings || print_path(out, " ", settings, ""));
    for (uint32_t i = 0; is_added && i < result->dependency_count; i++) {
        is_added = print_path(out, " ", result->dependencies[i], "");
    }
    rtk_print_text(out, "\n");
    for (size_t i = 0; is_added && input_count > 1 && i < input_count; i++) {
        is_added = print_empty_rule(out, inputs[i]);
    }
    for (uint32_t i = 0; is_added && i < result->dependency_count; i++) {
        is_added = print_empty_rule(out, result->dependencies[i]);
    }
    if (!is_added) {
        out->size = size_before;
    }
    return is_added && !out->failed;
}
