#ifndef RTK_TESTS_SUPPORT_FILES_H
#define RTK_TESTS_SUPPORT_FILES_H

#include <stddef.h>

/* All of a file and a zero byte, to be freed. `size` may be NULL. Needs nothing but standard C. */
char *test_read_file(const char *path, size_t *size);

#endif
