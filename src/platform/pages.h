#ifndef RTK_PLATFORM_PAGES_H
#define RTK_PLATFORM_PAGES_H

#include <stddef.h>

/* Gives the system back the whole pages in this part of an allocated block. What they held is then undefined.
 * The block is still released as usual. */
void rtk_memory_discard(void *start, size_t size);

#endif
