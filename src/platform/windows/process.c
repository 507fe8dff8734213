#include "platform/windows/system.h"

#include <stdio.h>

enum {
    CHANNEL_BYTES = 1 << 16,
    LONGEST_TRANSFER_BYTES = 1 << 20,
    MOST_NAME_ATTEMPTS = 100,
    LAST_WORDS_MILLISECONDS = 1000,
    STREAM_COUNT = 3
};

/* A named pipe, because only that can be waited for with a time limit. `streams` get the child's standard
 * input, output and error: its end of the pipe twice, as it may close one, and the null device. */
static int make_channel(HANDLE *our_end, HANDLE streams[STREAM_COUNT]) {
    wchar_t name[80];
    HANDLE pipe = INVALID_HANDLE_VALUE;
    for (int attempt = 0; pipe == INVALID_HANDLE_VALUE; attempt++) {
        if (attempt == MOST_NAME_ATTEMPTS) {
            return rtk_last_error();
        }
        LARGE_INTEGER ticks;
        QueryPerformanceCounter(&ticks);
        swprintf(name, RTK_COUNT_OF(name), L"\\\\.\\pipe\\rotrack-%lu-%lu-%d", GetCurrentThreadId(),
                 ticks.LowPart, attempt);
        pipe = CreateNamedPipeW(
            name, PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
            PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, CHANNEL_BYTES, CHANNEL_BYTES, 0, NULL);
    }
    *our_end = pipe;
    SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};
    HANDLE self = GetCurrentProcess();
    streams[0] = CreateFileW(name, GENERIC_READ | GENERIC_WRITE, 0, &inherited, OPEN_EXISTING, 0, NULL);
    if (streams[0] == INVALID_HANDLE_VALUE ||
        !DuplicateHandle(self, streams[0], self, &streams[1], 0, TRUE, DUPLICATE_SAME_ACCESS)) {
        return rtk_last_error();
    }
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE;
    streams[2] = CreateFileW(L"NUL", GENERIC_WRITE, sharing, &inherited, OPEN_EXISTING, 0, NULL);
    return streams[2] == INVALID_HANDLE_VALUE ? rtk_last_error() : 0;
}

/* Its processes end when ours does, and show no dialog when they crash. NULL where jobs are forbidden. */
static HANDLE make_job(void) {
    HANDLE job = CreateJobObjectW(NULL, NULL);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                       JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
    if (job) {
        SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    }
    return job;
}

/* A missing DLL brings up a dialog before the child's own code runs. The child inherits the host's error
 * mode, which is not ours to change, so the child's is set from outside, by the call behind SetErrorMode. */
static void silence_start(HANDLE child) {
    typedef LONG WINAPI setter(HANDLE process, int kind, void *value, ULONG size);
    enum {
        DEFAULT_HARD_ERROR_MODE = 12
    };
    FARPROC found = GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "NtSetInformationProcess");
    ULONG mode = SEM_NOGPFAULTERRORBOX; /* here the lowest bit would turn dialogs on */
    if (found) {
        ((setter *)(void (*)(void))found)(child, DEFAULT_HARD_ERROR_MODE, &mode, sizeof mode);
    }
}

/* The child inherits no handle but `streams`. Without a console, it does not get the Ctrl-C that a host may
 * handle and carry on from. */
static int create_suspended(const char *program, const char *argument, HANDLE streams[STREAM_COUNT],
                            PROCESS_INFORMATION *child) {
    rtk_path file; /* as in a shell, .exe may be left out */
    snprintf(file.text, sizeof file.text, "%s%s", program,
             *rtk_path_extension(program) ? "" : RTK_PROGRAM_EXTENSION);
    rtk_wide_path path;
    wchar_t word[64];
    int error = rtk_path_widen(file.text, &path);
    if (error || !MultiByteToWideChar(CP_UTF8, 0, argument, -1, word, RTK_COUNT_OF(word))) {
        return error ? error : rtk_last_error();
    }
    wchar_t line[RTK_WIDE_PATH_LENGTH + RTK_COUNT_OF(word) + 4];
    swprintf(line, RTK_COUNT_OF(line), L"\"%ls\" %ls", path.text, word);

    void *attributes[32];
    SIZE_T size = sizeof attributes;
    STARTUPINFOEXW startup = {.StartupInfo = {.cb = sizeof startup,
                                              .dwFlags = STARTF_USESTDHANDLES | STARTF_FORCEOFFFEEDBACK,
                                              .hStdInput = streams[0],
                                              .hStdOutput = streams[1],
                                              .hStdError = streams[2]},
                              .lpAttributeList = (LPPROC_THREAD_ATTRIBUTE_LIST)attributes};
    if (!InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size)) {
        return rtk_last_error();
    }
    DWORD flags = EXTENDED_STARTUPINFO_PRESENT | CREATE_SUSPENDED | DETACHED_PROCESS;
    DWORD mode = 0;
    SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode); /* a file that is no program is a dialog too */
    bool is_created =
        UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams,
                                  STREAM_COUNT * sizeof *streams, NULL, NULL) &&
        CreateProcessW(path.text, line, NULL, NULL, TRUE, flags, NULL, NULL, &startup.StartupInfo, child);
    error = is_created ? 0 : rtk_last_error();
    SetThreadErrorMode(mode, NULL);
    DeleteProcThreadAttributeList(startup.lpAttributeList);
    return error;
}

