#include "platform/path.h"

#include <string.h>

#ifdef _WIN32
static const char separators[] = "/\\";

static size_t drive_length(const char *path) {
    char letter = (char)(*path | ('a' - 'A'));
    return letter >= 'a' && letter <= 'z' && path[1] == ':' ? 2 : 0;
}
#else
static const char separators[] = "/";

static size_t drive_length(const char *path) {
    (void)path;
    return 0;
}
#endif

const char *rtk_path_last_name(const char *path) {
    const char *name = path + drive_length(path);
    for (const char *separator; (separator = strpbrk(name, separators));) {
        name = separator + 1;
    }
    return name;
}

const char *rtk_path_extension(const char *path) {
    const char *name = rtk_path_last_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

bool rtk_path_is_absolute(const char *path) {
    return drive_length(path) || strspn(path, separators);
}
