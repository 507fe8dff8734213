#include "bench/cost.h"

#include "bench/measure.h"
#include "options/context.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define NO_COST_YET ((bench_cost){INFINITY, INFINITY, 0})
#define NOT_STARTED 127

typedef struct tally {
    size_t live, peak;
} tally;

typedef union block_header {
    size_t size;
    max_align_t alignment;
} block_header;

static void *allocate_counted(void *user, size_t size) {
    tally *t = user;
    block_header *header = malloc(sizeof *header + size);
    if (!header) {
        return NULL;
    }
    header->size = size;
    t->live += size;
    t->peak = t->live > t->peak ? t->live : t->peak;
    return header + 1;
}

static void release_counted(void *user, void *block) {
    if (block) {
        block_header *header = (block_header *)block - 1;
        ((tally *)user)->live -= header->size;
        free(header);
    }
}

static void add_run(bench_cost *cost, double wall_start, double processor_seconds, double peak_bytes) {
    *cost =
        (bench_cost){fmin(cost->wall_seconds, bench_seconds(CLOCK_MONOTONIC) - wall_start),
                     fmin(cost->processor_seconds, processor_seconds), fmax(cost->peak_bytes, peak_bytes)};
}

bool bench_cost_of_encoding(bench *b, const rtk_compress_job *job, rtk_profile profile, int runs,
                            bench_cost *cost) {
    rtk_compress_job in_profile = *job;
    in_profile.profile = profile;
    *cost = NO_COST_YET;
    for (int run = 0; run < runs; run++) {
        tally memory = {0};
        rtk_import_options options = {
            .threads = 1,
            .host = {.user = &memory, .allocate = allocate_counted, .release = release_counted}};
        rtk_context context;
        rtk_context_from_options(&context, NULL, &options);
        rtk_buffer out = {.context = &context};
        rtk_measurement measurement;
        double wall_start = bench_seconds(CLOCK_MONOTONIC);
        double start = bench_seconds(CLOCK_THREAD_CPUTIME_ID);
        bool compressed = rtk_compress(&context, &in_profile, &out, &measurement, NULL);
        add_run(cost, wall_start, bench_seconds(CLOCK_THREAD_CPUTIME_ID) - start, (double)memory.peak);
        rtk_buffer_release(&out);
        if (!compressed) {
            b->context->error = context.error;
            return false;
        }
    }
    return true;
}

/* Not posix_spawn: a child that shares our memory until it starts would be given our peak as its own. */
static pid_t start_quietly(const char *const *command) {
    pid_t child = fork();
    if (child == 0) {
        int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        execvp(command[0], (char *const *)command);
        _exit(NOT_STARTED);
    }
    return child;
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

bool bench_cost_of_command(bench *b, const char *const *command, int runs, bench_cost *cost) {
    *cost = NO_COST_YET;
    for (int run = 0; run < runs; run++) {
        double wall_start = bench_seconds(CLOCK_MONOTONIC);
        pid_t child = start_quietly(command);
        int status;
        struct rusage usage;
        if (child < 0 || wait4(child, &status, 0, &usage) < 0 ||
            (WIFEXITED(status) && WEXITSTATUS(status) == NOT_STARTED)) {
            return rtk_fail(b->context, RTK_ERROR_IO,
                            "%s: cannot be started; check that it is there and executable", command[0]);
        }
        if (status) {
            return rtk_fail(b->context, RTK_ERROR_IO, "%s %s %s: failed; run it yourself to see why",
                            command[0], command[1], command[2] ? command[2] : "");
        }
        add_run(cost, wall_start, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                1024 * (double)usage.ru_maxrss);
    }
    return true;
}
