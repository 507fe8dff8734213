#include "support/test_host.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(void *user, size_t size) {
    test_host *host = user;
    if (++host->allocations == host->failing_allocation) {
        return NULL;
    }
    void *block = malloc(size);
    host->live_blocks += block != NULL;
    return block;
}

static void release(void *user, void *block) {
    test_host *host = user;
    host->live_blocks--;
    free(block);
}

static void record(void *user, rtk_severity severity, const char *message) {
    test_host *host = user;
    char *log = severity == RTK_SEVERITY_WARNING ? host->warnings : host->notes;
    size_t used = strlen(log);
    (void)snprintf(log + used, sizeof host->warnings - used, "%s\n", message);
}

rtk_host test_host_callbacks(test_host *host) {
    return (rtk_host){.user = host, .allocate = allocate, .release = release, .log = record};
}

rtk_context test_host_context(test_host *host) {
    rtk_context context;
    rtk_context_init(&context, "test",
                     &(rtk_context_settings){.threads = 1, .host = test_host_callbacks(host)});
    return context;
}

void fail_each_allocation(rtk_status (*attempt)(test_host *host, const void *input), const void *input) {
    for (long failing = 1;; failing++) {
        test_host host = {.failing_allocation = failing};
        rtk_status status = attempt(&host, input);
        ck_assert_msg(host.live_blocks == 0, "a leak when allocation %ld fails", failing);
        if (host.allocations < failing) {
            ck_assert_int_eq(status, RTK_OK);
            ck_assert_int_gt(failing, 1);
            return;
        }
        ck_assert_msg(status == RTK_ERROR_MEMORY, "status %d when allocation %ld fails", status, failing);
    }
}
