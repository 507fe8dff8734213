#include "platform/process.h"

#include "platform/native.h"

#include <math.h>

enum {
    POLL_MILLISECONDS = 20
};

/* A wait that took longer was interrupted by a suspension, which is not the child's fault. */
static const double LONGEST_CHARGED_WAIT = 1;

rtk_transfer rtk_process_await(rtk_context *context, rtk_process *process, rtk_native_wait *wait,
                               void *event) {
    for (bool has_come = false; !has_come;) {
        /* Another child of the host may hold this one's end open, so its closing is not the only sign. */
        if (!process->id) {
            return wait(process, event, 0) ? RTK_TRANSFER_DONE : RTK_TRANSFER_CUT_OFF;
        }
        if (!rtk_keep_going(context)) {
            return RTK_TRANSFER_CANCELLED;
        }
        if (!(process->seconds_left > 0)) {
            return RTK_TRANSFER_TIMED_OUT;
        }
        double start = rtk_native_seconds();
        has_come = wait(process, event, POLL_MILLISECONDS);
        process->seconds_left -= fmin(rtk_native_seconds() - start, LONGEST_CHARGED_WAIT);
    }
    return RTK_TRANSFER_DONE;
}

rtk_transfer rtk_process_send(rtk_context *context, rtk_process *process, const void *data, size_t size) {
    return rtk_native_transfer(context, process, data, NULL, size);
}

rtk_transfer rtk_process_receive(rtk_context *context, rtk_process *process, void *data, size_t size) {
    return rtk_native_transfer(context, process, NULL, data, size);
}

const char *rtk_process_ending(const rtk_process *process) {
    static const char *const words[] = {[RTK_ENDING_SILENT] = "ended without an answer",
                                        [RTK_ENDING_LACKED_LIBRARY] =
                                            "could not start, for lack of a shared library",
                                        [RTK_ENDING_ABORTED] = "aborted",
                                        [RTK_ENDING_KILLED] = "was killed",
                                        [RTK_ENDING_CRASHED] = "crashed"};
    return words[process->ending];
}
