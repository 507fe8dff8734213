/* An import touches a few megabytes once, and in a virtual machine the page faults for that can cost as much
 * as all the rest. A huge page takes one fault for 512 small ones. Many Linux systems give them only on
 * request, and glibc requests none, so the start of its heap is laid out here. */
#include "platform/posix/heap.h"

#include "platform/posix/extensions.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(RTK_HAS_GLIBC) && defined(RTK_HAS_LINUX)
#include <malloc.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    HEAP_GROWTH_BYTES = 16 << 20,
    LARGEST_HEAP_BLOCK = 4 << 20, /* larger ones are mapped, and go back to the system when freed */
    FIRST_HEAP_BYTES = 256 << 10  /* more than glibc starts with */
};

void rtk_heap_prepare(void) {
    /* NOLINTBEGIN(concurrency-mt-unsafe): there is one thread */
    if (mallopt(M_TOP_PAD, HEAP_GROWTH_BYTES) != 1 || mallopt(M_MMAP_THRESHOLD, LARGEST_HEAP_BLOCK) != 1 ||
        mallopt(M_ARENA_MAX, 1) != 1) {
        return;
    }
    /* NOLINTEND(concurrency-mt-unsafe) */
    uintptr_t end_before = (uintptr_t)sbrk(0);
    char *block = malloc(FIRST_HEAP_BYTES); /* makes the heap grow */
    uintptr_t start = (uintptr_t)block;
    uintptr_t end = (uintptr_t)sbrk(0);
    size_t small_bytes = FIRST_HEAP_BYTES + HUGE_PAGE_BYTES - (start + FIRST_HEAP_BYTES) % HUGE_PAGE_BYTES;
    if (!block || start > end_before || start + small_bytes >= end ||
        madvise(block + small_bytes, end - start - small_bytes, MADV_HUGEPAGE) != 0) {
        free(block); /* another allocator is in use, or there are no huge pages */
        return;
    }
    /* The block stays untouched and in use, so that later ones lie beyond it. */
    void *volatile kept = realloc(block, small_bytes);
    (void)kept;
} /* NOLINT(clang-analyzer-unix.Malloc) */
#else
void rtk_heap_prepare(void) {
}
#endif
