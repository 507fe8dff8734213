/* C11 cannot print in a locale of its own choosing. So the text is printed in the host's, and then the
 * decimal point is put right in each floating-point field. Names that hold the same character are left alone.
 */
#include "base/c_locale.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST_FORMAT = 1024,
    LONGEST_POINT = 16
};

/* How much text the first `length` characters of `format` make. */
static size_t printed_size(const char *format, size_t length, va_list arguments) {
    int (*const print)(char *, size_t, const char *, va_list) = vsnprintf; /* the format is no literal */
    char start[LONGEST_FORMAT];
    memcpy(start, format, length);
    start[length] = '\0';
    va_list copy;
    va_copy(copy, arguments);
    int size = print(NULL, 0, start, copy);
    va_end(copy);
    return size < 0 ? 0 : (size_t)size;
}

static void mend_points(char *text, const char *point, const char *format, va_list arguments) {
    size_t point_size = strlen(point);
    size_t removed = 0;
    for (const char *field = strchr(format, '%'); field;) {
        const char *type = field + 1 + strspn(field + 1, "-+ #0123456789.*hlLjzt");
        if (!*type || type + 1 - format >= LONGEST_FORMAT) {
            return;
        }
        if (strchr("aAeEfFgG", *type)) {
            size_t start = printed_size(format, (size_t)(field - format), arguments) - removed;
            size_t end = printed_size(format, (size_t)(type + 1 - format), arguments) - removed;
            char *found = start < strlen(text) ? strstr(text + start, point) : NULL;
            if (found && found < text + end) {
                *found = '.';
                memmove(found + 1, found + point_size, strlen(found + point_size) + 1);
                removed += point_size - 1;
            }
        }
        field = strchr(type + 1, '%');
    }
}

void rtk_c_vsnprintf(char *text, size_t size, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    (void)vsnprintf(text, size, format, copy);
    va_end(copy);

    char half[LONGEST_POINT] = "";
    (void)snprintf(half, sizeof half, "%.1f", 0.5);
    if (size && strcmp(half, "0.5") != 0 && strlen(half) > 2) {
        half[strlen(half) - 1] = '\0';
        mend_points(text, half + 1, format, arguments);
    }
}

void rtk_c_snprintf(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    rtk_c_vsnprintf(text, size, format, arguments);
    va_end(arguments);
}
