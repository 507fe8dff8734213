#ifndef RTK_PLATFORM_POSIX_CPU_QUOTA_H
#define RTK_PLATFORM_POSIX_CPU_QUOTA_H

#include <stdint.h>

/* `cores`, or fewer if this process may not keep that many busy. `root` goes before /proc and /sys. */
uint32_t rtk_cores_within_quota(const char *root, uint32_t cores);

#endif
