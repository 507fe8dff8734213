#include "assimp/program/model/pixels.h"

#include <libdeflate.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#ifndef __clang_analyzer__ /* which would report on stb's code as on ours */
enum {
    DEFLATE_LEVEL = 3
};

/* Many times as fast as stb's own. */
static unsigned char *compress(unsigned char *data, int size, int *compressed_size, int quality) {
    (void)quality;
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(DEFLATE_LEVEL);
    size_t room = compressor ? libdeflate_zlib_compress_bound(compressor, (size_t)size) : 0;
    unsigned char *compressed = room ? malloc(room) : NULL;
    if (compressed) {
        *compressed_size = (int)libdeflate_zlib_compress(compressor, data, (size_t)size, compressed, room);
    }
    libdeflate_free_compressor(compressor);
    return compressed;
}

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#define STBI_NO_STDIO
#define STBI_NO_HDR
#define STBI_NO_LINEAR
#define STBI_NO_PIC
#define STBI_NO_PNM
#define STBI_MAX_DIMENSIONS 16384
#define STBI_WRITE_NO_STDIO
#define STBIW_ZLIB_COMPRESS compress
#include <stb_image.h>
#include <stb_image_write.h>

static bool read_image(const uint8_t *file, size_t size, bool wants_pixels, rtk_pixels *pixels) {
    int width = 0;
    int height = 0;
    int channels = 0;
    *pixels = (rtk_pixels){0};
    if (size > INT_MAX || !stbi_info_from_memory(file, (int)size, &width, &height, &channels)) {
        return false;
    }
    pixels->rgba =
        wants_pixels ? stbi_load_from_memory(file, (int)size, &width, &height, &channels, 4) : NULL;
    pixels->width = (size_t)abs(width);
    pixels->height = (size_t)abs(height); /* negative in a top-down BMP's header */
    pixels->has_alpha = channels % 2 == 0;
    return width && height && (pixels->rgba || !wants_pixels);
}

bool rtk_pixels_probe(const uint8_t *file, size_t size, rtk_pixels *pixels) {
    return read_image(file, size, false, pixels);
}

bool rtk_pixels_decode(const uint8_t *file, size_t size, rtk_pixels *pixels) {
    return read_image(file, size, true, pixels);
}

bool rtk_pixels_make(rtk_context *context, size_t width, size_t height, rtk_pixels *pixels) {
    bool fits = width && height && width <= STBI_MAX_DIMENSIONS && height <= STBI_MAX_DIMENSIONS;
    *pixels = (rtk_pixels){width, height, false, fits ? malloc(4 * width * height) : NULL};
    if (!pixels->rgba) {
        return rtk_fail(context, RTK_ERROR_MEMORY, "no room for an image of %zu by %zu", width, height);
    }
    memset(pixels->rgba, UINT8_MAX, 4 * width * height);
    return true;
}

void rtk_pixels_release(rtk_pixels *pixels) {
    free(pixels->rgba);
    pixels->rgba = NULL;
}

static void append(void *png, void *bytes, int size) {
    rtk_buffer_write(png, bytes, (size_t)size);
}

bool rtk_pixels_encode(const rtk_pixels *pixels, rtk_buffer *png) {
    enum {
        PAETH_FILTER = 4
    };
    size_t count = pixels->width * pixels->height;
    uint8_t *rgb = pixels->has_alpha ? NULL : rtk_allocate_unzeroed(png->context, count, 3);
    for (size_t i = 0; rgb && i < count; i++) {
        memcpy(rgb + 3 * i, pixels->rgba + 4 * i, 3);
    }
    stbi_write_force_png_filter = PAETH_FILTER; /* trying all five gains little, at five times the cost */
    bool done = (rgb || pixels->has_alpha) &&
                stbi_write_png_to_func(append, png, (int)pixels->width, (int)pixels->height, rgb ? 3 : 4,
                                       rgb ? rgb : pixels->rgba, 0);
    rtk_release(png->context, rgb);
    return (done && !png->failed) || rtk_fail(png->context, RTK_ERROR_MEMORY, "no room to write an image");
}
