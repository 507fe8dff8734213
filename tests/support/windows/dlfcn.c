#include "support/windows/dlfcn.h"

#include "platform/windows/system.h"

#include <stdio.h>
#include <string.h>

void *dlopen(const char *path, int flags) {
    (void)flags;
    rtk_path library;
    snprintf(library.text, sizeof library.text, "%.*s.dll", (int)(rtk_path_extension(path) - path), path);
    rtk_wide_path wide;
    return rtk_path_widen(library.text, &wide) ? NULL : LoadLibraryW(wide.text);
}

void *dlsym(void *module, const char *name) {
    FARPROC function = GetProcAddress(module, name);
    void *symbol;
    memcpy(&symbol, &function, sizeof symbol);
    return symbol;
}

int dlclose(void *module) {
    return !FreeLibrary(module);
}
