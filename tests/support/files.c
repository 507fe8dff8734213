#include "support/files.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>

char *test_read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file && fseek(file, 0, SEEK_END) == 0, "cannot read %s", path);
    size_t length = (size_t)ftell(file);
    rewind(file);
    char *text = calloc(length + 1, 1);
    ck_assert(text && fread(text, 1, length, file) == length);
    fclose(file);
    if (size) {
        *size = length;
    }
    return text;
}
