/* What posix/ and windows/ each supply to the files of this folder that both share. A function that returns
 * an int gives 0 or a number for rtk_system_error_describe. */
#ifndef RTK_PLATFORM_NATIVE_H
#define RTK_PLATFORM_NATIVE_H

#include "platform/folder.h"
#include "platform/process.h"
#include "platform/system_error.h"

/* Failures that have no errno value everywhere. Other negative numbers are Windows' own codes, negated. */
enum {
    RTK_SYSTEM_READ_ONLY = 1 << 20,
    RTK_SYSTEM_DEVICE,
    RTK_SYSTEM_IN_USE,
    RTK_SYSTEM_BAD_NAME,
    RTK_SYSTEM_QUOTA
};

/* The system's own words. */
void rtk_native_describe(int number, rtk_system_error *described);

typedef struct rtk_native_file {
    intptr_t handle;
    uint64_t size; /* 0 for a pipe */
} rtk_native_file;

/* Opens a file or a pipe for reading. Unless that fails, rtk_native_close must follow. */
int rtk_native_open(const char *path, rtk_native_file *file);
/* Reads up to `*size` bytes and leaves their count there, which is 0 at the end. */
int rtk_native_read(const rtk_native_file *file, void *data, size_t *size);
void rtk_native_close(const rtk_native_file *file);

int rtk_native_replace(const char *path, const void *data, size_t size);

/* Calls `visit` with each name in a folder that the system does not mark as hidden, until it returns false.
 */
int rtk_native_list(const char *path, bool (*visit)(void *user, const char *name), void *user);
int rtk_native_make_folder(const char *path);

size_t rtk_native_page_size(void);
void rtk_native_discard(void *pages, size_t size);

typedef struct rtk_native_thread {
    void (*run)(void *argument);
    void *argument;
    uintptr_t handle;
} rtk_native_thread;

/* What Linux gives a thread. Windows, macOS and musl give an eighth of it or less. */
#define RTK_THREAD_STACK_BYTES (8U << 20)

/* `thread` must stay in place until it is joined. */
bool rtk_native_thread_start(rtk_native_thread *thread);
void rtk_native_thread_join(const rtk_native_thread *thread);

/* From a clock that never goes back. */
double rtk_native_seconds(void);

/* Waits up to `milliseconds` for whatever a transfer needs, and returns whether that came. */
typedef bool rtk_native_wait(rtk_process *process, void *event, int milliseconds);

/* The other way round, for both sides to call: repeats `wait` until it succeeds, the host cancels, time runs
 * out or the child is gone. */
rtk_transfer rtk_process_await(rtk_context *context, rtk_process *process, rtk_native_wait *wait,
                               void *event);

/* Sends from `outgoing` or, if that is NULL, receives into `incoming`. */
rtk_transfer rtk_native_transfer(rtk_context *context, rtk_process *process, const char *outgoing,
                                 char *incoming, size_t size);

#endif
