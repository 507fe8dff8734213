#include "platform/native.h"

#include <sys/mman.h>
#include <unistd.h>

size_t rtk_native_page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

void rtk_native_discard(void *pages, size_t size) {
#ifdef __linux__
    madvise(pages, size, MADV_DONTNEED);
#else
    madvise(pages, size, MADV_FREE);
#endif
}
