#ifndef RTK_PLATFORM_POSIX_HEAP_H
#define RTK_PLATFORM_POSIX_HEAP_H

/* Makes the first megabytes that the process allocates cheap to touch, where the system has a way. It changes
 * malloc for the whole process, so only a program calls it, before it starts a thread. */
void rtk_heap_prepare(void);

#endif
