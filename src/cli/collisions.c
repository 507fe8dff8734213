#include "cli/collisions.h"

#include "cli/console.h"
#include "cli/path_names.h"
#include "options/values.h"

#include <stdlib.h>
#include <string.h>

bool rtk_path_uses_add_input(rtk_invocation *call, rtk_path_uses *uses, const char *path) {
    rtk_path_use use = {.path = path, .key = "", .identity = rtk_path_identify(path), .order = uses->count};
    return use.identity.kind == RTK_PATH_SPECIAL || RTK_PUSH(&call->context, &call->arena, uses, use);
}

bool rtk_path_uses_add_output(rtk_invocation *call, rtk_path_uses *uses, const char *path, const char *role,
                              const char *extension) {
    rtk_path_identity identity = rtk_path_identify(path);
    if (identity.kind == RTK_PATH_SPECIAL) {
        return true;
    }
    char *key = rtk_path_resolve(&call->context, &call->arena, path);
    if (!key) {
        return false;
    }
    /* new/../input leads nowhere only until `new` is made. */
    if (identity.kind == RTK_PATH_MISSING) {
        identity = rtk_path_identify(key);
    }
    /* The output may land on, or be copied to, a disk that ignores case. */
    for (char *at = key; *at; at++) {
        *at = (char)rtk_lower_case(*at);
    }
    rtk_path_use use = {path, role, extension, key, identity, uses->count};
    return RTK_PUSH(&call->context, &call->arena, uses, use);
}

static int compare_numbers(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

static int compare_identities(const rtk_path_use *a, const rtk_path_use *b) {
    int order = compare_numbers(a->identity.volume, b->identity.volume);
    return order ? order : compare_numbers(a->identity.number, b->identity.number);
}

static int by_identity_inputs_first(const void *one, const void *other) {
    const rtk_path_use *a = one;
    const rtk_path_use *b = other;
    int order = compare_identities(a, b);
    return order ? order : compare_numbers(a->role != NULL, b->role != NULL);
}

static int by_key(const void *one, const void *other) {
    const rtk_path_use *a = one;
    const rtk_path_use *b = other;
    int order = strcmp(a->key, b->key);
    return order ? order : compare_numbers(a->order, b->order);
}

static size_t report_replaced_inputs(rtk_path_uses *uses) {
    qsort(uses->items, uses->count, sizeof *uses->items, by_identity_inputs_first);
    size_t found = 0;
    const rtk_path_use *input = NULL;
    for (size_t i = 0; i < uses->count; i++) {
        const rtk_path_use *use = &uses->items[i];
        if (!use->role) {
            input = use;
        } else if (input && use->identity.kind == RTK_PATH_FILE && compare_identities(input, use) == 0) {
            rtk_console_error("%s: %s would replace the input %s; choose another path", use->path, use->role,
                              input->path);
            found++;
        }
    }
    return found;
}

static size_t report_shared_outputs(rtk_path_uses *uses) {
    qsort(uses->items, uses->count, sizeof *uses->items, by_key);
    size_t found = 0;
    for (size_t i = 1; i < uses->count; i++) {
        const rtk_path_use *first = &uses->items[i - 1];
        const rtk_path_use *second = &uses->items[i];
        if (first->role && second->role && strcmp(first->key, second->key) == 0) {
            rtk_console_error("%s: %s and %s would be the same file%s; rename one, or import them apart",
                              second->path, first->role, second->role,
                              strcmp(first->path, second->path) ? " (links are followed and case is ignored)"
                                                                : "");
            found++;
        }
    }
    return found;
}

static size_t report_mistaken_names(const rtk_path_uses *uses) {
    size_t found = 0;
    for (const rtk_path_use *use = uses->items; use < uses->items + uses->count; use++) {
        if (use->role && strcmp(use->path, "-") == 0) {
            rtk_console_error("- is not a file; for standard output, give /dev/stdout");
            found++;
        } else if (use->role && rtk_path_asset_kind(use->path) &&
                   !rtk_words_equal(rtk_path_extension(use->path), use->extension)) {
            /* A shell makes `-o a.fbx b.fbx` of `-o *.fbx`. */
            rtk_console_error("%s: %s has the name of %s; give it the extension %s", use->path, use->role,
                              rtk_path_asset_kind(use->path), use->extension);
            found++;
        }
    }
    return found;
}

rtk_exit rtk_path_uses_check(rtk_invocation *call, rtk_path_uses *uses) {
    const char *also_read[] = {call->settings_path, call->settings.options.loader_path,
                               call->settings.options.skeleton_path};
    for (size_t i = 0; i < RTK_COUNT_OF(also_read); i++) {
        if (also_read[i] && !rtk_path_uses_add_input(call, uses, also_read[i])) {
            return RTK_EXIT_FAILED;
        }
    }
    bool collides = uses->count && (report_replaced_inputs(uses) || report_shared_outputs(uses) ||
                                    report_mistaken_names(uses));
    return collides ? RTK_EXIT_USAGE : RTK_EXIT_DONE;
}
