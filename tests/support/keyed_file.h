/* A COLLADA file of two roots, "body" and "prop", written from a list of curves. */
#ifndef RTK_TESTS_SUPPORT_KEYED_FILE_H
#define RTK_TESTS_SUPPORT_KEYED_FILE_H

#include <stddef.h>

typedef struct test_curve {
    const char *target; /* "body/z.ANGLE", "prop/s.X"...; t moves a node, z, y and x turn it, s scales it */
    const char *interpolation; /* NULL: LINEAR */
    size_t count;
    const double *times, *values;
} test_curve;

typedef struct keyed_file {
    char path[32];
} keyed_file;

/* Each of the clips plays all the curves for 1 s. The caller removes the file. */
keyed_file write_keyed_file(const test_curve *curves, size_t curve_count, int clip_count);

#endif
