/* Keywords and numbers. Writers differ in case, and in the spaces around braces and colons. */
#include "base/number.h"
#include "formats/bvh/reader.h"

#include <string.h>

enum {
    LONGEST_QUOTE = 80
};

void rtk_bvh_skip_space(rtk_bvh_reader *in) {
    while (in->at < in->end && rtk_bvh_is_space(*in->at)) {
        in->at++;
    }
}

bool rtk_bvh_accept(rtk_bvh_reader *in, const char *keyword) {
    rtk_bvh_skip_space(in);
    size_t length = strlen(keyword);
    if ((size_t)(in->end - in->at) < length) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        char c = in->at[i];
        if ((c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) != keyword[i]) {
            return false;
        }
    }
    in->at += length;
    return true;
}

size_t rtk_bvh_line_of(const rtk_bvh_reader *in, const char *at) {
    size_t line = 1;
    for (const char *c = in->start; c < at; c++) {
        line += *c == '\n' || (*c == '\r' && (c + 1 == in->end || c[1] != '\n'));
    }
    return line;
}

bool rtk_bvh_fail_expecting(rtk_bvh_reader *in, const char *wanted) {
    rtk_bvh_skip_space(in);
    size_t line = rtk_bvh_line_of(in, in->at);
    int length = 0;
    while (length < LONGEST_QUOTE && length < in->end - in->at && !rtk_bvh_is_space(in->at[length])) {
        length++;
    }
    if (!length) {
        return rtk_fail(in->context, RTK_ERROR_MALFORMED,
                        "line %zu: the file is truncated before %s; export or copy it again", line, wanted);
    }
    return rtk_fail(in->context, RTK_ERROR_MALFORMED, "line %zu: found '%.*s' in place of %s; %s", line,
                    length, in->at, wanted,
                    memchr(in->at, ',', (size_t)length) ? "export with decimal points, not commas"
                                                        : "mend it, or export again");
}

bool rtk_bvh_read_number(rtk_bvh_reader *in, const char *meaning, double *value) {
    rtk_bvh_skip_space(in);
    const char *after = rtk_parse_number(in->at, in->end, value);
    if (!after || (after < in->end && !rtk_bvh_is_space(*after) && *after != '}')) {
        return rtk_bvh_fail_expecting(in, meaning);
    }
    in->at = after;
    return true;
}

bool rtk_bvh_read_count(rtk_bvh_reader *in, const char *meaning, double *count) {
    const char *before = in->at;
    if (!rtk_bvh_read_number(in, meaning, count)) {
        return false;
    }
    if (*count >= 0 && *count == floor(*count)) {
        return true;
    }
    in->at = before;
    return rtk_bvh_fail_expecting(in, meaning);
}
