#include "platform/child.h"

#include "platform/windows/system.h"

#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdlib.h>

static LONG WINAPI end_after_crash(EXCEPTION_POINTERS *crash) {
    TerminateProcess(GetCurrentProcess(), crash->ExceptionRecord->ExceptionCode);
    return EXCEPTION_EXECUTE_HANDLER;
}

static void end_after_abort(int number) {
    (void)number;
    /* NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): abort calls this as any function */
    TerminateProcess(GetCurrentProcess(), RTK_ABORT_STATUS);
}

FILE *rtk_child_begin(void) {
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
    SetUnhandledExceptionFilter(end_after_crash);
    signal(SIGABRT, end_after_abort);
    _set_error_mode(_OUT_TO_STDERR); /* a failed assertion */
#if defined(_MSC_VER) || defined(_UCRT)
    _set_abort_behavior(0, _WRITE_ABORT_MSG | _CALL_REPORTFAULT);
#endif
    int reply = _dup(_fileno(stdout));
    bool is_ready = reply >= 0 && _dup2(_fileno(stderr), _fileno(stdout)) == 0 &&
                    _setmode(_fileno(stdin), _O_BINARY) >= 0 && _setmode(reply, _O_BINARY) >= 0;
    return is_ready ? _fdopen(reply, "wb") : NULL;
}

void rtk_child_limit_memory(double bytes) {
    static HANDLE job;
    if (!job) {
        job = CreateJobObjectW(NULL, NULL);
        AssignProcessToJobObject(job, GetCurrentProcess());
    }
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
        .BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY,
        .ProcessMemoryLimit = bytes < (double)(SIZE_MAX / 2) ? (SIZE_T)bytes : SIZE_MAX / 2};
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
}
