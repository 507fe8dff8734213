#include "cli/plan.h"

#include "cli/collisions.h"
#include "cli/console.h"
#include "cli/files.h"
#include "cli/path_names.h"
#include "cli/sources.h"
#include "text/print.h"

#include <string.h>

typedef struct folder {
    const char *path, *output;
    rtk_path_identity identity;
    size_t parent; /* the first is its own */
} folder;

typedef RTK_LIST(folder) folder_list;

static const char *separator_after(const char *path) {
    return *rtk_path_last_name(path) ? "/" : "";
}

static char *join(rtk_invocation *call, const char *path, const char *name) {
    return rtk_format(&call->context, &call->arena, "%s%s%s", path, separator_after(path), name);
}

static bool add(rtk_invocation *call, rtk_plan *plan, rtk_planned_file file) {
    return RTK_PUSH(&call->context, &call->arena, &plan->files, file);
}

static bool add_file(rtk_invocation *call, rtk_plan *plan, const char *input, const char *output_folder) {
    const char *name = rtk_path_last_name(input);
    const char *output =
        rtk_format(&call->context, &call->arena, "%s%s%.*s.rtk", output_folder,
                   separator_after(output_folder), (int)(rtk_path_extension(name) - name), name);
    return output && add(call, plan, (rtk_planned_file){.input = input, .output = output});
}

static bool add_failure(rtk_invocation *call, rtk_plan *plan, const rtk_context *context) {
    rtk_error *error = rtk_arena_allocate(&call->context, &call->arena, 1, sizeof *error);
    if (!error) {
        return false;
    }
    *error = context->error;
    return add(call, plan, (rtk_planned_file){.input = context->source_name, .error = error});
}

/* A link may lead back to a folder above it. */
static bool is_inside_itself(const folder_list *folders, const folder *inner) {
    for (size_t at = inner->parent;; at = folders->items[at].parent) {
        rtk_path_identity above = folders->items[at].identity;
        if (above.volume == inner->identity.volume && above.number == inner->identity.number) {
            return true;
        }
        if (at == 0) {
            return false;
        }
    }
}

static bool add_entry(rtk_invocation *call, rtk_plan *plan, folder_list *folders, size_t index,
                      const char *name) {
    folder outer = folders->items[index];
    folder inner = {.path = join(call, outer.path, name), .parent = index};
    if (!inner.path) {
        return false;
    }
    inner.identity = rtk_path_identify(inner.path);
    if (inner.identity.kind != RTK_PATH_FOLDER) {
        return inner.identity.kind == RTK_PATH_SPECIAL || !rtk_path_is_source_name(name) ||
               add_file(call, plan, inner.path, outer.output);
    }
    inner.output = join(call, outer.output, name);
    return inner.output &&
           (is_inside_itself(folders, &inner) || RTK_PUSH(&call->context, &call->arena, folders, inner));
}

static bool add_tree(rtk_invocation *call, rtk_plan *plan, folder top) {
    size_t count_before = plan->files.count;
    folder_list folders = {0};
    bool is_added = RTK_PUSH(&call->context, &call->arena, &folders, top);
    for (size_t index = 0; is_added && index < folders.count; index++) {
        rtk_context context = rtk_file_context(call, folders.items[index].path);
        rtk_name_list names = {0};
        if (!rtk_folder_list(&context, &call->arena, context.source_name, &names)) {
            is_added = add_failure(call, plan, &context);
        }
        for (size_t i = 0; is_added && i < names.count; i++) {
            is_added = add_entry(call, plan, &folders, index, names.items[i]);
        }
    }
    if (!is_added || plan->files.count > count_before) {
        return is_added;
    }
    rtk_context context = rtk_file_context(call, top.path);
    rtk_record_failure(
        &context, RTK_ERROR_NO_ANIMATION,
        "the folder holds no .fbx, .dae, .zae, .gltf, .glb or .bvh file; name other files one by one");
    return add_failure(call, plan, &context);
}

static bool add_operands(rtk_invocation *call, rtk_plan *plan, size_t count, const char *output) {
    for (size_t i = 0; i < count; i++) {
        const char *input = call->operands.items[i];
        folder top = {input, output, rtk_path_identify(input), 0};
        if (!(top.identity.kind == RTK_PATH_FOLDER ? add_tree(call, plan, top)
                                                   : add_file(call, plan, input, output))) {
            return false;
        }
    }
    return true;
}

/* The mesh file is named first, and then found again by a wildcard or in its folder. */
static bool is_repeat(const rtk_path_identity *identities, size_t index) {
    for (size_t i = 0; identities[index].kind == RTK_PATH_FILE && i < index; i++) {
        if (identities[i].kind == RTK_PATH_FILE && identities[i].volume == identities[index].volume &&
            identities[i].number == identities[index].number) {
            return true;
        }
    }
    return false;
}

