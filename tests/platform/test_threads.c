#include "platform/threads.h"
#include "sleep.h"
#include "support/suite.h"

#include <stdatomic.h>

enum {
    THREADS = 4,
    DEEP_BYTES = 3 << 20 /* more stack than Windows and macOS give unasked */
};

/* Each task waits for all the others, which only threads that run at once can do. */
static bool meet_the_others(rtk_context *context, void *arrived, size_t index, uint32_t worker) {
    volatile char deep[DEEP_BYTES];
    for (size_t i = DEEP_BYTES; i; i -= 1024) {
        deep[i - 1] = (char)worker;
    }
    atomic_fetch_add((atomic_int *)arrived, 1);
    for (int waits = 0; atomic_load((atomic_int *)arrived) < THREADS; waits++) {
        if (waits == 6000) {
            return rtk_fail(context, RTK_ERROR_LIMIT, "task %zu waited in vain", index);
        }
        sleep_for(10);
    }
    return deep[DEEP_BYTES - 1] == (char)worker;
}

START_TEST(tasks_run_at_once_on_deep_stacks) {
    rtk_context context;
    rtk_context_init(&context, NULL, &(rtk_context_settings){.threads = THREADS});
    atomic_int arrived = 0;
    ck_assert_msg(rtk_parallel_for(&context, THREADS, meet_the_others, &arrived), "%s",
                  context.error.message);
    ck_assert_uint_ge(rtk_core_count(), 1);
}
END_TEST

TEST_SUITE("threads", tasks_run_at_once_on_deep_stacks)
