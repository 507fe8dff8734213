#include "platform/threads.h"

#include "platform/windows/system.h"

#include <process.h>

enum {
    WHOLE_MACHINE_RATE = 10000
};

static uint32_t allowed_cores(void) {
    DWORD_PTR allowed = 0;
    DWORD_PTR all = 0;
    uint32_t count = 0;
    for (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all); allowed; allowed &= allowed - 1) {
        count++;
    }
    return count ? count : GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

/* A container's quota is a cap on its job. */
static uint32_t cores_within_quota(void) {
    JOBOBJECT_CPU_RATE_CONTROL_INFORMATION rate = {0};
    DWORD capped = JOB_OBJECT_CPU_RATE_CONTROL_ENABLE | JOB_OBJECT_CPU_RATE_CONTROL_HARD_CAP;
    if (!QueryInformationJobObject(NULL, JobObjectCpuRateControlInformation, &rate, sizeof rate, NULL) ||
        (rate.ControlFlags & capped) != capped) {
        return UINT32_MAX;
    }
    return (GetActiveProcessorCount(ALL_PROCESSOR_GROUPS) * rate.CpuRate + WHOLE_MACHINE_RATE - 1) /
           WHOLE_MACHINE_RATE;
}

uint32_t rtk_core_count(void) {
    uint32_t allowed = allowed_cores();
    uint32_t quota = cores_within_quota();
    uint32_t count = quota < allowed ? quota : allowed;
    return count ? count : 1;
}

static unsigned __stdcall run(void *argument) {
    const rtk_native_thread *thread = argument;
    thread->run(thread->argument);
    return 0;
}

bool rtk_native_thread_start(rtk_native_thread *thread) {
    thread->handle =
        _beginthreadex(NULL, RTK_THREAD_STACK_BYTES, run, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return thread->handle != 0;
}

void rtk_native_thread_join(const rtk_native_thread *thread) {
    HANDLE handle = rtk_handle_of((intptr_t)thread->handle);
    WaitForSingleObject(handle, INFINITE);
    CloseHandle(handle);
}
