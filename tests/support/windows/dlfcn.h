/* As much of POSIX's dlfcn.h as the plugin's tests use. */
#ifndef RTK_TESTS_SUPPORT_WINDOWS_DLFCN_H
#define RTK_TESTS_SUPPORT_WINDOWS_DLFCN_H

enum {
    RTLD_NOW,
    RTLD_LOCAL
};

/* `path` ends with .so, for which .dll is tried. */
void *dlopen(const char *path, int flags);
void *dlsym(void *module, const char *name);
int dlclose(void *module);

#endif
