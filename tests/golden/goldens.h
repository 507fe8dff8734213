/* The golden files, and where they are. */
#ifndef RTK_TESTS_GOLDEN_GOLDENS_H
#define RTK_TESTS_GOLDEN_GOLDENS_H

#include "support/files.h"
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *release, *name;
    bool has_source;
} goldens[] = {
    {"1.0", "runtime_r", true},        {"1.0", "runtime_trs", true},
    {"1.0", "runtime_options", true},  {"1.0", "runtime_wide", false},
    {"1.0", "archive_r", true},        {"1.0", "archive_trs", true},
    {"1.0", "archive_wide", false},    {"1.0", "raw_r", true},
    {"1.0", "raw_trs", true},          {"1.1", "runtime_moving", true},
    {"1.1", "archive_moving", true},   {"1.1", "raw_moving", true},
    {"1.1", "runtime_additive", true}, {"1.1", "archive_additive", true},
    {"1.1", "raw_additive", true},     {"1.1", "runtime_z_up", true},
};

typedef struct path {
    char text[4096];
} path;

static inline path path_of(int golden, const char *name, const char *extension) {
    path made;
    (void)snprintf(made.text, sizeof made.text, SOURCE_DIR "/tests/golden/%s/%s.%s", goldens[golden].release,
                   name, extension);
    return made;
}

/* Returns the bytes, to be freed. */
static inline char *open_golden(int golden, rtk_file *file) {
    size_t size = 0;
    char *bytes = test_read_file(path_of(golden, goldens[golden].name, "rtk").text, &size);
    rtk_error error;
    ck_assert_msg(rtk_file_open(file, bytes, size, &error) == RTK_OK, "%s", error.message);
    return bytes;
}

enum {
    LAST_GOLDEN = sizeof goldens / sizeof *goldens - 1
};

#endif