bool rtk_list_sources(rtk_invocation *call, size_t operand_count, rtk_name_list *sources) {
    rtk_plan found = {0};
    rtk_path_identity *identities =
        add_operands(call, &found, operand_count, "")
            ? rtk_arena_allocate(&call->context, &call->arena, found.files.count, sizeof *identities)
            : NULL;
    for (size_t i = 0; identities && i < found.files.count; i++) {
        const rtk_planned_file *file = &found.files.items[i];
        if (file->error) {
            rtk_console_error("%s", file->error->message);
            return false;
        }
        identities[i] = rtk_path_identify(file->input);
        if (!is_repeat(identities, i) && !RTK_PUSH(&call->context, &call->arena, sources, file->input)) {
            return false;
        }
    }
    return identities;
}

/* A fault in the settings is one of usage, so it is found before the work. */
static bool check_source_settings(rtk_invocation *call, const rtk_name_list *sources) {
    rtk_import_options options;
    return rtk_job_set_sources(&call->context, &call->arena, call, sources->items, sources->count, &options,
                               &(rtk_import_job){0});
}

static rtk_exit plan_merge(rtk_invocation *call, rtk_plan *plan, const char *output) {
    if (!*rtk_path_last_name(output) || rtk_path_identify(output).kind == RTK_PATH_FOLDER) {
        return rtk_usage_error(call, "%s: --merge writes one file, so -o must name a .rtk and not a folder",
                               output);
    }
    bool is_planned = rtk_list_sources(call, call->operands.count, &plan->merged) &&
                      check_source_settings(call, &plan->merged) &&
                      add(call, plan, (rtk_planned_file){.input = plan->merged.items[0], .output = output});
    return is_planned ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

static rtk_exit plan_folder_output(rtk_invocation *call, rtk_plan *plan, const char *output) {
    rtk_path_kind kind = rtk_path_identify(output).kind;
    if (kind == RTK_PATH_MISSING ? rtk_path_asset_kind(output) || strcmp(output, "-") == 0
                                 : kind != RTK_PATH_FOLDER) {
        const rtk_name_list *sources = &call->operands;
        return rtk_usage_error(call,
                               "%s: -o must name a folder, since '%s' %s; --merge makes one file of them",
                               output, sources->items[sources->count > 1],
                               sources->count > 1 ? "is a second source" : "may hold several sources");
    }
    return add_operands(call, plan, call->operands.count, output) ? RTK_EXIT_DONE : RTK_EXIT_FAILED;
}

static rtk_exit refuse_collisions(rtk_invocation *call, const rtk_plan *plan) {
    rtk_path_uses uses = {0};
    const char *depfile = rtk_flag_value(call, "depfile");
    bool is_listed = !depfile || rtk_path_uses_add_output(call, &uses, depfile, "the depfile", ".d");
    for (size_t i = 0; is_listed && i < plan->files.count; i++) {
        const rtk_planned_file *file = &plan->files.items[i];
        if (file->output) {
            const char *role = plan->has_output_folder
                                   ? rtk_format(&call->context, &call->arena, "the output of %s", file->input)
                                   : "the output";
            is_listed =
                role && rtk_path_uses_add_input(call, &uses, file->input) &&
                rtk_path_uses_add_output(call, &uses, file->output, role, call->command->output_extension);
        }
    }
    for (size_t i = 1; is_listed && i < plan->merged.count; i++) {
        is_listed = rtk_path_uses_add_input(call, &uses, plan->merged.items[i]);
    }
    return is_listed ? rtk_path_uses_check(call, &uses) : RTK_EXIT_FAILED;
}

rtk_exit rtk_plan_make(rtk_invocation *call, rtk_plan *plan) {
    const char *input = call->operands.items[0];
    const char *output = rtk_flag_value(call, "output");
    if (!output) {
        return rtk_usage_error(call, "name the output with -o FILE.rtk, or -o FOLDER for several sources");
    }
    bool merges = call->settings.options.merge;
    plan->has_output_folder = !merges && (call->operands.count > 1 || !*rtk_path_last_name(output) ||
                                          rtk_path_identify(input).kind == RTK_PATH_FOLDER ||
                                          rtk_path_identify(output).kind == RTK_PATH_FOLDER);
    rtk_exit status = RTK_EXIT_DONE;
    if (merges) {
        status = plan_merge(call, plan, output);
    } else if (plan->has_output_folder) {
        status = plan_folder_output(call, plan, output);
    } else if (!add(call, plan, (rtk_planned_file){.input = input, .output = output})) {
        status = RTK_EXIT_FAILED;
    }
    return status == RTK_EXIT_DONE ? refuse_collisions(call, plan) : status;
}
