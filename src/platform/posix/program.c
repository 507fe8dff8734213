#include "platform/program.h"

#include "platform/posix/heap.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    USUAL_COLUMNS = 80
};

static atomic_int holds, held_signal;

static void set_handler(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

/* Dying of the signal itself tells a shell or a build tool to stop too. */
static void stop_unless_held(int number) {
    atomic_store(&held_signal, number);
    if (!atomic_load(&holds)) {
        set_handler(number, SIG_DFL);
        raise(number);
    }
}

/* Unlike SIG_IGN, a handler is not passed on to the loader. */
static void carry_on(int number) {
    (void)number;
}

void rtk_program_start(void) {
    rtk_heap_prepare();
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDONLY);
        }
    }
    set_handler(SIGPIPE, carry_on);
    set_handler(SIGXFSZ, carry_on);
    const int stops[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof stops / sizeof stops[0]; i++) {
        struct sigaction before;
        if (sigaction(stops[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            set_handler(stops[i], stop_unless_held);
        }
    }
}

char **rtk_program_arguments(char **words_of_main, bool (*is_file_name)(const char *word)) {
    (void)is_file_name;
    return words_of_main + (*words_of_main != NULL);
}

int rtk_program_write(FILE *stream, const char *text, size_t size) {
    if (fwrite(text, 1, size, stream) == size && fflush(stream) == 0) {
        return 0;
    }
    return errno ? errno : EIO;
}

void rtk_program_hold_stop(void) {
    atomic_fetch_add(&holds, 1);
    if (atomic_load(&held_signal)) {
        rtk_program_allow_stop();
        for (;;) {
            pause(); /* until the thread with the last hold ends the process */
        }
    }
}

void rtk_program_allow_stop(void) {
    atomic_fetch_sub(&holds, 1);
    int number = atomic_load(&held_signal);
    if (number) {
        stop_unless_held(number);
    }
}

unsigned rtk_program_terminal_columns(void) {
    const char *kind = getenv("TERM"); /* NOLINT(concurrency-mt-unsafe): nothing sets the environment */
    if (!isatty(STDERR_FILENO) || (kind && strcmp(kind, "dumb") == 0)) {
        return 0;
    }
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

void rtk_program_lock_streams(void) {
    flockfile(stderr);
}

void rtk_program_unlock_streams(void) {
    funlockfile(stderr);
}

bool rtk_program_is_standard_output(const char *path) {
    struct stat file;
    struct stat stream;
    return stat(path, &file) == 0 && fstat(STDOUT_FILENO, &stream) == 0 && !S_ISCHR(file.st_mode) &&
           file.st_dev == stream.st_dev && file.st_ino == stream.st_ino;
}
