/* Decodes and encodes images. All use of stb is behind this header. */
#ifndef RTK_ASSIMP_PROGRAM_MODEL_PIXELS_H
#define RTK_ASSIMP_PROGRAM_MODEL_PIXELS_H

#include "base/buffer.h"

typedef struct rtk_pixels {
    size_t width, height;
    bool has_alpha;
    uint8_t *rgba; /* rows from the top; give it to rtk_pixels_release */
} rtk_pixels;

/* Reads only the header, and leaves `rgba` NULL. False for what is no PNG, JPEG, TGA, BMP, PSD or GIF. */
bool rtk_pixels_probe(const uint8_t *file, size_t size, rtk_pixels *pixels);
bool rtk_pixels_decode(const uint8_t *file, size_t size, rtk_pixels *pixels);

/* Opaque white. */
bool rtk_pixels_make(rtk_context *context, size_t width, size_t height, rtk_pixels *pixels);
void rtk_pixels_release(rtk_pixels *pixels);

/* Appends a PNG file. */
bool rtk_pixels_encode(const rtk_pixels *pixels, rtk_buffer *png);

#endif
