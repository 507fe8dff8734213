/* From a file's bytes to UTF-8. Done here because libxml2 prints its own conversion errors. */
#ifndef RTK_FORMATS_COLLADA_ENCODING_H
#define RTK_FORMATS_COLLADA_ENCODING_H

#include "base/buffer.h"

/* What the first bytes say of the encoding. */
typedef struct rtk_dae_signature {
    const char *encoding; /* NULL: one byte a unit, as the XML declaration says */
    size_t mark_size, unit_size;
    size_t low_byte; /* where in a unit an ASCII character lies */
} rtk_dae_signature;

rtk_dae_signature rtk_dae_signature_of(const uint8_t *data, size_t size);

/* UTF-8, from after the XML declaration. */
typedef struct rtk_dae_text {
    const char *start;
    size_t size;
    size_t lines_before;
} rtk_dae_text;

/* `text` points into `data`, or into the empty buffer `converted`, which the caller releases. */
bool rtk_dae_decode(rtk_context *context, const uint8_t *data, size_t size, rtk_buffer *converted,
                    rtk_dae_text *text);

#endif
