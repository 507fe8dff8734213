#ifndef RTK_PLATFORM_THREADS_H
#define RTK_PLATFORM_THREADS_H

#include "base/context.h"

/* The cores that this process may keep busy, which a container's quota lowers; at least 1. */
uint32_t rtk_core_count(void);

/* `context` is the task's own: it can allocate and fail, has one thread, and neither logs nor reports
 * progress. `worker` is below rtk_worker_count, and no two tasks run with the same one at once: it indexes
 * scratch. */
typedef bool rtk_task(rtk_context *context, void *shared, size_t index, uint32_t worker);

uint32_t rtk_worker_count(const rtk_context *context);

/* Runs `task` for each index below `count`, polling for cancellation between tasks. If any fail, the error is
 * that of the lowest index. Threads that cannot be started only make it slower. */
bool rtk_parallel_for(rtk_context *context, size_t count, rtk_task *task, void *shared);

#endif
