/* Lets the encoder make clips for the runtime's tests in WebAssembly, which has no threads. */
#include "platform/native.h"

bool rtk_native_thread_start(rtk_native_thread *thread) {
    (void)thread;
    return false;
}

void rtk_native_thread_join(const rtk_native_thread *thread) {
    (void)thread;
}