int rtk_process_start(rtk_process *process, const char *program, const char *argument, double seconds) {
    HANDLE channel = NULL;
    HANDLE streams[STREAM_COUNT] = {INVALID_HANDLE_VALUE, INVALID_HANDLE_VALUE, INVALID_HANDLE_VALUE};
    int error = make_channel(&channel, streams);
    PROCESS_INFORMATION child = {0};
    error = error ? error : create_suspended(program, argument, streams, &child);
    for (size_t i = 0; i < RTK_COUNT_OF(streams); i++) {
        if (streams[i] != INVALID_HANDLE_VALUE) {
            CloseHandle(streams[i]);
        }
    }
    *process = (rtk_process){.channel = (intptr_t)channel, .seconds_left = seconds};
    if (error) {
        rtk_process_stop(process);
        return error;
    }
    process->id = (intptr_t)child.hProcess;
    process->job = (intptr_t)make_job();
    AssignProcessToJobObject(rtk_handle_of(process->job), child.hProcess);
    silence_start(child.hProcess);
    ResumeThread(child.hThread);
    CloseHandle(child.hThread);
    return 0;
}

static rtk_ending ending_of(DWORD status) {
    const DWORD severe = 0xC0000000;
    switch (status) {
    case 0xC000007B: /* a DLL for another processor */
    case 0xC0000135: /* no such DLL */
    case 0xC0000139: /* no such function in it */
    case 0xC0000142: /* it failed to start */
        return RTK_ENDING_LACKED_LIBRARY;
    case RTK_ABORT_STATUS:
        return RTK_ENDING_ABORTED;
    case STATUS_CONTROL_C_EXIT:
        return RTK_ENDING_KILLED;
    default:
        return status & severe ? RTK_ENDING_CRASHED : RTK_ENDING_SILENT;
    }
}

static void reap(rtk_process *process, DWORD milliseconds) {
    HANDLE child = rtk_handle_of(process->id);
    if (child && WaitForSingleObject(child, milliseconds) != WAIT_TIMEOUT) {
        DWORD status = 0;
        GetExitCodeProcess(child, &status);
        CloseHandle(child);
        process->id = 0;
        process->ending = ending_of(status);
    }
}

double rtk_native_seconds(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (double)ticks.QuadPart / (double)rate.QuadPart;
}

static bool wait_for_event(rtk_process *process, void *event, int milliseconds) {
    bool is_set = WaitForSingleObject(event, (DWORD)milliseconds) == WAIT_OBJECT_0;
    if (!is_set) {
        reap(process, 0);
    }
    return is_set;
}

/* Sees a read or a write that has begun to its end, since until then the system may touch its memory. */
static rtk_transfer complete(rtk_context *context, rtk_process *process, OVERLAPPED *pending, DWORD *moved) {
    HANDLE channel = rtk_handle_of(process->channel);
    rtk_transfer outcome = HasOverlappedIoCompleted(pending)
                               ? RTK_TRANSFER_DONE
                               : rtk_process_await(context, process, wait_for_event, pending->hEvent);
    if (outcome != RTK_TRANSFER_DONE) {
        CancelIoEx(channel, pending);
    }
    bool is_moved = GetOverlappedResult(channel, pending, moved, TRUE);
    return outcome == RTK_TRANSFER_DONE && !is_moved ? RTK_TRANSFER_CUT_OFF : outcome;
}

rtk_transfer rtk_native_transfer(rtk_context *context, rtk_process *process, const char *outgoing,
                                 char *incoming, size_t size) {
    HANDLE channel = rtk_handle_of(process->channel);
    HANDLE event = CreateEventW(NULL, TRUE, FALSE, NULL);
    if (!event) {
        return RTK_TRANSFER_CUT_OFF;
    }
    rtk_transfer outcome = RTK_TRANSFER_DONE;
    for (size_t done = 0; done < size && outcome == RTK_TRANSFER_DONE;) {
        DWORD piece = size - done < LONGEST_TRANSFER_BYTES ? (DWORD)(size - done) : LONGEST_TRANSFER_BYTES;
        OVERLAPPED pending = {.hEvent = event};
        bool has_begun = (outgoing ? WriteFile(channel, outgoing + done, piece, NULL, &pending)
                                   : ReadFile(channel, incoming + done, piece, NULL, &pending)) ||
                         GetLastError() == ERROR_IO_PENDING;
        DWORD moved = 0;
        outcome = has_begun ? complete(context, process, &pending, &moved) : RTK_TRANSFER_CUT_OFF;
        done += moved;
    }
    CloseHandle(event);
    if (outcome == RTK_TRANSFER_CUT_OFF) {
        reap(process, LAST_WORDS_MILLISECONDS); /* its handles close before its status can be read */
    }
    return outcome;
}

static void close_if_open(intptr_t *handle) {
    if (*handle) {
        CloseHandle(rtk_handle_of(*handle));
        *handle = 0;
    }
}

void rtk_process_stop(rtk_process *process) {
    reap(process, 0);
    if (process->id) {
        TerminateProcess(rtk_handle_of(process->id), STATUS_CONTROL_C_EXIT);
        reap(process, INFINITE);
    }
    close_if_open(&process->channel);
    close_if_open(&process->job);
}
