#include "platform/file.h"

#include "platform/native.h"
#include "platform/posix/extensions.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* The static functions here return 0 or an errno value. */

enum {
    MOST_LINKS = 40,
    MOST_NAME_ATTEMPTS = 10000,
    NEW_FILE_MODE = 0666, /* less the umask */
    PERMISSION_BITS = 0777
};

typedef struct replacement {
    const uint8_t *data;
    size_t size;
    const struct stat *existing; /* NULL for a new file */
    char target[PATH_MAX];
    char temporary[PATH_MAX];
} replacement;

static int write_all(int descriptor, const uint8_t *data, size_t size) {
    while (size) {
        ssize_t written = write(descriptor, data, size);
        if (written > 0) {
            data += written;
            size -= (size_t)written;
        } else if (written == 0 || errno != EINTR) {
            return written ? errno : ENOSPC;
        }
    }
    return 0;
}

static void take_if_pending(int number) {
    sigset_t signals;
    if (sigpending(&signals) == 0 && sigismember(&signals, number)) {
        sigemptyset(&signals);
        sigaddset(&signals, number);
#ifdef RTK_HAS_LINUX
        sigtimedwait(&signals, NULL, &(struct timespec){0});
#else
        sigwait(&signals, &number);
#endif
    }
}

/* A closed pipe and the limit on file size each raise a signal that would end the host. */
static int write_without_signals(int descriptor, const uint8_t *data, size_t size) {
    sigset_t signals;
    sigset_t before;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals, &before);
    int error = write_all(descriptor, data, size);
    if (error == EPIPE || error == EFBIG) {
        take_if_pending(error == EPIPE ? SIGPIPE : SIGXFSZ);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

static int close_keeping(int descriptor, int error) {
    return close(descriptor) != 0 && errno != EINTR && !error ? errno : error;
}

static int write_in_place(const char *path, const replacement *job) {
    int descriptor = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) {
        return errno;
    }
#ifdef F_SETNOSIGPIPE
    fcntl(descriptor, F_SETNOSIGPIPE, 1); /* macOS would signal any thread, not just this one */
#endif
    return close_keeping(descriptor, write_without_signals(descriptor, job->data, job->size));
}

static int path_beside(const char *path, const char *name, char out[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash + 1 - path) : 0;
    return snprintf(out, PATH_MAX, "%.*s%s", folder_length, path, name) < PATH_MAX ? 0 : ENAMETOOLONG;
}

/* Unlike realpath, this follows a link whose target does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX]) {
    int error = path_beside("", path, target);
    for (int links = 0; !error && links < MOST_LINKS; links++) {
        char link[PATH_MAX];
        char next[PATH_MAX];
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0) {
            return 0;
        }
        link[length] = '\0';
        error = path_beside(target, link, next);
        memcpy(target, next, strlen(next) + 1);
    }
    return error ? error : ELOOP;
}

static int name_temporary(replacement *job, int attempt) {
    char name[64];
    snprintf(name, sizeof name, ".rotrack-%ld-%d.tmp", (long)getpid(), attempt);
    return path_beside(job->target, name, job->temporary);
}

static int fill(int descriptor, const replacement *job) {
    if (job->existing) {
        /* Only root may give a file away, and some file systems have no permissions: neither is a failure. */
        if (fchown(descriptor, job->existing->st_uid, job->existing->st_gid) != 0) {
            (void)!fchown(descriptor, (uid_t)-1, job->existing->st_gid);
        }
        (void)fchmod(descriptor, job->existing->st_mode & PERMISSION_BITS);
    }
    int error = write_without_signals(descriptor, job->data, job->size);
    return !error && fsync(descriptor) != 0 && errno != EINVAL ? errno : error;
}

/* A file that gets its name only once it is whole leaves nothing behind after a kill. Returns ENOTSUP where
 * the system cannot make one. */
static int write_unnamed_temporary(replacement *job) {
#if defined(RTK_HAS_LINUX) && defined(O_TMPFILE)
    char folder[PATH_MAX];
    int descriptor = -1;
    if (!path_beside(job->target, ".", folder)) {
        descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    }
    if (descriptor >= 0) {
        char handle[64];
        snprintf(handle, sizeof handle, "/proc/self/fd/%d", descriptor);
        int error = fill(descriptor, job);
        for (int attempt = 0; !error && !(error = name_temporary(job, attempt)); attempt++) {
            if (linkat(AT_FDCWD, handle, AT_FDCWD, job->temporary, AT_SYMLINK_FOLLOW) == 0) {
                break;
            }
            error = errno == EEXIST && attempt < MOST_NAME_ATTEMPTS ? 0 : ENOTSUP;
        }
        close(descriptor);
        return error;
    }
#endif
    (void)job;
    return ENOTSUP;
}

static int write_named_temporary(replacement *job) {
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0; attempt++) {
        int error = name_temporary(job, attempt);
        if (error) {
            return error;
        }
        descriptor = open(job->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (descriptor < 0 && (errno != EEXIST || attempt == MOST_NAME_ATTEMPTS)) {
            return errno;
        }
    }
    int error = close_keeping(descriptor, fill(descriptor, job));
    if (error) {
        unlink(job->temporary);
    }
    return error;
}

static int write_and_rename(replacement *job) {
    int error = write_unnamed_temporary(job);
    if (error == ENOTSUP) {
        error = write_named_temporary(job);
    }
    if (!error && rename(job->temporary, job->target) != 0) {
        error = errno;
        unlink(job->temporary);
    }
    return error;
}

static int replace(const char *path, replacement *job) {
    if (job->existing && !S_ISREG(job->existing->st_mode)) {
        return write_in_place(path, job);
    }
    int error = follow_links(path, job->target);
    if (error) {
        return error;
    }
    /* Such as /dev/stdout, when that is a file without a name. */
    bool is_nameless = job->existing && !rtk_file_is_regular(job->target);
    return is_nameless ? write_in_place(path, job) : write_and_rename(job);
}

int rtk_native_replace(const char *path, const void *data, size_t size) {
    struct stat existing;
    replacement job = {.data = data, .size = size, .existing = stat(path, &existing) == 0 ? &existing : NULL};
    if (job.existing && S_ISREG(existing.st_mode) && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0 &&
        errno == EACCES) {
        return RTK_SYSTEM_READ_ONLY;
    }
    return replace(path, &job);
}
