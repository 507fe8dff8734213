/* The archive profile is the runtime profile's numbers, entropy coded without loss. */
#ifndef RTK_ENCODE_ARCHIVE_ARCHIVE_H
#define RTK_ENCODE_ARCHIVE_ARCHIVE_H

#include "base/buffer.h"

#include <rotrack/runtime.h>

/* Appends the archive that unpacks to `tracks`, which list the nodes of each form in rising order, as the
 * encoder does for this profile. `data` is their bytes, which are rewritten as they are. */
bool rtk_archive_write(rtk_context *context, const struct rtk_tracks *tracks, uint8_t *data, rtk_buffer *out);

#endif
