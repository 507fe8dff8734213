/* Text in the encodings that the system knows. */
#ifndef RTK_PLATFORM_ENCODING_H
#define RTK_PLATFORM_ENCODING_H

#include "base/buffer.h"

typedef enum rtk_conversion {
    RTK_CONVERSION_DONE,
    RTK_CONVERSION_UNKNOWN_ENCODING,
    RTK_CONVERSION_MALFORMED /* the lines before the faulty one have been appended */
} rtk_conversion;

/* Appends `text` to `utf8`, which may fail as any buffer. `encoding` is a name as XML declares it. */
rtk_conversion rtk_convert_to_utf8(const char *encoding, const char *text, size_t size, rtk_buffer *utf8);

#endif
