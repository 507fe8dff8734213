/* JSON, appended to a buffer. Each call puts in the comma that the buffer's last byte calls for. `key` is
 * NULL outside an object. */
#ifndef RTK_TEXT_JSON_H
#define RTK_TEXT_JSON_H

#include "base/buffer.h"

/* `bracket` is { or [. */
void rtk_json_open(rtk_buffer *out, const char *key, char bracket);
void rtk_json_close(rtk_buffer *out, char bracket);

/* NULL gives null. */
void rtk_json_string(rtk_buffer *out, const char *key, const char *text);
void rtk_json_bool(rtk_buffer *out, const char *key, bool value);
void rtk_json_integer(rtk_buffer *out, const char *key, int64_t value);

/* Nine significant digits; null for what is not finite. */
void rtk_json_number(rtk_buffer *out, const char *key, double value);
void rtk_json_floats(rtk_buffer *out, const char *key, const float *values, size_t count);

#endif
