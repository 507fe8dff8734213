/* A .zae: a ZIP archive around a COLLADA document. */
#ifndef RTK_FORMATS_COLLADA_ZAE_H
#define RTK_FORMATS_COLLADA_ZAE_H

#include "base/buffer.h"

bool rtk_zae_is_archive(const uint8_t *data, size_t size);

/* Whether a name near the archive's start, or in the directory at its end, is that of a document. */
bool rtk_zae_mentions_document(const uint8_t *data, size_t size);

/* Unpacks the document that manifest.xml names, or else the only .dae, into an empty buffer. */
bool rtk_zae_unpack(rtk_context *context, const uint8_t *data, size_t size, rtk_buffer *document);

/* The same for the first entry whose last path component is `name`, in any case. Leaves `out` empty if there
 * is none. */
bool rtk_zae_unpack_file(rtk_context *context, const uint8_t *data, size_t size, const char *name,
                         rtk_buffer *out);

#endif
