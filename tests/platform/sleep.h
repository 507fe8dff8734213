#ifndef RTK_TESTS_PLATFORM_SLEEP_H
#define RTK_TESTS_PLATFORM_SLEEP_H

#ifdef _WIN32
#include "platform/windows/system.h"
#else
#include <poll.h>
#endif

static inline void sleep_for(int milliseconds) {
#ifdef _WIN32
    Sleep((DWORD)milliseconds);
#else
    poll(NULL, 0, milliseconds);
#endif
}

#endif
