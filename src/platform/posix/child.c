#include "platform/child.h"

#include "platform/posix/extensions.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#ifdef RTK_HAS_LINUX
#include <sys/prctl.h>

static void die_with_parent(void) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}
#else
static pid_t parent;

/* An orphan gets another parent. */
static void *watch_parent(void *unused) {
    while (getppid() == parent) {
        nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    }
    raise(SIGKILL);
    return unused;
}

static void die_with_parent(void) {
    parent = getppid();
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, watch_parent, NULL) == 0) {
        pthread_detach(watcher);
    }
}
#endif

FILE *rtk_child_begin(void) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
#ifdef RTK_HAS_LINUX
    prctl(PR_SET_DUMPABLE, 0); /* a crash reporter behind a pipe ignores the limit */
#endif
    die_with_parent();
    int reply = dup(STDOUT_FILENO);
    return reply >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 ? fdopen(reply, "wb") : NULL;
}

/* A sanitizer has mapped terabytes before main, so that any limit would fail its next mapping. */
static bool holds_more_than(double bytes) {
    char line[64] = "";
    FILE *sizes = fopen("/proc/self/statm", "re");
    if (!sizes) {
        return false;
    }
    double pages = fgets(line, sizeof line, sizes) ? (double)strtoull(line, NULL, 10) : 0;
    fclose(sizes);
    return pages * (double)sysconf(_SC_PAGESIZE) > bytes;
}

void rtk_child_limit_memory(double bytes) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && !holds_more_than(bytes)) {
        limit.rlim_cur = bytes < (double)limit.rlim_max ? (rlim_t)bytes : limit.rlim_max;
        setrlimit(RLIMIT_AS, &limit);
    }
}
