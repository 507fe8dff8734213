#include "text/print.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    SIGNIFICANT_DIGITS = 9
};

void rtk_print(rtk_buffer *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = (char *)rtk_buffer_extend(out, size);
    if (text) {
        va_start(arguments, format);
        (void)vsnprintf(text, size, format, arguments);
        va_end(arguments);
        out->size--;
    }
}

void rtk_print_text(rtk_buffer *out, const char *text) {
    rtk_buffer_write(out, text, strlen(text));
}

void rtk_print_spaces(rtk_buffer *out, size_t count) {
    uint8_t *spaces = rtk_buffer_extend(out, count);
    if (spaces) {
        memset(spaces, ' ', count);
    }
}

char *rtk_format(rtk_context *context, rtk_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = rtk_arena_allocate(context, arena, size, 1);
    if (text) {
        va_start(arguments, format);
        (void)vsnprintf(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}

/* Writes digits / 10^decimals without trailing zeros. */
static size_t write_decimal(uint32_t digits, size_t decimals, char *text) {
    for (; decimals && digits % 10 == 0; decimals--) {
        digits /= 10;
    }
    char reversed[RTK_FLOAT_TEXT_SIZE];
    size_t length = 0;
    for (size_t place = 0; digits || place <= decimals; place++, digits /= 10) {
        if (place && place == decimals) {
            reversed[length++] = '.';
        }
        reversed[length++] = (char)('0' + digits % 10);
    }
    for (size_t i = 0; i < length; i++) {
        text[i] = reversed[length - 1 - i];
    }
    return length;
}

size_t rtk_float_to_text(float value, char text[RTK_FLOAT_TEXT_SIZE]) {
    /* A float times any of these is exact in a double, so it rounds as printf rounds. */
    static const double powers[] = {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12};
    double size = fabs((double)value);
    if (size == 0) {
        return write_decimal(0, 0, text);
    }
    if (!(size >= 1e-4 && size < powers[SIGNIFICANT_DIGITS])) {
        return (size_t)snprintf(text, RTK_FLOAT_TEXT_SIZE, "%.9g", (double)value);
    }
    size_t decimals = RTK_COUNT_OF(powers) - 1;
    while (decimals && size * powers[decimals] >= powers[SIGNIFICANT_DIGITS]) {
        decimals--;
    }
    size_t sign_length = value < 0;
    text[0] = '-';
    return sign_length + write_decimal((uint32_t)rint(size * powers[decimals]), decimals, text + sign_length);
}

const char *rtk_plural(uint64_t count) {
    return count == 1 ? "" : "s";
}
