#include "platform/folder.h"

#include "platform/native.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40,
    NEW_FOLDER_MODE = 0777 /* less the umask */
};

rtk_path_identity rtk_path_identify(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return (rtk_path_identity){.kind = RTK_PATH_MISSING};
    }
    rtk_path_kind kind = S_ISREG(status.st_mode) ? RTK_PATH_FILE : RTK_PATH_SPECIAL;
    return (rtk_path_identity){S_ISDIR(status.st_mode) ? RTK_PATH_FOLDER : kind, (uint64_t)status.st_dev,
                               status.st_ino, kind == RTK_PATH_FILE ? (uint64_t)status.st_size : 0};
}

static void drop_last_name(char *path) {
    char *slash = strrchr(path, '/');
    *(slash ? slash : path) = '\0';
}

/* Moves names from `rest` to `done`, putting a link's target back on `rest`. The root is the empty string. */
static bool resolve(char done[PATH_MAX], char rest[PATH_MAX]) {
    int links = 0;
    for (const char *name = rest; *(name += strspn(name, "/"));) {
        size_t length = strcspn(name, "/");
        size_t used = strlen(done);
        if (length <= 2 && strspn(name, ".") == length) {
            if (length == 2) {
                drop_last_name(done);
            }
            name += length;
            continue;
        }
        if (used + length + 2 > PATH_MAX) {
            return false;
        }
        snprintf(done + used, PATH_MAX - used, "/%.*s", (int)length, name);
        name += length;
        char target[PATH_MAX];
        ssize_t target_length = readlink(done, target, sizeof target);
        if (target_length > 0) {
            size_t left = strlen(name) + 1;
            if (++links > MOST_LINKS || (size_t)target_length + left > PATH_MAX) {
                return false;
            }
            memmove(rest + target_length, name, left);
            name = memcpy(rest, target, (size_t)target_length);
            done[*target == '/' ? 0 : used] = '\0';
        }
    }
    return true;
}

char *rtk_path_resolve(rtk_context *context, rtk_arena *arena, const char *path) {
    char done[PATH_MAX] = "";
    char rest[PATH_MAX];
    bool has_start = *path == '/' || getcwd(done, sizeof done);
    if (has_start && strcmp(done, "/") == 0) {
        done[0] = '\0';
    }
    if (has_start && snprintf(rest, sizeof rest, "%s", path) < PATH_MAX && resolve(done, rest)) {
        return rtk_arena_copy_text(context, arena, done, strlen(done));
    }
    return rtk_arena_copy_text(context, arena, path, strlen(path));
}

int rtk_native_list(const char *path, bool (*visit)(void *user, const char *name), void *user) {
    DIR *folder = opendir(path);
    if (!folder) {
        return errno;
    }
    const struct dirent *entry;
    do {
        errno = 0;
        entry = readdir(folder); /* NOLINT(concurrency-mt-unsafe): a stream of its own */
    } while (entry && visit(user, entry->d_name));
    int error = entry ? 0 : errno;
    closedir(folder);
    return error;
}

int rtk_native_make_folder(const char *path) {
    return mkdir(path, NEW_FOLDER_MODE) == 0 ? 0 : errno;
}
