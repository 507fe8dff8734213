#include "scene/warnings.h"

#include "base/c_locale.h"

#include <stdarg.h>
#include <string.h>

struct rtk_held_warning {
    const char *kind; /* NULL once it is said, or known not to matter */
    const char *text;
    int32_t node;
    size_t count;
};

void rtk_scene_warn_as(rtk_context *context, rtk_scene *scene, const char *kind, int32_t node,
                       const char *format, ...) {
    rtk_held_warning *last = scene->warnings.count ? &scene->warnings.items[scene->warnings.count - 1] : NULL;
    if (last && last->node == node && strcmp(last->kind, kind) == 0) {
        last->count++;
        return;
    }
    rtk_error line;
    va_list arguments;
    va_start(arguments, format);
    rtk_c_vsnprintf(line.message, sizeof line.message, format, arguments);
    va_end(arguments);
    const char *text = rtk_arena_copy_text(context, &scene->arena, line.message, strlen(line.message));
    if (text) {
        (void)RTK_PUSH(context, &scene->arena, &scene->warnings, (rtk_held_warning){kind, text, node, 1});
    }
}

/* A node that is left out still moves its kept descendants. */
static bool drop_irrelevant(rtk_context *context, rtk_scene *scene, const bool *is_kept) {
    bool *matters = rtk_allocate(context, scene->nodes.count, sizeof *matters);
    if (!matters) {
        return false;
    }
    for (size_t node = scene->nodes.count; node-- > 0;) {
        int32_t parent = scene->nodes.items[node].parent;
        matters[node] |= is_kept[node];
        if (parent >= 0) {
            matters[parent] |= matters[node];
        }
    }
    for (size_t i = 0; i < scene->warnings.count; i++) {
        rtk_held_warning *held = &scene->warnings.items[i];
        if (held->node >= 0 && (size_t)held->node < scene->nodes.count && !matters[held->node]) {
            held->kind = NULL;
        }
    }
    rtk_release(context, matters);
    return true;
}

static void say_kind(rtk_context *context, rtk_held_warning *first, const rtk_held_warning *end) {
    const char *kind = first->kind;
    size_t count = 0;
    for (rtk_held_warning *held = first; held < end; held++) {
        if (held->kind && strcmp(held->kind, kind) == 0) {
            count += held->count;
            held->kind = NULL;
        }
    }
    if (count == 1) {
        rtk_warn(context, "%s", first->text);
        return;
    }
    const char *remedy = strrchr(first->text, ';');
    remedy = remedy ? remedy : strchr(first->text, '\0');
    rtk_warn(context, "%.*s (and %zu more like it)%s", (int)(remedy - first->text), first->text, count - 1,
             remedy);
}

bool rtk_scene_say_warnings(rtk_context *context, rtk_scene *scene, const bool *is_kept) {
    size_t count = scene->warnings.count;
    if (count && is_kept && !drop_irrelevant(context, scene, is_kept)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (scene->warnings.items[i].kind) {
            say_kind(context, &scene->warnings.items[i], scene->warnings.items + count);
        }
    }
    scene->warnings.count = 0;
    return context->error.status == RTK_OK;
}
