#include "platform/threads.h"

#include "platform/native.h"
#include "platform/posix/cpu_quota.h"
#include "platform/posix/extensions.h"

#include <pthread.h>
#include <sched.h>

uint32_t rtk_core_count(void) {
#ifdef RTK_HAS_LINUX
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return rtk_cores_within_quota("", (uint32_t)CPU_COUNT(&allowed));
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return rtk_cores_within_quota("", online > 0 ? (uint32_t)online : 1);
}

static void *run(void *argument) {
    const rtk_native_thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

bool rtk_native_thread_start(rtk_native_thread *thread) {
    _Static_assert(sizeof(pthread_t) <= sizeof thread->handle, "the handle holds a pthread_t");
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, RTK_THREAD_STACK_BYTES);
    pthread_t started;
    bool is_started = pthread_create(&started, &attributes, run, thread) == 0;
    pthread_attr_destroy(&attributes);
    thread->handle = is_started ? (uintptr_t)started : 0;
    return is_started;
}

void rtk_native_thread_join(const rtk_native_thread *thread) {
    pthread_join((pthread_t)thread->handle, NULL);
}
