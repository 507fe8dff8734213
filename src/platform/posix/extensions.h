/* What this system has beyond POSIX. The tests define RTK_PLAIN_POSIX to take on Linux the paths that macOS
 * and the BSDs take. */
#ifndef RTK_PLATFORM_POSIX_EXTENSIONS_H
#define RTK_PLATFORM_POSIX_EXTENSIONS_H

#include <unistd.h>

#if defined(__linux__) && !defined(RTK_PLAIN_POSIX)
#define RTK_HAS_LINUX 1
#endif
#if defined(__GLIBC__) && !defined(RTK_PLAIN_POSIX)
#define RTK_HAS_GLIBC 1
#endif

#endif
