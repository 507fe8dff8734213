/* libdeflate is the faster, but its allocator can be set only for the whole process. zlib therefore serves
 * the hosts that bring their own. */
#include "formats/fbx/inflate.h"

#include "base/memory.h"

#include <libdeflate.h>
#include <limits.h>
#define ZLIB_CONST
#include <zlib.h>

static rtk_status inflate_fast(rtk_context *context, rtk_fbx_inflater *inflater, const void *in,
                               uint32_t in_size, void *out, size_t out_size) {
    if (!inflater->fast) {
        inflater->fast = libdeflate_alloc_decompressor();
    }
    if (!inflater->fast) {
        rtk_record_failure(context, RTK_ERROR_MEMORY, "out of memory for a decompressor; free some");
        return RTK_ERROR_MEMORY;
    }
    return libdeflate_zlib_decompress(inflater->fast, in, in_size, out, out_size, NULL) == LIBDEFLATE_SUCCESS
               ? RTK_OK
               : RTK_ERROR_MALFORMED;
}

static void *allocate_for_zlib(void *context, uInt count, uInt size) {
    return rtk_allocate_unzeroed(context, count, size);
}

static void release_for_zlib(void *context, void *block) {
    rtk_release(context, block);
}

static z_stream *start_zlib(rtk_context *context) {
    z_stream *stream = rtk_allocate(context, 1, sizeof *stream);
    if (!stream) {
        return NULL;
    }
    *stream = (z_stream){.zalloc = allocate_for_zlib, .zfree = release_for_zlib, .opaque = context};
    if (inflateInit(stream) != Z_OK) {
        rtk_record_failure(context, RTK_ERROR_MEMORY, "out of memory for a decompressor; free some");
        rtk_release(context, stream);
        return NULL;
    }
    return stream;
}

static rtk_status inflate_hosted(rtk_context *context, rtk_fbx_inflater *inflater, const void *in,
                                 uint32_t in_size, void *out, size_t out_size) {
    if (!inflater->hosted) {
        inflater->hosted = start_zlib(context);
    }
    z_stream *stream = inflater->hosted;
    if (!stream) {
        return RTK_ERROR_MEMORY;
    }
    int result = inflateReset(stream);
    stream->next_in = in;
    stream->avail_in = in_size;
    stream->next_out = out;
    size_t left = out_size;
    while (result == Z_OK) {
        uInt room = left < UINT_MAX ? (uInt)left : UINT_MAX;
        stream->avail_out = room;
        result = inflate(stream, Z_NO_FLUSH);
        left -= room - stream->avail_out;
    }
    if (result == Z_MEM_ERROR) {
        return RTK_ERROR_MEMORY;
    }
    return result == Z_STREAM_END && left == 0 ? RTK_OK : RTK_ERROR_MALFORMED;
}

rtk_status rtk_fbx_inflate(rtk_context *context, rtk_fbx_inflater *inflater, const void *in, uint32_t in_size,
                           void *out, size_t out_size) {
    return (context->host.allocate ? inflate_hosted : inflate_fast)(context, inflater, in, in_size, out,
                                                                    out_size);
}

void rtk_fbx_inflater_release(rtk_fbx_inflater *inflater) {
    libdeflate_free_decompressor(inflater->fast);
    if (inflater->hosted) {
        inflateEnd(inflater->hosted);
        rtk_release(inflater->hosted->opaque, inflater->hosted);
    }
    *inflater = (rtk_fbx_inflater){0};
}
