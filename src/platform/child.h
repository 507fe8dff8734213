/* The other side of platform/process.h. These change the whole process: they are not for libraries. */
#ifndef RTK_PLATFORM_CHILD_H
#define RTK_PLATFORM_CHILD_H

#include <stdio.h>

/* Gives up core files and crash dialogs, and arranges to die with the parent. Returns the stream for the
 * reply, or NULL; whatever is printed to standard output from then on is discarded. */
FILE *rtk_child_begin(void);

/* Allocations fail once the process has this much. May be called again to raise it. */
void rtk_child_limit_memory(double bytes);

#endif
