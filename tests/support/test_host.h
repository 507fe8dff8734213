/* A host that records the log, counts blocks, and can fail one allocation. */
#ifndef RTK_TESTS_SUPPORT_TEST_HOST_H
#define RTK_TESTS_SUPPORT_TEST_HOST_H

#include "base/context.h"

#include <rotrack/import.h>

#include <stdatomic.h>

/* Starts zeroed. */
typedef struct test_host {
    long failing_allocation; /* counted from 1; 0: none fails */
    atomic_long allocations, live_blocks;
    char warnings[8192], notes[8192]; /* a line each, until full */
} test_host;

rtk_host test_host_callbacks(test_host *host);

/* A one-thread context with the default limits, whose source is named "test". */
rtk_context test_host_context(test_host *host);

/* Runs `attempt` with each of its allocations failing in turn, and then with none failing. Asserts
 * RTK_ERROR_MEMORY for the first, RTK_OK for the last, and never a leak. */
void fail_each_allocation(rtk_status (*attempt)(test_host *host, const void *input), const void *input);

#endif
