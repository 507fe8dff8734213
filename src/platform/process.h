/* A child program and one conversation with it, safe in a host with threads, signal handlers, ignored SIGCHLD
 * or closed standard streams. */
#ifndef RTK_PLATFORM_PROCESS_H
#define RTK_PLATFORM_PROCESS_H

#include "base/context.h"

typedef enum rtk_ending {
    RTK_ENDING_SILENT, /* also where the host did not let us see how */
    RTK_ENDING_LACKED_LIBRARY,
    RTK_ENDING_ABORTED,
    RTK_ENDING_KILLED,
    RTK_ENDING_CRASHED
} rtk_ending;

/* All zeros is a process that was never started. */
typedef struct rtk_process {
    intptr_t id;         /* 0 once it is gone */
    intptr_t channel;    /* its standard input and output */
    intptr_t job;        /* on Windows, what ends it along with us */
    double seconds_left; /* how much longer transfers may wait, all told */
    rtk_ending ending;
} rtk_process;

typedef enum rtk_transfer {
    RTK_TRANSFER_DONE,
    RTK_TRANSFER_CUT_OFF, /* the child ended, or closed its end */
    RTK_TRANSFER_TIMED_OUT,
    RTK_TRANSFER_CANCELLED /* recorded in the context */
} rtk_transfer;

/* Returns 0, and then rtk_process_stop must follow, or a number for rtk_system_error_describe. Standard error
 * is discarded. `argument` is one word without quotes. */
int rtk_process_start(rtk_process *process, const char *program, const char *argument, double seconds);

rtk_transfer rtk_process_send(rtk_context *context, rtk_process *process, const void *data, size_t size);
rtk_transfer rtk_process_receive(rtk_context *context, rtk_process *process, void *data, size_t size);

/* Kills the child if it still runs, and reaps it. May be called again. */
void rtk_process_stop(rtk_process *process);

/* How a stopped child ended, such as "aborted". */
const char *rtk_process_ending(const rtk_process *process);

#endif
