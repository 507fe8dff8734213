#include "text/json.h"

#include "text/escape.h"
#include "text/print.h"

#include <inttypes.h>
#include <math.h>

static void start_value(rtk_buffer *out, const char *key) {
    uint8_t last = out->size ? out->data[out->size - 1] : '[';
    if (last != '[' && last != '{' && last != '\n') {
        rtk_print_text(out, ", ");
    }
    if (key) {
        rtk_print_json_string(out, key);
        rtk_print_text(out, ": ");
    }
}

void rtk_json_open(rtk_buffer *out, const char *key, char bracket) {
    start_value(out, key);
    rtk_buffer_write(out, &bracket, 1);
}

void rtk_json_close(rtk_buffer *out, char bracket) {
    rtk_buffer_write(out, &bracket, 1);
}

void rtk_json_string(rtk_buffer *out, const char *key, const char *text) {
    start_value(out, key);
    if (text) {
        rtk_print_json_string(out, text);
    } else {
        rtk_print_text(out, "null");
    }
}

void rtk_json_bool(rtk_buffer *out, const char *key, bool value) {
    start_value(out, key);
    rtk_print_text(out, value ? "true" : "false");
}

void rtk_json_integer(rtk_buffer *out, const char *key, int64_t value) {
    start_value(out, key);
    rtk_print(out, "%" PRId64, value);
}

void rtk_json_number(rtk_buffer *out, const char *key, double value) {
    if (!isfinite(value)) {
        rtk_json_string(out, key, NULL);
        return;
    }
    start_value(out, key);
    rtk_print(out, "%.9g", value);
}

void rtk_json_floats(rtk_buffer *out, const char *key, const float *values, size_t count) {
    rtk_json_open(out, key, '[');
    for (size_t i = 0; i < count; i++) {
        char text[1 + RTK_FLOAT_TEXT_SIZE] = ",null";
        size_t length = isfinite(values[i]) ? rtk_float_to_text(values[i], text + 1) : sizeof "null" - 1;
        size_t comma = i > 0;
        rtk_buffer_write(out, text + 1 - comma, length + comma);
    }
    rtk_json_close(out, ']');
}
