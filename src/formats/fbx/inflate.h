/* zlib streams whose unpacked size is known. */
#ifndef RTK_FORMATS_FBX_INFLATE_H
#define RTK_FORMATS_FBX_INFLATE_H

#include "base/context.h"

/* Starts zeroed. */
typedef struct rtk_fbx_inflater {
    struct libdeflate_decompressor *fast;
    struct z_stream_s *hosted;
} rtk_fbx_inflater;

/* Returns RTK_ERROR_MALFORMED, without recording it, unless the stream is sound and fills `out` exactly. */
rtk_status rtk_fbx_inflate(rtk_context *context, rtk_fbx_inflater *inflater, const void *in, uint32_t in_size,
                           void *out, size_t out_size);
void rtk_fbx_inflater_release(rtk_fbx_inflater *inflater);

#endif
