#include "import/takes/clip_names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct named_clip {
    const char *name;
    size_t clip;
} named_clip;

static int compare_names(const void *a, const void *b) {
    return strcmp(((const named_clip *)a)->name, ((const named_clip *)b)->name);
}

static int compare_names_then_order(const void *a, const void *b) {
    int by_name = compare_names(a, b);
    return by_name ? by_name : (((const named_clip *)a)->clip > ((const named_clip *)b)->clip) * 2 - 1;
}

bool rtk_name_clips_apart(rtk_context *context, rtk_scene *scene) {
    size_t count = scene->clips.count;
    named_clip *sorted = rtk_arena_allocate(context, &scene->arena, count, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        rtk_scene_clip *clip = &scene->clips.items[i];
        clip->name = clip->name[0] ? clip->name : "clip";
        sorted[i] = (named_clip){clip->name, i};
    }
    qsort(sorted, count, sizeof *sorted, compare_names_then_order);
    for (size_t i = 1, number = 1; i < count; i++) {
        if (compare_names(&sorted[i - 1], &sorted[i]) != 0) {
            number = 1;
            continue;
        }
        size_t size = strlen(sorted[i].name) + sizeof " (18446744073709551615)";
        char *name = rtk_arena_allocate(context, &scene->arena, size, 1);
        if (!name) {
            return false;
        }
        do {
            (void)snprintf(name, size, "%s (%zu)", sorted[i].name, ++number);
        } while (bsearch(&(named_clip){.name = name}, sorted, count, sizeof *sorted, compare_names));
        rtk_warn(context,
                 "clip %zu has the name of an earlier one and is called '%s'; rename it in the source",
                 sorted[i].clip + 1, name);
        scene->clips.items[sorted[i].clip].name = name;
    }
    return true;
}
