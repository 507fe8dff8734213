#include "platform/encoding.h"

#include <errno.h>
#include <iconv.h>

rtk_conversion rtk_convert_to_utf8(const char *encoding, const char *text, size_t size, rtk_buffer *utf8) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return RTK_CONVERSION_UNKNOWN_ENCODING;
    }
    char *in = (char *)text; /* iconv only reads it */
    bool is_sound = true;
    while (size && is_sound && !utf8->failed) {
        char piece[4096];
        char *out = piece;
        size_t room = sizeof piece;
        is_sound = iconv(converter, &in, &size, &out, &room) != (size_t)-1 || errno == E2BIG;
        rtk_buffer_write(utf8, piece, sizeof piece - room);
    }
    iconv_close(converter);
    return is_sound ? RTK_CONVERSION_DONE : RTK_CONVERSION_MALFORMED;
}
