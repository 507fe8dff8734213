#include "platform/module.h"

#include "platform/posix/extensions.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char landmark = 1;

/* The kernel's record holds even when the module was named by a relative path and the host has moved since.
 */
static bool find_in_mappings(rtk_path *file) {
#ifdef RTK_HAS_LINUX
    FILE *mappings = fopen("/proc/self/maps", "re");
#else
    FILE *mappings = NULL;
#endif
    if (!mappings) {
        return false;
    }
    bool is_found = false;
    char line[sizeof file->text];
    while (!is_found && fgets(line, sizeof line, mappings)) {
        char *rest;
        unsigned long long start = strtoull(line, &rest, 16);
        unsigned long long end = *rest == '-' ? strtoull(rest + 1, &rest, 16) : 0;
        const char *path = strchr(rest, '/');
        is_found = path && start <= (uintptr_t)&landmark && (uintptr_t)&landmark < end;
        if (is_found) {
            snprintf(file->text, sizeof file->text, "%s", path);
        }
    }
    fclose(mappings);
    return is_found;
}

static bool ask_dynamic_linker(rtk_path *file) {
    Dl_info module;
    return dladdr(&landmark, &module) && module.dli_fname && strchr(module.dli_fname, '/') &&
           rtk_file_resolve(module.dli_fname, file);
}

bool rtk_module_folder(rtk_path *folder) {
    char *slash = find_in_mappings(folder) || ask_dynamic_linker(folder) ? strrchr(folder->text, '/') : NULL;
    if (slash) {
        *slash = '\0';
    }
    return slash != NULL;
}

bool rtk_module_find_program(rtk_context *context, const char *name, rtk_path *program) {
    bool is_found = false;
#ifdef RTK_HAS_GLIBC
    Dl_info symbol;
    void *module = NULL;
    Dl_serinfo sizes;
    if (!dladdr1(&landmark, &symbol, &module, RTLD_DL_LINKMAP) ||
        dlinfo(module, RTLD_DI_SERINFOSIZE, &sizes)) {
        return false;
    }
    Dl_serinfo *search = rtk_allocate(context, 1, sizeof sizes + sizes.dls_size);
    if (!search) {
        return false;
    }
    *search = sizes;
    const Dl_serpath *folders = search->dls_serpath;
    size_t count = dlinfo(module, RTLD_DI_SERINFO, search) == 0 ? search->dls_cnt : 0;
    for (size_t i = 0; i < count && !is_found; i++) {
        /* An empty entry of LD_LIBRARY_PATH must not run a program from among the assets. */
        is_found = folders[i].dls_name[0] == '/' &&
                   (size_t)snprintf(program->text, sizeof program->text, "%s/%s", folders[i].dls_name, name) <
                       sizeof program->text &&
                   rtk_file_is_program(program->text);
    }
    rtk_release(context, search);
#else
    (void)context, (void)name, (void)program;
#endif
    return is_found;
}

bool rtk_file_is_program(const char *path) {
    return rtk_file_is_regular(path) && access(path, X_OK) == 0;
}

static const char *trusted_variable(const char *name) {
#ifdef RTK_HAS_GLIBC
    return secure_getenv(name); /* NOLINT(concurrency-mt-unsafe): only beside a setenv */
#else
    bool is_raised = getuid() != geteuid() || getgid() != getegid();
    return is_raised ? NULL : getenv(name); /* NOLINT(concurrency-mt-unsafe): only beside a setenv */
#endif
}

bool rtk_environment_path(const char *name, rtk_path *value) {
    const char *text = trusted_variable(name);
    return snprintf(value->text, sizeof value->text, "%s", text ? text : "") > 0;
}
