#include "platform/process.h"

#include "platform/native.h"
#include "platform/posix/extensions.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron()) /* a shared library cannot link to the variable */
#elif !defined(__linux__)
extern char **environ;
#endif

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0 /* where it lacks, SO_NOSIGPIPE serves */
#endif
#ifndef POSIX_SPAWN_CLOEXEC_DEFAULT
#define POSIX_SPAWN_CLOEXEC_DEFAULT 0 /* Apple's way to pass on no other descriptor */
#endif

enum {
    FIRST_FREE_DESCRIPTOR = 3,
    CANNOT_EXECUTE_STATUS = 127 /* from the dynamic linker */
};

/* In a host that closed its standard streams, a new descriptor would stand in for one of them. */
static int move_above_standard_streams(int descriptor) {
    if (descriptor >= FIRST_FREE_DESCRIPTOR) {
        return descriptor;
    }
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_FREE_DESCRIPTOR);
    close(descriptor);
    return moved;
}

static int connect_streams(posix_spawn_file_actions_t *actions, int channel) {
    int error = posix_spawn_file_actions_adddup2(actions, channel, STDIN_FILENO);
    error = error ? error : posix_spawn_file_actions_adddup2(actions, channel, STDOUT_FILENO);
    error =
        error ? error : posix_spawn_file_actions_addopen(actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
    error = error ? error : posix_spawn_file_actions_addclosefrom_np(actions, FIRST_FREE_DESCRIPTOR);
#endif
    return error;
}

static int reset_signals(posix_spawnattr_t *attributes) {
    sigset_t all;
    sigset_t none;
    sigfillset(&all);
    sigemptyset(&none);
    int error = posix_spawnattr_setsigdefault(attributes, &all);
    error = error ? error : posix_spawnattr_setsigmask(attributes, &none);
    /* In a group of its own, the child does not get the Ctrl-C that a host may handle and carry on from. */
    short flags =
        POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_CLOEXEC_DEFAULT;
    return error ? error : posix_spawnattr_setflags(attributes, flags);
}

static int spawn(const char *program, const char *argument, int channel, pid_t *id) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) {
        return error;
    }
    error = posix_spawnattr_init(&attributes);
    if (!error) {
        char *const arguments[] = {(char *)program, (char *)argument, NULL};
        error = connect_streams(&actions, channel);
        error = error ? error : reset_signals(&attributes);
        error = error ? error : posix_spawn(id, program, &actions, &attributes, arguments, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Sockets, because a pipe cannot be written to without risking SIGPIPE. */
static bool make_channel(int ends[2]) {
#if defined(SOCK_CLOEXEC) && !defined(RTK_PLAIN_POSIX)
    bool is_made = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0;
#else
    bool is_made = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0;
    for (int i = 0; is_made && i < 2; i++) {
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    }
#endif
    if (is_made) {
        fcntl(ends[0], F_SETFL, O_NONBLOCK);
#ifdef SO_NOSIGPIPE
        setsockopt(ends[0], SOL_SOCKET, SO_NOSIGPIPE, &(int){1}, sizeof(int));
#endif
    }
    return is_made;
}

int rtk_process_start(rtk_process *process, const char *program, const char *argument, double seconds) {
    *process = (rtk_process){.seconds_left = seconds};
    int ends[2];
    if (!make_channel(ends)) {
        return errno;
    }
    int our_end = move_above_standard_streams(ends[0]);
    int childs_end = move_above_standard_streams(ends[1]);
    process->channel = our_end < 0 ? 0 : our_end;
    pid_t id = 0;
    int error = our_end < 0 || childs_end < 0 ? EMFILE : spawn(program, argument, childs_end, &id);
    if (childs_end >= 0) {
        close(childs_end);
    }
    if (error) {
        rtk_process_stop(process);
    } else {
        process->id = id;
    }
    return error;
}

static rtk_ending ending_of(int status) {
    if (!WIFSIGNALED(status)) {
        return WEXITSTATUS(status) == CANNOT_EXECUTE_STATUS ? RTK_ENDING_LACKED_LIBRARY : RTK_ENDING_SILENT;
    }
    switch (WTERMSIG(status)) {
    case SIGABRT:
        return RTK_ENDING_ABORTED;
    case SIGKILL:
    case SIGTERM:
        return RTK_ENDING_KILLED;
    default:
        return RTK_ENDING_CRASHED;
    }
}

/* Where the host ignores SIGCHLD or reaps every child itself, waitpid fails: the child is gone all the same.
 */
static void reap(rtk_process *process, int options) {
    if (!process->id) {
        return;
    }
    int status = 0;
    pid_t reaped;
    do {
        reaped = waitpid((pid_t)process->id, &status, options);
    } while (reaped < 0 && errno == EINTR);
    if (reaped != 0) {
        process->id = 0;
        process->ending = ending_of(status);
    }
}

double rtk_native_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static bool poll_channel(rtk_process *process, void *event, int milliseconds) {
    bool is_ready = poll(event, 1, milliseconds) > 0;
    if (!is_ready) {
        reap(process, WNOHANG);
    }
    return is_ready;
}

rtk_transfer rtk_native_transfer(rtk_context *context, rtk_process *process, const char *outgoing,
                                 char *incoming, size_t size) {
    struct pollfd event = {.fd = process->channel ? (int)process->channel : -1,
                           .events = outgoing ? POLLOUT : POLLIN};
    rtk_transfer outcome = RTK_TRANSFER_DONE;
    for (size_t done = 0; done < size && outcome == RTK_TRANSFER_DONE;) {
        ssize_t moved = outgoing ? send(event.fd, outgoing + done, size - done, MSG_NOSIGNAL)
                                 : recv(event.fd, incoming + done, size - done, 0);
        if (moved > 0) {
            done += (size_t)moved;
        } else if (moved < 0 && (errno == EAGAIN || errno == EINTR)) {
            outcome = rtk_process_await(context, process, poll_channel, &event);
        } else {
            outcome = RTK_TRANSFER_CUT_OFF;
        }
    }
    return outcome;
}

void rtk_process_stop(rtk_process *process) {
    reap(process, WNOHANG);
    if (process->id) { /* still ours, so the number cannot have gone to another process */
        kill((pid_t)process->id, SIGKILL);
        reap(process, 0);
    }
    if (process->channel) {
        close((int)process->channel);
        process->channel = 0;
    }
}
